/** The tree of a filter. Each name in it has already been resolved to what it stands for. */

import type { Site } from '../../../../lang/text/source.ts';
import type { Json } from '../values/value.ts';

/** A variable, a label or a parameter. The object itself is its identity. */
export interface Binding {
  readonly name: string;
}

export interface Parameter extends Binding {
  /** Set for `$name`, which also names each of the filter's results in turn. */
  readonly variable: Binding | null;
  isCalled: boolean;
}

export interface Definition extends Binding {
  readonly parameters: Parameter[];
  body: Node;
}

/** A builtin that is written in TypeScript. It gets the input, and then a value for each argument. */
export type Native = (input: Json, ...args: Json[]) => Json;
export type NativeStream = (input: Json, ...args: Json[]) => Iterable<Json>;

export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** `$x`, `[$x, $y]` or `{a: $x}`: a name for the value, patterns for its parts, or both. */
export interface Pattern {
  readonly variable: Binding | null;
  readonly parts: { key: Node; pattern: Pattern }[];
  readonly site: Site;
}

/** `SOURCE as PATTERN ?// PATTERN` */
export interface Destructuring {
  readonly source: Node;
  readonly patterns: Pattern[];
  readonly variables: Binding[];
}

export type Node =
  | { kind: 'identity' | 'empty' | 'descend' }
  | { kind: 'literal'; value: Json }
  | { kind: 'variable'; variable: Binding }
  | { kind: 'index'; target: Node; key: Node; isOptional: boolean; site: Site }
  | { kind: 'iterate'; target: Node; isOptional: boolean; site: Site }
  | { kind: 'pipe'; left: Node; right: Node }
  | { kind: 'comma'; left: Node; right: Node }
  | { kind: 'alternative'; left: Node; right: Node }
  | { kind: 'and' | 'or'; left: Node; right: Node }
  | { kind: 'binary'; operator: Arithmetic | Comparison; left: Node; right: Node; site: Site }
  | Assignment
  | { kind: 'if'; condition: Node; then: Node; otherwise: Node }
  | { kind: 'try'; body: Node; handler: Node }
  | { kind: 'array'; body: Node }
  | { kind: 'object'; entries: { key: Node; value: Node }[]; site: Site }
  | { kind: 'bind'; each: Destructuring; body: Node }
  | Fold
  /** `general` means the same, and also serves where a part has several results. */
  | { kind: 'until'; done: Node; step: Node; general: Node }
  | { kind: 'label'; label: Binding; body: Node }
  | { kind: 'break'; label: Binding }
  | { kind: 'define'; definitions: Definition[]; body: Node }
  | { kind: 'call'; callee: Definition; args: Node[]; site: Site }
  | { kind: 'parameter'; parameter: Parameter }
  | { kind: 'native'; run: Native; args: Node[]; site: Site }
  | { kind: 'stream'; run: NativeStream; args: Node[]; site: Site }
  | { kind: 'path'; body: Node; site: Site }
  | { kind: 'getpath'; body: Node; site: Site }
  /** Only compile/in-place.ts makes these. */
  | { kind: 'take'; editor: Binding; keys: Node[]; site: Site }
  | { kind: 'releaseAll'; editor: Binding };

export interface Assignment {
  kind: 'assign';
  /** What stands before the `=`. */
  operator: '' | '|' | '//' | Arithmetic;
  left: Node;
  right: Node;
  site: Site;
  /** The editor of the fold whose state this changes. */
  editor?: Binding;
}

/** `foreach`, or without an `extract`, `reduce`. */
export interface Fold {
  kind: 'fold';
  each: Destructuring;
  start: Node;
  update: Node;
  extract: Node | null;
}

export type NodeOf<Kind extends Node['kind']> = Node & { kind: Kind };

export const identity: Node = { kind: 'identity' };
export const empty: Node = { kind: 'empty' };

export function literal(value: Json): Node {
  return { kind: 'literal', value };
}

export function pipe(left: Node, right: Node): Node {
  if (left.kind === 'identity') return right;
  return right.kind === 'identity' ? left : { kind: 'pipe', left, right };
}

/** A fault in the text of a filter or module. */
export class CompileError {
  constructor(
    readonly message: string,
    readonly site: Site | null,
  ) {}
}
