import { batchInterval } from '../job/streaming';
import { type Fact, fact, type JobView } from '../job/view';
import { RESERVE, totalRate } from './load';
import { taskSlots } from './slots';
import { type Capacity, measuredCapacity } from './throughput';

export type Verdict = 'keeps-up' | 'no-reserve' | 'falls-behind';

export interface Load {
  readonly rate: number;
  readonly processingMs: number;
  readonly verdict: Verdict;
}

/** What a batch takes of its interval. */
export interface Budget {
  readonly intervalMs: number;
  readonly capacity: Capacity;
  readonly average: Load;
  /** Absent unless it is above the average. */
  readonly peak: Load | undefined;
}

/** Keeps floating point from pushing a batch that fits exactly over the line. */
const MARGIN = 1e-9;

export function loadAt(rate: number, capacity: number, intervalMs: number): Load {
  const share = rate / capacity - MARGIN;
  const verdict = share > 1 ? 'falls-behind' : share > 1 - RESERVE ? 'no-reserve' : 'keeps-up';
  return { rate, processingMs: (rate / capacity) * intervalMs, verdict };
}

/** Where the sources declare no rate, the measured one stands for the average. */
export const budget: Fact<Budget> = fact(measuredCapacity.name, (job) => {
  const [intervalMs, capacity] = [job.get(batchInterval), job.get(measuredCapacity)];
  const average = totalRate(job, 'average') ?? job.facts.streaming?.measured?.rate;
  if (!intervalMs || !capacity || !average || job.get(taskSlots) === 0) return undefined;
  const peak = totalRate(job, 'peak') ?? average;
  const at = (rate: number) => loadAt(rate, capacity.rate, intervalMs);
  return { intervalMs, capacity, average: at(average), peak: peak > average ? at(peak) : undefined };
});

/** The job's capacity with another number of task slots. It needs the cores of the measured point. */
export function capacityWith(job: JobView, slots: number | undefined): number | undefined {
  const [own, capacity] = [job.get(taskSlots), job.get(measuredCapacity)];
  return job.facts.streaming?.measured?.cores && own && capacity && slots !== undefined
    ? (capacity.rate * slots) / own
    : undefined;
}
