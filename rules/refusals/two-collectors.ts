import { defineRule } from '../../src/engine/rule';
import { javaOptionSubject } from '../../src/spark/java-options';
import { lifeOfOption } from '../../src/spark/java-versions';
import { batch } from '../examples';
import { TUNING } from '../sources';
import { inEachJvm, JAVA_OPTIONS, newestJava, type Option, oldestJava } from './jvms';

/** The collectors that are on once every option has been read: -XX:-UseG1GC takes back an earlier -XX:+UseG1GC. */
function collectorsOf(options: readonly Option[]): Option[] {
  const chosen = new Map<string, Option>();
  for (const option of options) {
    if (javaOptionSubject(option.text) === 'collector') chosen.set(option.text, option);
    else chosen.delete(option.text.replace('-XX:-', '-XX:+'));
  }
  return [...chosen.values()];
}

export const twoCollectors = defineRule({
  id: 'two-collectors',
  severity: 'error',
  summary: 'Java options select two garbage collectors.',
  why: 'The later one does not win: the JVM refuses to start. One of the two often comes from defaultJavaOptions, which Spark puts before the job’s own.',
  source: TUNING,
  concerns: JAVA_OPTIONS,
  applies: (job) => job.givesAny(JAVA_OPTIONS),
  check: (job) =>
    inEachJvm(job, (options, jvm) => {
      const [oldest, newest] = [oldestJava(job), newestJava(job)];
      const isThere = ({ text }: Option, java: number) => {
        const { from = 0, until = Infinity } = lifeOfOption(text) ?? {};
        return from <= java && (java < until || until === Infinity);
      };
      // A collector that this Java lacks is the rule on Java versions' to report.
      const [first, second] = collectorsOf(options).filter((each) => isThere(each, oldest) || isThere(each, newest));
      if (!first || !second) return [];
      const isCertain = [first, second].every((each) => isThere(each, oldest) && isThere(each, newest));
      return [
        {
          about: [second.key, first.key],
          at: second.place,
          related: first.place ? [first.place] : [],
          severity: isCertain ? 'error' : 'warning',
          message: `${first.text} and ${second.text} select two collectors, so the JVM of ${jvm.name} does not start${isCertain ? '' : ' on a Java that has both'}.`,
          help: `Keep one, or put ${first.text.replace('+', '-')} before the second.`,
        },
      ];
    }),
  examples: {
    bad: [batch('executors: { javaOptions: [-XX:+UseG1GC, -XX:+UseParallelGC] }')],
    good: [batch('executors: { javaOptions: [-XX:+UseG1GC] }')],
  },
});
