import { manager } from '../job/facts';
import {
  coresMax,
  dynamicAllocation,
  executorCores,
  executorInstances,
  master,
  maxExecutors,
  streamingDynamicAllocation,
  streamingMaxExecutors,
  taskCpus,
} from '../job/properties';
import { receiverCount } from '../job/streaming';
import { type Fact, fact, type JobView } from '../job/view';
import { atLeast } from '../spark/version';
import { demand } from './demand';
import { cluster } from './nodes';
import { type Cluster, countPlaced, place, sumOver } from './placement';

export const DEFAULT_EXECUTORS = 2;

/** Whether Spark's own dynamic allocation runs. Before 2.0, a number of executors turned it off. */
export const allocatesDynamically: Fact<boolean> = fact(dynamicAllocation.name, (job) => {
  if (job.get(manager) === 'local') return false;
  const overruled = job.version && !atLeast(job.version, '2.0') && job.setting(executorInstances);
  return overruled ? false : job.get(dynamicAllocation);
});

/** The property that bounds the number of executors. */
export const countKey: Fact<Fact<number>> = fact('executors.count', (job) => {
  const [core, streaming] = [job.get(allocatesDynamically), job.get(streamingDynamicAllocation)];
  if (core === undefined || streaming === undefined) return undefined;
  if (core || streaming) return streaming ? streamingMaxExecutors : maxExecutors;
  return job.get(manager) === 'standalone' ? coresMax : executorInstances;
});

/** The most executors that the job asks for. Infinity under dynamic allocation without a bound. */
export const peakExecutors: Fact<number> = fact('executors.count', (job) => {
  const key = job.get(countKey);
  if (key === coresMax) {
    const [total, each] = [job.get(coresMax), job.get(executorCores)];
    return total === undefined || !each ? undefined : Math.floor(total / each);
  }
  return key && (job.isUnset(key) ? (key === executorInstances ? DEFAULT_EXECUTORS : Infinity) : job.get(key));
});

/** As `peakExecutors`, and also for a standalone job, which without a cap takes whatever is free. */
export const wantedExecutors: Fact<number> = fact('executors.count', (job) => {
  if (job.get(countKey) !== coresMax) return job.get(peakExecutors);
  if (job.isUnset(coresMax)) return Infinity;
  return job.isUnset(executorCores) ? job.get(coresMax) : job.get(peakExecutors);
});

function localCores(job: JobView): number | undefined {
  const match = /^local(?:\[(\d+)(?:\s*,\s*\d+)?\])?$/.exec(job.get(master) ?? '');
  return match ? Number(match[1] ?? 1) : undefined;
}

/** Standalone executors without a number of cores take all that their workers have free, up to the cap. */
function wholeWorkerCores(job: JobView, nodes: Cluster | undefined): number | undefined {
  const [cap, containers] = [job.isUnset(coresMax) ? Infinity : job.get(coresMax), job.get(demand)];
  if (cap === undefined || !nodes || !containers) return cap;
  const driverCores = containers.master?.cores ?? 0;
  const placed = place(nodes, containers).nodes;
  return Math.min(
    cap,
    sumOver(placed, (node) => node.executors && node.cores - (node.master ? driverCores : 0)),
  );
}

/** The tasks, receivers among them, that can run at once on these nodes; without nodes, if all executors start. */
export function slotsOn(job: JobView, nodes: Cluster | undefined): number | undefined {
  const [on, perTask] = [job.get(manager), job.get(taskCpus)];
  if (!perTask || perTask < 0) return undefined;
  if (on === 'local' || (on === 'standalone' && job.isUnset(executorCores))) {
    const cores = on === 'local' ? localCores(job) : wholeWorkerCores(job, nodes);
    return cores && Math.floor(cores / perTask);
  }
  const [wanted, containers] = [job.get(wantedExecutors), job.get(demand)];
  const cores = job.isUnset(executorCores) ? 1 : job.get(executorCores);
  if (wanted === undefined || !cores || cores < perTask) return undefined;
  const running = nodes && containers ? countPlaced(nodes, containers, wanted) : wanted;
  return running * Math.floor(cores / perTask);
}

/** As `slotsOn`, less those that receivers hold. */
export function taskSlotsOn(job: JobView, nodes: Cluster | undefined): number | undefined {
  const [slots, receivers] = [slotsOn(job, nodes), job.get(receiverCount)];
  if (slots === undefined || receivers === undefined || !Number.isFinite(slots)) return undefined;
  return Math.max(0, slots - receivers);
}

/** The tasks that those of the job's executors that fit can run at once, after its receivers have taken theirs. */
export const taskSlots: Fact<number> = fact('executors', (job) => taskSlotsOn(job, job.get(cluster)));
