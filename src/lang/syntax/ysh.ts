import type { Span } from '../text/source.ts';
import type { List } from './commands.ts';
import type { Eggex } from './eggex.ts';
import type { CommandSub, DoubleQuoted, Param, SingleQuoted, Word } from './words.ts';

export type * from './eggex.ts';

/** `break`, `continue`, and `return` without parentheses, are simple commands. */
export type YshCommand =
  VarDecl | Mutation | ExprCommand | ExprCondition | ReturnValue | ForEach | YshCase | Proc | Func;

export type YshWordPart = ExprSub | Splice;

/** `$[expr]`, or `${item.price %.2f}` */
export interface ExprSub extends Span {
  kind: 'expr-sub';
  expr: Expr;
  format?: string;
}

/** `@name` or `@[expr]`, which is always a whole word. */
export interface Splice extends Span {
  kind: 'splice';
  expr: Expr;
}

/** A variable, where it is read, assigned or declared. */
export interface Name extends Span {
  kind: 'name';
  name: string;
}

/** `List[Int]`; parsed, but not checked. */
export interface TypeExpr extends Span {
  kind: 'type';
  name: string;
  params: TypeExpr[];
}

export interface VarDecl extends Span {
  kind: 'var-decl';
  /** Null for `name = expr` in a Hay block. */
  keyword: 'var' | 'const' | null;
  names: Name[];
  /** The annotation of each name. */
  types: (TypeExpr | null)[];
  /** Null in `var x, y`. */
  value: Expr | null;
}

export type Target = Name | Index | Attribute;

export interface Mutation extends Span {
  kind: 'mutation';
  /** The older `setref out = x` sets the place that its one target holds. */
  keyword: 'setvar' | 'setglobal' | 'setref';
  targets: Target[];
  /** `+` for `+=`, and null for `=`. */
  op: BinaryOp | null;
  value: Expr;
}

/** `= expr` prints; `call expr` and the older `_ expr` discard. */
export interface ExprCommand extends Span {
  kind: 'expr-command';
  keyword: '=' | 'call' | '_';
  expr: Expr;
}

/** The `(x > 0)` of `if` or `while`. */
export interface ExprCondition extends Span {
  kind: 'expr-condition';
  expr: Expr;
}

/** `return (expr)` */
export interface ReturnValue extends Span {
  kind: 'return-value';
  value: Expr;
}

/** A `for` with braces, several names or an expression. Any other is a `For`. */
export interface ForEach extends Span {
  kind: 'for-each';
  /** One to three. */
  names: Name[];
  iterable: Expr | Word[];
  body: List;
}

export interface YshCase extends Span {
  kind: 'ysh-case';
  subject: Expr;
  arms: YshCaseArm[];
}

export interface YshCaseArm extends Span {
  kind: 'ysh-case-arm';
  pattern:
    { kind: 'globs'; words: Word[] } | { kind: 'values'; exprs: Expr[] } | { kind: 'else' } | Eggex;
  body: List;
}

export interface Parameter extends Span {
  kind: 'parameter';
  name: string;
  type: TypeExpr | null;
  initial: Expr | null;
  /** The older `:out`, a word parameter that names a variable of the caller. */
  isRef: boolean;
}

export interface ParameterGroup {
  params: Parameter[];
  /** `...rest` */
  rest: Name | null;
}

/** `(words; positional; named; block)`. A func has only the middle two. */
export interface Signature extends Span {
  kind: 'signature';
  words: ParameterGroup;
  positional: ParameterGroup;
  named: ParameterGroup;
  block: Parameter | null;
}

export interface Proc extends Span {
  kind: 'proc';
  name: Name;
  /** Null for an open proc, whose words go to ARGV. */
  signature: Signature | null;
  /** The text of the `###` comment that opens the body. */
  doc: string | null;
  body: List;
}

export interface Func extends Span {
  kind: 'func';
  name: Name;
  signature: Signature;
  returns: TypeExpr | null;
  doc: string | null;
  body: List;
}

/** `(positional; named; block)`, with its brackets. */
export interface ArgList extends Span {
  kind: 'arg-list';
  /** `p [x > 0]` passes each argument unevaluated. */
  lazy: boolean;
  positional: (Expr | Spread)[];
  named: (NamedArg | Spread)[];
  block: Expr | null;
}

