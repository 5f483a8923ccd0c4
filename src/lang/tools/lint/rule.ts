import type { Language } from '../analysis/dialect.ts';
import { type Invocation, invocationOf } from '../analysis/invocation.ts';
import type { Library } from '../analysis/library.ts';
import type { Program } from '../analysis/program.ts';
import type { Symbols } from '../analysis/symbols.ts';
import type { Script } from '../../parse/script.ts';
import { type Node, walkInSource } from '../../syntax/walk.ts';
import type { Severity } from '../../text/diagnostic.ts';
import type { Edit } from '../../text/edits.ts';
import type { Span } from '../../text/source.ts';

export interface Rule {
  name: string;
  severity: Severity;
  /** Absent if it applies to both. */
  only?: 'shell' | 'ysh';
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
  private readonly invocations: Invocation[];

  constructor(
    readonly program: Program,
    readonly language: Language,
    readonly library: Library,
  ) {
    this.script = program.main.script;
    this.symbols = program.main.symbols;
    walkInSource(this.script.tree, (node, ancestors) => {
      this.parents.set(node, ancestors.at(-1));
      const known = this.nodes.get(node.kind);
      if (known === undefined) this.nodes.set(node.kind, [node]);
      else known.push(node);
    });
    this.invocations = this.all('simple').flatMap((node) => invocationOf(node) ?? []);
  }

  all<K extends Node['kind']>(...kinds: K[]): NodeOf<K>[] {
    return kinds.flatMap((kind) => this.nodes.get(kind) ?? []) as NodeOf<K>[];
  }

  /** The commands with one of these names, or all whose names are known. */
  calls(...names: string[]): Invocation[] {
    return this.invocations.filter(({ name }) => names.length === 0 || names.includes(name));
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
