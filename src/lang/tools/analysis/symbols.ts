import type { Script } from '../../parse/script.ts';
import type { FunctionDef } from '../../syntax/commands.ts';
import { type Node, walkInSource } from '../../syntax/walk.ts';
import type { Func, Proc } from '../../syntax/ysh.ts';
import type { Span } from '../../text/source.ts';
import { memoized } from './memo.ts';
import { namesIn, type Use } from './names.ts';

export type Definition = FunctionDef | Proc | Func;

/** One place where a variable or a command is named. */
export interface Occurrence extends Use {
  node: Node;
  ancestors: Node[];
  /** The innermost function, proc or func around it. */
  owner: Definition | null;
  /** The proc or func whose variable this is. Null for globals, and for the shell's dynamic scope. */
  scope: Definition | null;
}

export function isDefinition(node: Node): node is Definition {
  return node.kind === 'function' || node.kind === 'proc' || node.kind === 'func';
}

/** Each field is named, so that all occurrences have one shape, which the rules read far faster. */
function occurrenceOf(
  use: Use,
  node: Node,
  ancestors: Node[],
  owner: Definition | null,
): Occurrence {
  const { name, start, end, space, role, value } = use;
  const { isGlobal, escapes, isArray, isAssociative, indexes } = use;
  return {
    name,
    start,
    end,
    space,
    role,
    value,
    isGlobal,
    escapes,
    isArray,
    isAssociative,
    indexes,
    node,
    ancestors,
    owner,
    scope: null,
  };
}

/** The names of one script. */
export class Symbols {
  /** In order of position. */
  readonly occurrences: Occurrence[] = [];
  private readonly byName = new Map<string, Occurrence[]>();
  private readonly mentions = new Map<string, number>();
  private readonly bySpace = memoized((name: string) =>
    Map.groupBy(this.byName.get(name) ?? [], ({ space }) => space),
  );
  private readonly byScope = memoized((all: readonly Occurrence[]) =>
    Map.groupBy(all, ({ scope }) => scope),
  );
  private readonly declarations = memoized((name: string) =>
    this.named(name, 'command').filter(({ role }) => role === 'declare'),
  );

  constructor(readonly script: Script) {
    walkInSource(script.tree, (node, ancestors) => {
      for (const use of namesIn(node, ancestors, script.source)) {
        const owner = ancestors.findLast(
          (a): a is Definition => isDefinition(a) && a.name !== node,
        );
        this.occurrences.push(occurrenceOf(use, node, ancestors.slice(), owner ?? null));
      }
    });
    this.occurrences.sort((a, b) => a.start - b.start);
    for (const occurrence of this.occurrences) {
      const namesakes = this.byName.get(occurrence.name) ?? [];
      namesakes.push(occurrence);
      this.byName.set(occurrence.name, namesakes);
    }
    if (this.occurrences.some(({ owner }) => owner !== null && owner.kind !== 'function'))
      for (const namesakes of this.byName.values()) resolveScopes(namesakes);
    this.countMentions();
  }

  named(name: string, space: Use['space']): readonly Occurrence[] {
    return this.byName.has(name) ? (this.bySpace(name).get(space) ?? []) : [];
  }

  /** All the occurrences of the same variable or command. It is the same list for each of them. */
  same({ name, space, scope }: Occurrence): readonly Occurrence[] {
    return this.byScope(this.named(name, space)).get(scope) ?? [];
  }

  at(offset: number): Occurrence | undefined {
    return this.occurrences.findLast(({ start, end }) => start <= offset && offset <= end);
  }

  /** The function or proc that a command of this name runs, if the script defines just one. */
  command(name: string): Definition | null {
    const found = this.declarations(name);
    return found.length === 1 ? definitionAt(found[0]) : null;
  }

  /** Whether the name also stands where it is only text: for `eval`, `trap` or a nameref. */
  isMentioned(name: string): boolean {
    return (this.mentions.get(name) ?? 0) > (this.byName.get(name)?.length ?? 0);
  }

  private countMentions(): void {
    const { source, comments } = this.script;
    const count = (span: Span, step: number): void => {
      for (const name of source.slice(span).match(/\w+/g) ?? []) {
        this.mentions.set(name, (this.mentions.get(name) ?? 0) + step);
      }
    };
    count({ start: 0, end: source.text.length }, 1);
    for (const comment of comments) count(comment, -1);
  }
}

/** The function, proc or func whose name this is. */
export function definitionAt({ node, ancestors }: Occurrence): Definition | null {
  const parent = ancestors.at(-1);
  return parent !== undefined && isDefinition(parent) && parent.name === node ? parent : null;
}

function resolveScopes(namesakes: Occurrence[]): void {
  const variables = namesakes.filter(({ space }) => space === 'variable');
  const declaring = new Set<Node | null>(
    variables.filter(({ role }) => role === 'declare').map(({ owner }) => owner),
  );
  for (const occurrence of variables) {
    if (occurrence.isGlobal) continue;
    const holds = (a: Node): a is Definition =>
      (a.kind === 'proc' || a.kind === 'func') && a.name !== occurrence.node && declaring.has(a);
    occurrence.scope = occurrence.ancestors.findLast(holds) ?? null;
  }
}
