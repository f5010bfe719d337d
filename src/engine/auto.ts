import { sizeFromNodes } from '../capacity/auto';
import type { JobView, Tuned } from '../job/view';

export function autoValue(job: JobView, key: string): Tuned | undefined {
  const sizes = sizeFromNodes(job);
  const size = typeof sizes === 'object' ? sizes.get(key) : undefined;
  return size && { value: size.value, why: size.why, rule: 'auto-size' };
}
