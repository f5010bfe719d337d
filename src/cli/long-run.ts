/** With fewer, V8 hardly begins to optimise. */
export const MANY_FILES = 100;

/** As the built-in, for arrays without holes and without `thisArg`. */
export function flatMap<T, U>(this: T[], each: (item: T, index: number, all: T[]) => U | readonly U[]): U[] {
  const flat: U[] = [];
  for (let index = 0; index < this.length; index++) {
    const mapped = each(this[index] as T, index, this);
    if (!Array.isArray(mapped)) flat.push(mapped as U);
    else for (let inner = 0; inner < mapped.length; inner++) flat.push(mapped[inner]);
  }
  return flat;
}

/**
 * V8 would inline the job's look-ups into each of two hundred rules, and still be compiling when the run ends. Its own
 * flatMap, which most rules call, never gets fast. Together these take a sixth off a thousand specs.
 */
export async function prepareForLongRun(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  // Not --max-inlined-bytecode-size: V8 aborts if that changes under a compilation in the background.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  Object.defineProperty(Array.prototype, 'flatMap', { value: flatMap });
}
