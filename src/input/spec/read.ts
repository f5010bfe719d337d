import type { Job, Problem } from '../../job/job';
import { type Place, type SourceFile, startOf } from '../../job/place';
import { checkLimit } from '../limits';
import type { ReadContext, Reading } from '../reader';
import { layerOf } from './assignments';
import { type Described, describe } from './describe';
import { ancestryOf } from './extends';
import { entriesOf, type MapNode, type Node, nodeAt, without } from './tree';
import { type ParsedYaml, parseYaml } from './yaml';

const REQUIRED: readonly (readonly [path: string, example: string])[] = [
  ['name', 'name: orders'],
  ['spark', 'spark: 3.5.5, or on EMR cluster.release'],
  ['app.resource', 'app: { resource: hdfs:///apps/orders.jar }'],
  ['cluster.master', 'cluster: { master: yarn }'],
];

function missingKeys({ declared, facts }: Described, fallback: Place): Problem[] {
  return REQUIRED.flatMap(([path, example]) => {
    if (declared.has(path)) return [];
    const [section = '', member] = path.split('.');
    const sectionIsInvalid = member && declared.has(section) && !(facts as Record<string, unknown>)[section];
    if (sectionIsInvalid || (path === 'spark' && declared.has('cluster.release'))) return [];
    const place = declared.get(section)?.keyPlace ?? fallback;
    return {
      rule: 'spec-required',
      message: `The spec has no ${path}.`,
      help: `Add it, as in ${example}.`,
      properties: [path],
      place,
    };
  });
}

function environmentProblems(root: MapNode): Problem[] {
  const section = nodeAt(root, 'environments');
  const nodes: [string, Node][] = section?.kind === 'map' ? [...section.entries] : section ? [['', section]] : [];
  return nodes
    .filter(([, { kind }]) => kind !== 'map' && kind !== 'null')
    .map(([name, node]) => ({
      rule: 'spec-value',
      message: name
        ? `The environment ${name} must be a map of the keys that differ.`
        : 'environments must be a map by name.',
      help: 'Write it as in environments: { staging: { executors: { count: 2 } } }.',
      properties: ['environments'],
      place: node.keyPlace,
    }));
}

/** Each environment's overlays, farthest first. `null` unsets an inherited one; on a new name it is an empty overlay. */
function environmentsOf(roots: readonly MapNode[]): Map<string, Node[]> {
  const overlays = new Map<string, Node[]>();
  for (const section of roots.map((root) => nodeAt(root, 'environments'))) {
    if (section?.kind === 'null') overlays.clear();
    for (const [name, overlay] of entriesOf(section)) {
      if (overlay.kind === 'null' && overlays.has(name)) overlays.delete(name);
      else overlays.set(name, [...(overlays.get(name) ?? []), overlay]);
    }
  }
  return overlays;
}

/** One job for the spec as it stands and one for each environment, or only the one that the context names. */
export function readSpec(file: SourceFile, context: ReadContext, parsed: ParsedYaml = parseYaml(file)): Reading {
  const { roots, extended, characters, problems: unusable } = ancestryOf(file, parsed, context.files);
  if (!roots) return { jobs: [], problems: unusable, extended };
  const place = nodeAt(roots.at(-1), 'name')?.keyPlace ?? startOf(file);
  const overlaysByName = environmentsOf(roots);
  const environments = [...overlaysByName.keys()];
  checkLimit('environments', environments.length, place);
  checkLimit('characters', characters * (environments.length + 1), place);

  function jobFor(environment: string | undefined): Job {
    const overlays = (environment && overlaysByName.get(environment)) || [];
    const layers = [
      ...(context.configured ?? []),
      ...(roots ?? []).map((root) => without(root, '$schema', 'extends', 'environments')),
      ...overlays.filter(({ kind }) => kind === 'map'),
      ...context.sets.map(layerOf),
    ];
    const described = describe(layers, context);
    const problems = [
      ...unusable,
      ...(roots ?? []).flatMap(environmentProblems),
      ...described.problems,
      ...missingKeys(described, place),
    ];
    // V8 gives an object that starts with a spread and then gains keys a shape of its own, which slows every rule.
    const job: Job = { kind: 'spec', place, environment, open: false, ...described, problems };
    context.tally?.add(job);
    return job;
  }

  if (context.environment !== undefined) {
    const chosen = environments.includes(context.environment) ? [jobFor(context.environment)] : [];
    return { jobs: chosen, problems: [], extended, environments };
  }
  const base = jobFor(undefined);
  // Where the environments supply a required key, the spec is no job without one of them.
  const onlyInEnvironments = environments.length > 0 && base.problems.some(({ rule }) => rule === 'spec-required');
  return {
    jobs: [...(onlyInEnvironments ? [] : [base]), ...environments.map(jobFor)],
    problems: [],
    extended,
    environments,
  };
}
