/**
 * `var fields = line.split(' ')`, where only its length and a few constant positions are ever read.
 * Making the other pieces would be most of the work of a job that reads a log.
 */

import type { Command } from '../../../lang/syntax/commands.ts';
import { type Node, walk } from '../../../lang/syntax/walk.ts';
import type { Expr, Index } from '../../../lang/syntax/ysh.ts';
import { pieceOf } from '../../../lang/text/piece.ts';
import { splitShort } from '../../../lang/text/primitives.ts';
import { usualIfs } from '../../state/splitter.ts';
import type { Value } from '../../value/value.ts';
import { isVariable } from '../compile/search.ts';
import { expression } from './expressions.ts';
import { declaredNames, type JitScope } from './scopes.ts';

const LAST_POSITION = 29;

/** All that some code does with a List. */
interface Use {
  /** There is a bit for each position that it reads. */
  positions: number;
  isCounted: boolean;
}

function isLengthOf(node: Node, name: string): boolean {
  if (node.kind !== 'call' || !isVariable(node.callee, 'len')) return false;
  const { positional, named } = node.args;
  return positional.length === 1 && named.length === 0 && isVariable(positional[0], name);
}

/** Null if `body` uses the variable in any other way. */
export function useOf(body: Command, name: string): Use | null {
  const use = { positions: 0, isCounted: false };
  let others = 0;
  walk(body, (node) => {
    if (node.kind === 'var-decl') others -= node.names.filter((it) => it.name === name).length;
    if (isVariable(node, name)) others++;
    if (isLengthOf(node, name)) {
      use.isCounted = true;
      return false;
    }
    if (node.kind !== 'index' || node.object.kind !== 'name' || node.object.name !== name)
      return true;
    const at = node.index.kind === 'int' ? Number(node.index.value) : -1;
    if (at < 0 || at > LAST_POSITION) return true;
    use.positions |= 1 << at;
    return false;
  });
  const hasOwnLen = use.isCounted && declaredNames(body, false).includes('len');
  return others === 0 && !hasOwnLen ? use : null;
}

/** The List has '' for the pieces that are not wanted. */
function bySeparator(
  text: Value,
  separator: string,
  cuts: number,
  wanted: number,
): string[] | null {
  const isPlain = typeof text === 'string' && text !== '';
  return isPlain ? (splitShort(text, separator, cuts, wanted) ?? null) : null;
}

/** The same for `split(text)`, where the List ends after the last wanted piece. */
function byIfs(text: Value, ifs: unknown, wanted: number): string[] | null {
  if (typeof text !== 'string' || ifs !== usualIfs || text.includes('\t') || text.includes('\n'))
    return null;
  const most = 32 - Math.clz32(wanted);
  const pieces = new Array<string>(most);
  let count = 0;
  for (let start = 0, end: number; count < most && start <= text.length; start = end + 1) {
    const found = text.indexOf(' ', start);
    end = found < 0 ? text.length : found;
    if (end === start) continue;
    pieces[count] = (wanted >> count) & 1 ? pieceOf(text, start, end) : '';
    count++;
  }
  return count === most ? pieces : pieces.slice(0, count);
}

/** Gives `text.split(separator)[position]`, or undefined if that takes more than a search. */
function pieceAt(text: Value, separator: string, position: number): string | undefined {
  if (typeof text !== 'string' || text === '') return undefined;
  let start = 0;
  for (let passed = 0; passed < position; passed++) {
    const found = text.indexOf(separator, start);
    if (found < 0) return undefined;
    start = found + separator.length;
  }
  const end = text.indexOf(separator, start);
  return pieceOf(text, start, end < 0 ? text.length : end);
}

/** Gives the subject and the separator of a call such as `line.split(' ')`, or null. */
function splitOf(node: Expr): [text: Expr, separator: string] | null {
  if (node.kind !== 'call' || node.args.positional.length !== 1 || node.args.named.length > 0)
    return null;
  const { callee } = node;
  const [argument] = node.args.positional;
  const isMethod = callee.kind === 'attribute' && callee.name === 'split' && callee.op !== '->';
  return isMethod && argument.kind === 'single-quoted' && argument.text !== ''
    ? [callee.object, argument.text]
    : null;
}

/** Whether evaluating it a second time could make no difference. */
function isRepeatable(node: Expr): boolean {
  if (node.kind === 'attribute') return node.op === '.' && isRepeatable(node.object);
  return node.kind === 'name';
}

/** The same for `text.split(' ')[1]`. Gives code that yields the piece or undefined, or else null. */
export function pieceShortcut(scope: JitScope, { object, index }: Index): string | null {
  const split = splitOf(object);
  const position = index.kind === 'int' ? Number(index.value) : -1;
  const text = split === null || position < 0 ? null : peeked(scope, split[0]);
  const { emit } = scope;
  return text && emit.call(pieceAt, text, emit.constant(split?.[1]), `${position}`);
}

/** Gives code for a value that can be evaluated again, or for null where that might run a method. */
function peeked(scope: JitScope, node: Expr): string | null {
  if (isRepeatable(node)) return expression(scope, node).js;
  if (node.kind !== 'index' || node.index.kind !== 'int' || !isRepeatable(node.object)) return null;
  const { emit } = scope;
  const items = emit.local();
  const isList = `(${items} = ${expression(scope, node.object).js}, ${emit.is(items, Array)})`;
  return `(${isList} ? ${items}[${expression(scope, node.index).js}] ?? null : null)`;
}

/** Gives code for the pieces, which is null when it runs if the usual way must be taken after all. */
export function splitShortcut(
  scope: JitScope,
  node: Expr,
  { positions, isCounted }: Use,
): string | null {
  if (node.kind !== 'call' || node.args.positional.length !== 1 || node.args.named.length > 0)
    return null;
  const { emit, unit } = scope;
  const { callee } = node;
  const [argument] = node.args.positional;
  // Names and constants can be evaluated a second time.
  if (
    callee.kind === 'name' &&
    /^(?:split|shSplit)$/.test(callee.name) &&
    argument.kind === 'name' &&
    !isCounted
  ) {
    const isBuiltin = `${scope.stored(callee.name)} === undefined`;
    const text = scope.read(argument.name, unit.site(argument)).js;
    return `(${isBuiltin} ? ${emit.call(byIfs, text, scope.stored('IFS'), `${positions}`)} : null)`;
  }
  const split = splitOf(node);
  const text = split && peeked(scope, split[0]);
  if (text === null) return null;
  const cuts = isCounted ? -1 : 32 - Math.clz32(positions);
  const pieces = emit.call(bySeparator, text, emit.constant(split?.[1]), `${cuts}`, `${positions}`);
  return isCounted ? `(${scope.stored('len')} === undefined ? ${pieces} : null)` : pieces;
}
