import { firstJavaOption, javaOptionSubject, splitJavaOptions } from '../spark/java-options';
import { shippedName } from '../spark/paths';
import type { Part, Setting } from './setting';

export type ListKind = 'java-options' | 'files' | 'packages' | 'names';

const LISTS: ReadonlyMap<string, ListKind> = new Map([
  ['spark.driver.extraJavaOptions', 'java-options'],
  ['spark.executor.extraJavaOptions', 'java-options'],
  ['spark.yarn.am.extraJavaOptions', 'java-options'],
  ['spark.jars', 'files'],
  ['spark.files', 'files'],
  ['spark.archives', 'files'],
  ['spark.submit.pyFiles', 'files'],
  ['spark.yarn.dist.files', 'files'],
  ['spark.yarn.dist.jars', 'files'],
  ['spark.yarn.dist.archives', 'files'],
  ['spark.jars.packages', 'packages'],
  ['spark.jars.repositories', 'names'],
  ['spark.yarn.tags', 'names'],
  ['spark.extraListeners', 'names'],
  ['spark.streaming.extraListeners', 'names'],
  ['spark.sql.streaming.streamingQueryListeners', 'names'],
]);

export function listKind(key: string): ListKind | undefined {
  return LISTS.get(key);
}

export function partsOf({ key, text, origin, valuePlace, parts }: Setting): readonly Part[] {
  if (parts) return parts;
  const texts =
    listKind(key) === 'java-options'
      ? splitJavaOptions(text).map(({ written }) => written)
      : text.split(',').filter((entry) => entry.trim() !== '');
  const source = valuePlace?.file.text.slice(valuePlace.start, valuePlace.end) ?? '';
  let searched = 0;
  return texts.map((entry) => {
    const at = source.indexOf(entry, searched);
    if (!valuePlace || at < 0) return { text: entry, origin, place: valuePlace };
    searched = at + entry.length;
    return {
      text: entry,
      origin,
      place: { ...valuePlace, start: valuePlace.start + at, end: valuePlace.start + searched },
    };
  });
}

export function joinParts(key: string, parts: readonly Part[]): string {
  return parts.map(({ text }) => text).join(listKind(key) === 'java-options' ? ' ' : ',');
}

/** What an entry provides. Two entries with one subject must not both be passed. */
function subjectOf(key: string, { text }: Part): string | undefined {
  switch (listKind(key)) {
    case 'java-options':
      return javaOptionSubject(firstJavaOption(text));
    case 'files':
      return /[*?]/.test(text) ? undefined : shippedName(text);
    case 'packages':
      return text.split(':').slice(0, 2).join(':');
    default:
      return text;
  }
}

/** Appends contributions, farthest first. A nearer one displaces a farther one's entry, never one of its own. */
export function mergeParts(key: string, contributions: readonly (readonly Part[])[]): Part[] {
  return contributions.reduce<Part[]>((merged, nearer) => {
    if (merged.length === 0 || nearer.length === 0) return merged.concat(nearer);
    const subjects = new Set(nearer.map((part) => subjectOf(key, part)));
    subjects.delete(undefined);
    return [...merged.filter((part) => !subjects.has(subjectOf(key, part))), ...nearer];
  }, []);
}
