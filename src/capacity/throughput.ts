import { batchInterval } from '../job/streaming';
import { type Fact, fact } from '../job/view';
import { formatNumber } from '../spark/human-units';
import { SECOND } from '../spark/units';
import { taskSlots } from './slots';

export interface Capacity {
  /** The records a second at which a batch takes exactly its interval. */
  readonly rate: number;
  readonly arithmetic: string;
}

/** Scales the measured point, assuming that processing time grows with records and shrinks with task slots. */
export const measuredCapacity: Fact<Capacity> = fact('streaming.measured', (job) => {
  const { rate, processingTime, cores } = job.facts.streaming?.measured ?? {};
  const interval = job.get(batchInterval);
  if (!rate || !processingTime || !interval) return undefined;
  const slots = cores && job.get(taskSlots);
  const scaled = cores && slots && slots !== cores;
  const capacity = ((rate * interval) / processingTime) * (scaled ? slots / cores : 1);
  const seconds = (millis: number) => `${formatNumber(millis / SECOND)}s`;
  const product = `${formatNumber(rate)}/s x ${seconds(interval)} / ${seconds(processingTime)}`;
  return {
    rate: capacity,
    arithmetic: `${product}${scaled ? ` x ${slots}/${cores} cores` : ''} = ${formatNumber(capacity)}/s`,
  };
});
