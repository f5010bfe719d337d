import { sizeFromNodes } from '../capacity/auto';
import { fact, type JobView, type Tuned } from '../job/view';

/** One search answers for cores, memory and count. */
const autoSizes = fact('cluster.nodes', sizeFromNodes);

export function autoValue(job: JobView, key: string): Tuned | undefined {
  const sizes = job.get(autoSizes);
  const size = typeof sizes === 'object' ? sizes.get(key) : undefined;
  return size && { value: size.value, why: size.why, rule: 'auto-size' };
}
