import {
  ArithError,
  type ArithNode,
  type ArithVariable,
  firstHole,
} from '../../../lang/arith/nodes.ts';
import { parseArithmetic } from '../../../lang/arith/parse.ts';
import { plainInt } from '../../../lang/data/numbers.ts';
import type { DoubleQuoted, WordPart } from '../../../lang/syntax/words.ts';
import { joined } from '../../../lang/text/primitives.ts';
import { Mode } from '../../expand/piece.ts';
import type { Stored } from '../../state/cell.ts';
import { lazily } from '../../state/flow.ts';
import type { Scope } from '../../state/scope.ts';
import type { Subscript } from '../../state/variables.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { ArithmeticError, Reach, ShellError } from '../../value/errors.ts';
import { add, type Int } from '../../value/int.ts';
import { type Scalar, ShellArray, textOf } from '../../value/shell-array.ts';
import { TextCache } from '../../value/text-cache.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { compileParts } from '../words/pieces.ts';
import { binaryOps, plainValue, toScalar, unaryOps } from './operators.ts';
import { subscriptFromText } from './subscripts.ts';

export type Compute = () => Int;

/** An expression's text, with a hole for each expansion. */
export interface Template {
  readonly text: string;
  readonly holes: readonly WordPart[];
}

interface Context {
  readonly shell: Shell;
  readonly scope: Scope;
  /** What the holes expanded to, this time round. */
  values: Scalar[];
}

const deepestRecursion = 1024;

/** Evaluates text that is known only now, such as the value of a variable. */
export function evaluateArithmetic(shell: Shell, text: string): Int {
  const plain = text === '' ? 0 : plainValue(text);
  if (plain !== undefined) return plain;
  const { nesting } = shell;
  if (nesting.arithmeticDepth >= deepestRecursion) {
    throw new ShellError(`${text}: expression recursion level exceeded`);
  }
  const { scope } = shell.vars;
  const cache = shell.caches.expressions.in(scope);
  const compute =
    cache.get(text) ?? cache.keep(text, compileText({ shell, scope, values: [] }, text));
  nesting.arithmeticDepth++;
  try {
    return compute();
  } finally {
    nesting.arithmeticDepth--;
  }
}

/** The number that a variable or element stands for. */
export function integerOf(shell: Shell, stored: Stored, name: string): Int {
  if (
    shell.options.strict_array &&
    (stored instanceof ShellArray || stored instanceof AssocArray)
  ) {
    throw new ShellError(`${name}: an array needs a subscript`, { reach: Reach.Shell });
  }
  const value = shell.vars.scalarOf(stored);
  if (typeof value === 'number') return value;
  const plain = value === undefined ? value : plainValue(value);
  if (plain !== undefined) return plain;
  const { nounset, strict_arith: strict } = shell.options;
  if (value === undefined && nounset && shell.vars.valueOf(stored) === undefined) {
    throw new ShellError(`${name}: unbound variable`, { reach: Reach.Shell });
  }
  if (strict && (value === undefined || !/^\s*[-+]?\d[\w#@]*\s*$/.test(value))) {
    throw new ShellError(`${name}: '${value ?? ''}' is not an integer`, { reach: Reach.Shell });
  }
  return evaluateArithmetic(shell, value ?? '');
}

/** Double quotes mean nothing in arithmetic, except that within a subscript they enclose a key. */
function areQuotesIdle({ parts }: DoubleQuoted, before: string): boolean {
  const isInSubscript = before.lastIndexOf('[') > before.lastIndexOf(']');
  return parts.every((part) =>
    part.kind === 'param'
      ? part.name !== '*' && part.subscript !== '*'
      : !isInSubscript && part.kind === 'literal',
  );
}

export function templateOf(parts: readonly WordPart[]): Template {
  const holes: WordPart[] = [];
  let text = '';
  const add = (part: WordPart): void => {
    if (part.kind === 'literal') text += part.text;
    else if (part.kind === 'double-quoted' && areQuotesIdle(part, text)) part.parts.forEach(add);
    else text += String.fromCharCode(firstHole + holes.push(part) - 1);
  };
  parts.forEach(add);
  return { text, holes };
}

export function compileArith(c: Compiler, parts: readonly WordPart[]): Compute {
  const { text, holes } = templateOf(parts);
  const context: Context = { shell: c.shell, scope: c.scope, values: [] };
  const compute = compileTemplate(context, text);
  if (holes.length === 0) return compute;
  const expansions = holes.map((part) => compileParts(c, [part], Mode.Quoted).scalar);
  return () => {
    context.values = expansions.map((expand) => expand());
    return compute();
  };
}

/** The holes outside subscripts: their text is program text, where that of the others is a key. */
export function outerHoles(text: string): number[] {
  const indices: number[] = [];
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === '[') depth++;
    else if (text[at] === ']') depth--;
    else if (depth <= 0 && text.charCodeAt(at) >= firstHole)
      indices.push(text.charCodeAt(at) - firstHole);
  }
  return indices;
}

export function tryParse(text: string): ArithNode | null {
  try {
    return parseArithmetic(text);
  } catch (error) {
    if (error instanceof ArithError) return null;
    throw error;
  }
}

const anyHole = /[^\0-\xff]/g;

