export interface JavaOption {
  /** As the JVM receives it. */
  readonly value: string;
  /** As it stands in the property, quotes included. */
  readonly written: string;
}

const WORD = /(?:"(?:[^"\\]|\\[\s\S]?)*"?|'[^']*'?|[^\s"'])+/g;
const QUOTED = /"((?:[^"\\]|\\[\s\S]?)*)"?|'([^']*)'?/g;

const unquoted = (_: string, double = '', single?: string) => single ?? double.replace(/\\([\s\S]?)/g, '$1');

/** Splits as Spark's `Utils.splitCommandString` does: a backslash escapes only inside double quotes. */
export function splitJavaOptions(text: string): JavaOption[] {
  return (text.match(WORD) ?? []).map((written) => ({
    written,
    value: /["']/.test(written) ? written.replace(QUOTED, unquoted) : written,
  }));
}

/** A list's entry as the JVM receives it. */
export function firstJavaOption(text: string): string {
  return /[\s"']/.test(text) ? (splitJavaOptions(text)[0]?.value ?? '') : text;
}

/** One option, quoted so that both of Spark's splitters (the launcher's and the executors') give it back whole. */
export function quoteJavaOption(option: string): string {
  return /^[^\s"'\\\0]+$/.test(option) ? option : `"${escapeInJavaQuotes(option)}"`;
}

export function escapeInJavaQuotes(text: string): string {
  return text.replace(/["\\]/g, '\\$&');
}

const COLLECTOR = /^-XX:\+Use(Serial|Parallel|ConcMarkSweep|G1|Z|Shenandoah|Epsilon)GC$/;

/** What an option sets, where two options that set the same thing must not both be passed. */
export function javaOptionSubject(option: string): string | undefined {
  if (COLLECTOR.test(option)) return 'collector';
  return /^-D[^=]+/.exec(option)?.[0];
}
