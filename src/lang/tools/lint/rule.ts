import type { Language } from '../analysis/dialect.ts';
import { type Invocation, invocationOf } from '../analysis/invocation.ts';
import type { Library } from '../analysis/library.ts';
import { memoized } from '../analysis/memo.ts';
import type { Program } from '../analysis/program.ts';
import type { Symbols } from '../analysis/symbols.ts';
import type { Script } from '../../parse/script.ts';
import type { Command, List } from '../../syntax/commands.ts';
import { type Node, walkInSource } from '../../syntax/walk.ts';
import type { Severity } from '../../text/diagnostic.ts';
import type { Edit } from '../../text/edits.ts';
import type { Span } from '../../text/source.ts';

export interface Rule {
  name: string;
  severity: Severity;
  /** Absent if it applies to both. */
  only?: 'shell' | 'ysh';
  /** It often finds code that works, so it runs only when it is asked for. */
  isPedantic?: boolean;
  /** Why it is a bug, for the manual. */
  reason: string;
  /** A script that breaks the rule, and the same script mended. */
  example: [bad: string, good: string];
  /** ShellCheck's numbers for it: a comment that disables one disables this rule. */
  shellcheck?: number[];
  check(subject: Subject, report: Report): void;
}

export interface Advice {
  hint?: string;
  /** Does what the hint says. */
  edits?: Edit[];
  /** The edits cannot break a script that works, so `--fix` makes them. */
  isSafe?: boolean;
  /** This form of the mistake is often meant, so it is reported only with `--pedantic`. */
  isDoubtful?: boolean;
}

export type Report = (span: Span, message: string, advice?: Advice) => void;

type NodeOf<K> = Node extends infer N
  ? N extends { kind: infer Kind }
    ? K extends Kind
      ? N
      : never
    : never
  : never;

/** The script under examination. */
export class Subject {
  readonly script: Script;
  readonly symbols: Symbols;
  private readonly nodes = new Map<string, Node[]>();
  private readonly parents = new Map<Node, Node | undefined>();
  private readonly allCalls: Invocation[];
  private readonly invocations: Map<Node, Invocation>;
  private readonly callsByName: Map<string, Invocation[]>;
  private readonly positions = memoized(
    ({ commands }: List) =>
      new Map<Node, number>(commands.map((command, index) => [command, index])),
  );

  constructor(
    readonly program: Program,
    readonly language: Language,
    readonly library: Library,
    /** The text after the `exit` or `exec` that ends the script. */
    readonly trailingData: string = '',
  ) {
    this.script = program.main.script;
    this.symbols = program.main.symbols;
    walkInSource(this.script.tree, (node, ancestors) => {
      this.parents.set(node, ancestors.at(-1));
      const known = this.nodes.get(node.kind);
      if (known === undefined) this.nodes.set(node.kind, [node]);
      else known.push(node);
    });
    const calls = this.all('simple').flatMap((node) => invocationOf(node) ?? []);
    this.allCalls = calls;
    this.invocations = new Map(calls.map((call) => [call.node, call]));
    this.callsByName = Map.groupBy(calls, ({ name }) => name);
  }

  all<K extends Node['kind']>(...kinds: K[]): readonly NodeOf<K>[] {
    const lists = kinds.map((kind) => this.nodes.get(kind) ?? []);
    return (lists.length === 1 ? lists[0] : new Array<Node>().concat(...lists)) as NodeOf<K>[];
  }

  /** The commands with one of these names, or all whose names are known. */
  calls(...names: string[]): readonly Invocation[] {
    if (names.length === 0) return this.allCalls;
    return names.flatMap((name) => this.callsByName.get(name) ?? []);
  }

  /** Like `calls`, but not those for which the script has a function of its own. */
  standardCalls(...names: string[]): Invocation[] {
    return names.flatMap((name) => (this.defines(name) ? [] : this.calls(name)));
  }

  /** The node as a command whose name is known, if it is one. */
  callAt(node: Node | undefined): Invocation | undefined {
    return node && this.invocations.get(node);
  }

  /** Whether the script, or a file that it sources, has a function or proc of this name. */
  readonly defines = memoized((name: string): boolean =>
    [...this.program.units.values()].some(({ symbols }) =>
      symbols.named(name, 'command').some(({ role }) => role === 'declare'),
    ),
  );

  /** The command after this one in its list, or with a `step` of -1 the command before. */
  sibling(node: Node, step: 1 | -1): Command | undefined {
    const list = this.parent(node);
    return list?.kind === 'list'
      ? list.commands[(this.positions(list).get(node) ?? 0) + step]
      : undefined;
  }

  parent(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  /** From the parent outwards. */
  ancestors(node: Node): Node[] {
    const found: Node[] = [];
    for (let at = this.parent(node); at !== undefined; at = this.parent(at)) found.push(at);
    return found;
  }

  text(span: Span): string {
    return this.script.source.slice(span);
  }
}

/** `find`, run once for each script, for what several rules look at. */
export function perSubject<T>(find: (subject: Subject) => T[]): (subject: Subject) => readonly T[] {
  const known = new WeakMap<Subject, T[]>();
  return (subject) => {
    const found = known.get(subject) ?? find(subject);
    known.set(subject, found);
    return found;
  };
}