export interface NamedArg extends Span {
  kind: 'named-arg';
  name: string;
  value: Expr;
}

/** `...args` */
export interface Spread extends Span {
  kind: 'spread';
  value: Expr;
}

/** Parentheses leave no node, and a tuple is a `ListLiteral`. */
export type Expr =
  | Constant
  | IntLiteral
  | FloatLiteral
  | Name
  | SingleQuoted
  | DoubleQuoted
  | Param
  | CommandSub
  | ExprSub
  | Splice
  | WordList
  | ListLiteral
  | DictLiteral
  | Comprehension
  | Unary
  | Binary
  | Logical
  | Compare
  | Ternary
  | RangeExpr
  | SliceExpr
  | Index
  | Attribute
  | Call
  | PlaceExpr
  | ExprLiteral
  | BlockLiteral
  | Eggex;

export interface Constant extends Span {
  kind: 'constant';
  value: boolean | null;
}

/** A suffix such as `Ki` has been applied. */
export interface IntLiteral extends Span {
  kind: 'int';
  /** A bigint only beyond the safe range. */
  value: number | bigint;
}

export interface FloatLiteral extends Span {
  kind: 'float';
  value: number;
}

/** `:| a b |` */
export interface WordList extends Span {
  kind: 'word-list';
  words: Word[];
}

export interface ListLiteral extends Span {
  kind: 'list-literal';
  items: Expr[];
}

export interface DictLiteral extends Span {
  kind: 'dict-literal';
  entries: DictEntry[];
}

/** A bare key is a `SingleQuoted`, and `{x}` has `x` as its value. */
export interface DictEntry extends Span {
  kind: 'dict-entry';
  key: Expr;
  value: Expr;
}

/** `[item for names in (iterable) if condition]`; with an entry in braces, it makes a Dict. */
export interface Comprehension extends Span {
  kind: 'comprehension';
  item: Expr | DictEntry;
  /** One to three, as in `ForEach`. */
  names: Name[];
  iterable: Expr;
  condition: Expr | null;
}

export interface Unary extends Span {
  kind: 'unary';
  op: '-' | '+' | '~' | 'not';
  operand: Expr;
}

export type BinaryOp =
  '+' | '-' | '*' | '/' | '//' | '%' | '**' | '++' | '&' | '|' | '^' | '<<' | '>>';

export interface Binary extends Span {
  kind: 'binary';
  op: BinaryOp;
  left: Expr;
  right: Expr;
}

export interface Logical extends Span {
  kind: 'logical';
  op: 'and' | 'or';
  left: Expr;
  right: Expr;
}

export type CompareOp =
  | '<'
  | '>'
  | '<='
  | '>='
  | '==='
  | '!=='
  | '~=='
  | 'in'
  | 'not in'
  | 'is'
  | 'is not'
  | '~'
  | '!~'
  | '~~'
  | '!~~';

/** A chain such as `0 <= i < n`: `ops[i]` stands between `operands[i]` and `operands[i + 1]`. */
export interface Compare extends Span {
  kind: 'compare';
  operands: Expr[];
  ops: CompareOp[];
}

export interface Ternary extends Span {
  kind: 'ternary';
  condition: Expr;
  ifTrue: Expr;
  ifFalse: Expr;
}

/** `a ..< b`, or the closed `a ..= b`. */
export interface RangeExpr extends Span {
  kind: 'range';
  lower: Expr;
  upper: Expr;
  closed: boolean;
}

/** `a:b`, found only as an index. */
export interface SliceExpr extends Span {
  kind: 'slice-expr';
  lower: Expr | null;
  upper: Expr | null;
}

export interface Index extends Span {
  kind: 'index';
  object: Expr;
  index: Expr;
}

/** The name is the last `name.length` bytes of the span. */
export interface Attribute extends Span {
  kind: 'attribute';
  op: '.' | '->' | '=>';
  object: Expr;
  name: string;
}

export interface Call extends Span {
  kind: 'call';
  callee: Expr;
  args: ArgList;
}

/** `&x` */
export interface PlaceExpr extends Span {
  kind: 'place';
  name: string;
}

/** `^[expr]` or `^"…"` */
export interface ExprLiteral extends Span {
  kind: 'expr-literal';
  expr: Expr;
}

/** `^(commands)` */
export interface BlockLiteral extends Span {
  kind: 'block-literal';
  body: List;
}
