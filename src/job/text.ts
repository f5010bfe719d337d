import { escapeInJavaQuotes, quoteJavaOption } from '../spark/java-options';

/**
 * Text that may have holes: parts that exist only at run time. A hole is a name between two NUL characters.
 * No argument of a process can hold a NUL and readers refuse one, so text can be joined, split and quoted
 * as a plain string, and no input can forge a hole.
 */
export type Text = string;

const MARK = '\0';
const HOLE = /\0([^\0]*)\0/g;

export function hole(name: string): Text {
  return `${MARK}${name}${MARK}`;
}

export function hasHole(text: Text): boolean {
  return text.includes(MARK);
}

export function holesOf(text: Text): string[] {
  return hasHole(text) ? Array.from(text.matchAll(HOLE), ([, name = '']) => name) : [];
}

/** Maps the literal stretches and the holes separately, and joins the results. */
export function mapText(text: Text, literal: (part: string) => string, unknown: (name: string) => string): string {
  if (!hasHole(text)) return literal(text);
  return text
    .split(MARK)
    .map((part, index) => (index % 2 === 0 ? literal(part) : unknown(part)))
    .join('');
}

/** The folder of the generated files, wherever it is when the job is submitted. */
export const HERE = '.';

export function generatedFile(name: string): Text {
  return `${hole(HERE)}/${name}`;
}

/** Marks a hole that stands inside a quoted Java option, so that what fills it must be escaped for Spark. */
export const IN_JAVA_QUOTES = '"';

export function variableOf(holeName: string): string {
  return holeName.startsWith(IN_JAVA_QUOTES) ? holeName.slice(1) : holeName;
}

/** One Java option as a word of the property's value. */
export function javaOptionWord(option: Text): Text {
  return quoteJavaOption(option).replace(HOLE, `${MARK}${IN_JAVA_QUOTES}$1${MARK}`);
}

/** Fills the holes that `valueFor` knows, and leaves the others. */
export function fillHoles(text: Text, valueFor: (name: string) => string | undefined): Text {
  if (!hasHole(text)) return text;
  return text.replace(HOLE, (whole, name: string) => {
    const value = valueFor(variableOf(name));
    if (value === undefined) return whole;
    return name.startsWith(IN_JAVA_QUOTES) ? escapeInJavaQuotes(value) : value;
  });
}

/** For people: a hole appears as `${NAME}`. */
export function showText(text: Text): string {
  return fillHoles(text, (name) => (name === HERE ? HERE : `\${${name}}`));
}
