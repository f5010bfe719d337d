import type { Problem, Variable } from '../../job/job';
import { nearest } from '../../job/spelling';
import { hole, type Text } from '../../job/text';
import { entriesOf, type MapNode, mapTree, type Node, nodeAt, type ScalarNode } from './tree';

const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;
const MAX_INSERTED = 1_000_000;
const MAX_DEPTH = 32;
/** One value can name any number of undeclared variables, and each is searched for in the file. */
const MOST_REPORTED = 1000;

/** Names that submit.sh uses for itself. */
const RESERVED = /^(here|options|application|extra|command|java_\w+)$/;

export interface Substituted {
  readonly root: MapNode;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly problems: readonly Problem[];
}

class Substitution {
  readonly variables = new Map<string, Variable>();
  readonly problems: Problem[] = [];
  private readonly values = new Map<string, Text>();
  private readonly open: string[] = [];
  private inserted = 0;

  constructor(
    private readonly declarations: ReadonlyMap<string, Node>,
    private readonly given: ReadonlyMap<string, string>,
  ) {}

  expand(node: ScalarNode): Text {
    return node.text.replace(REFERENCE, (reference, name: string) => {
      const declaration = this.declarations.get(name);
      if (!declaration) return this.undeclared(name, reference, node);
      const value = this.valueOf(name, declaration);
      this.inserted += value.length;
      if (this.inserted <= MAX_INSERTED) return value;
      if (this.inserted - value.length <= MAX_INSERTED)
        this.refuse(name, node, 'Variables expand this spec past 1,000,000 characters.', 'Shorten them.');
      return hole(name);
    });
  }

  valueOf(name: string, declaration: Node): Text {
    const known = this.given.get(name) ?? this.values.get(name);
    if (known !== undefined) return known;
    if (this.open.includes(name) || this.open.length >= MAX_DEPTH) {
      const fault = this.open.includes(name) ? 'refers to itself' : `is nested more than ${MAX_DEPTH} deep`;
      this.refuse(
        name,
        declaration,
        `${name} ${fault}: ${[...this.open, name].join(' → ')}.`,
        'Give one of them a plain value.',
      );
      this.values.set(name, hole(name));
      return hole(name);
    }
    this.open.push(name);
    const value = declaration.kind === 'scalar' ? this.expand(declaration) : this.atRunTime(name, declaration);
    this.open.pop();
    this.values.set(name, value);
    return value;
  }

  private atRunTime(name: string, declaration: Node): Text {
    const fallback = nodeAt(declaration, 'default');
    const text = fallback?.kind === 'scalar' ? this.expand(fallback) : undefined;
    if (declaration.kind === 'map' && !declaration.entries.has('from')) {
      this.refuse(
        name,
        declaration,
        `vars.${name} does not say where its value comes from.`,
        'Add from: env, or give it a plain value.',
      );
    } else if (RESERVED.test(name)) {
      this.refuse(name, declaration, `submit.sh uses the name ${name} itself.`, `Call it ${name.toUpperCase()}.`);
    } else if (text?.includes('\0')) {
      this.refuse(
        name,
        declaration,
        `The default of ${name} uses another run-time variable.`,
        'Give it a fixed default.',
      );
    }
    this.variables.set(name, { default: text });
    return hole(name);
  }

  private undeclared(name: string, reference: string, node: ScalarNode): string {
    if (name !== name.toUpperCase() || this.problems.length >= MOST_REPORTED) return reference;
    const { place } = node;
    const at = place?.file.text.indexOf(reference, place.start) ?? -1;
    const near = nearest(name, this.declarations.keys());
    this.problems.push({
      rule: 'undeclared-variable',
      message: `${reference} is not declared under vars, so it is passed on as that very text.`,
      help: near ? `Did you mean \${${near}}?` : `Declare ${name} under vars, with a value or as { from: env }.`,
      properties: [`vars.${name}`],
      place: place && at >= 0 && at < place.end ? { ...place, start: at, end: at + reference.length } : place,
    });
    return reference;
  }

  private refuse(name: string, node: Node, message: string, help: string): void {
    this.problems.push({
      rule: 'spec-value',
      message,
      help,
      properties: [`vars.${name}`],
      place: node.keyPlace ?? node.place,
    });
  }
}

function hasReference(node: Node): boolean {
  if (node.kind === 'scalar') return node.text.includes('${');
  if (node.kind !== 'map') return node.kind === 'list' && node.items.some(hasReference);
  for (const child of node.entries.values()) if (hasReference(child)) return true;
  return false;
}

/** Replaces each declared `${NAME}`: a fixed one with its value, a run-time one with a hole. `given` is `--var`. */
export function substituteVars(root: MapNode, given: ReadonlyMap<string, string>): Substituted {
  if (!root.entries.has('vars') && !hasReference(root)) return { root, variables: new Map(), problems: [] };
  const declarations = entriesOf(nodeAt(root, 'vars'));
  const substitution = new Substitution(declarations, given);
  for (const [name, declaration] of declarations) substitution.valueOf(name, declaration);
  const expand = (node: Node): Node =>
    node.kind === 'scalar' && node.text.includes('${') ? { ...node, text: substitution.expand(node) } : node;
  const entries = [...root.entries].map(
    ([key, node]) => [key, key !== 'vars' && hasReference(node) ? mapTree(node, expand) : node] as const,
  );
  return {
    root: { ...root, entries: new Map(entries) },
    variables: substitution.variables,
    problems: substitution.problems,
  };
}