function compileTemplate(context: Context, text: string): Compute {
  const outer = outerHoles(text);
  if (outer.length === 0) return compileText(context, text);
  const tree = tryParse(text);
  const whenNumbers = tree && compileNode(context, tree);
  let variants: TextCache<Compute> | null = null;
  return () => {
    const { values } = context;
    if (whenNumbers !== null && outer.every((index) => becomeNumber(values, index))) {
      return whenNumbers();
    }
    let filled = '';
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const index = text.charCodeAt(at) - firstHole;
      if (index < 0 || !outer.includes(index)) continue;
      filled = joined(filled, text.slice(from, at), values[index]);
      from = at + 1;
    }
    filled += text.slice(from);
    if (filled.search(anyHole) < 0) return evaluateArithmetic(context.shell, filled);
    variants ??= new TextCache();
    return (variants.get(filled) ?? variants.keep(filled, compileText(context, filled)))();
  };
}

function becomeNumber(values: Scalar[], index: number): boolean {
  const value = values[index];
  const number = typeof value === 'number' ? value : plainInt(value);
  if (number !== undefined) values[index] = number;
  return number !== undefined;
}

function compileText(context: Context, text: string): Compute {
  try {
    return compileNode(context, parseArithmetic(text));
  } catch (error) {
    if (!(error instanceof ArithError)) throw error;
    return () => {
      throw new ArithmeticError(error);
    };
  }
}

function compileSubscript(context: Context, text: string): Subscript {
  if (text.search(anyHole) < 0 && /[$`'"\\]/.test(text))
    return subscriptFromText(context.shell, text);
  const unquoted = text.replace(/'([^']*)'/g, '$1');
  const fill = (hole: string): string => textOf(context.values[hole.charCodeAt(0) - firstHole]);

  return {
    key: () => unquoted.replace(anyHole, fill),
    index: lazily(() => compileTemplate(context, text)),
  };
}

/** A subscript that is read and then written must be evaluated once. */
function once(subscript: Subscript): Subscript {
  let key: string | undefined;
  let index: Int | undefined;
  return {
    key: () => {
      key ??= subscript.key();
      return key;
    },
    index: () => {
      index ??= subscript.index();
      return index;
    },
  };
}

/** Assigns what `change` gives; it may ask for the old value. */
type Update = (change: (read: Compute) => Int) => Int;

function compileUpdate(context: Context, variable: ArithVariable): Update {
  const { shell, scope } = context;
  const { vars } = shell;
  const { name } = variable;
  const cell = scope.fixed(name);
  if (variable.subscript === null) {
    const read = compileVariable(context, variable);
    return (change) => {
      const value = change(read);
      vars.assign(cell ?? vars.target(name), toScalar(value));
      return value;
    };
  }
  const compiled = compileSubscript(context, variable.subscript);
  return (change) => {
    const subscript = once(compiled);
    const element = (): Stored => vars.elementOf((cell ?? vars.find(name)).value, subscript, name);
    const value = change(() => integerOf(shell, element() ?? unsetElement(shell, name), name));
    vars.assignElement(cell ?? vars.target(name), subscript, toScalar(value));
    return value;
  };
}

/** A missing element is 0 even under `set -u`, as long as its array exists. */
export function unsetElement(shell: Shell, name: string): 0 | undefined {
  return shell.vars.find(name).value === undefined ? undefined : 0;
}

function compileVariable(context: Context, { name, subscript }: ArithVariable): Compute {
  const { shell, scope } = context;
  const read = scope.reader(name);
  if (subscript === null) {
    return () => {
      const value = read();
      return typeof value === 'number' ? value : integerOf(shell, value, name);
    };
  }
  const compiled = compileSubscript(context, subscript);
  return () => {
    const element = shell.vars.elementOf(read(), compiled, name);
    return integerOf(shell, element ?? unsetElement(shell, name), name);
  };
}

function compileNode(context: Context, node: ArithNode): Compute {
  const compile = (child: ArithNode): Compute => compileNode(context, child);
  switch (node.kind) {
    case 'number':
      return () => node.value;
    case 'hole':
      return () => Number(context.values[node.index]);
    case 'variable':
      return compileVariable(context, node);
    case 'unary': {
      const [apply, operand] = [unaryOps[node.op], compile(node.operand)];
      return () => apply(operand());
    }
    case 'binary': {
      const [apply, left, right] = [binaryOps[node.op], compile(node.left), compile(node.right)];
      return () => apply(left(), right());
    }
    case 'sequence': {
      const [left, right] = [compile(node.left), compile(node.right)];
      if (node.op === '&&') return () => (left() !== 0 && right() !== 0 ? 1 : 0);
      if (node.op === '||') return () => (left() !== 0 || right() !== 0 ? 1 : 0);
      return () => {
        left();
        return right();
      };
    }
    case 'choice': {
      const [test, ifTrue, ifFalse] = [node.test, node.ifTrue, node.ifFalse].map(compile);
      return () => (test() !== 0 ? ifTrue() : ifFalse());
    }
    case 'assign': {
      const [update, value] = [compileUpdate(context, node.target), compile(node.value)];
      if (node.op === null) return () => update(value);
      const apply = binaryOps[node.op];
      const combine = (read: Compute): Int => apply(read(), value());
      return () => update(combine);
    }
    case 'step': {
      const update = compileUpdate(context, node.target);
      const step = (read: Compute): Int => add(read(), node.by);
      return node.prefix ? () => update(step) : () => add(update(step), -node.by);
    }
  }
}
