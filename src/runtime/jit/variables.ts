/** Reading and assigning variables and elements. */

import { formatInt, plainInt } from '../../lang/data/numbers.ts';
import { Attr } from '../state/cell.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { ShellArray } from '../value/shell-array.ts';
import type { Attempt, Operand, Variable } from './attempt.ts';
import { cellAt, membersOf } from './members.ts';
import { numberIn, numberOf } from './support.ts';

export function asString(a: Attempt, { js, type }: Operand): string {
  if (type === 'string') return js;
  const converted = a.emit.call(formatInt, js);
  return a.let(type === 'number' ? converted : `typeof ${js} === 'string' ? ${js} : ${converted}`);
}

/** Gives up unless the operand is a number in its plain spelling. */
export function asNumber(a: Attempt, { js, type }: Operand): string {
  if (type === 'number') return js;
  const name = a.let(js);
  const parsed = `(${name} = ${a.emit.call(plainInt, name)})`;
  a.line(`if (typeof ${name} !== 'number' && ${parsed} === undefined) ${a.giveUp}`);
  return name;
}

/** The value as it is stored; it may be undefined, or not a scalar at all. */
export function storedIn(a: Attempt, variable: Variable): string {
  return a.pendingIn(variable)?.js ?? a.let(`${cellAt(variable.js).value}`);
}

/** The value of a name in arithmetic. */
export function readNumber(a: Attempt, variable: Variable): string {
  const pending = a.pendingIn(variable);
  if (pending !== undefined) return asNumber(a, pending);
  const name = storedIn(a, variable);
  const converted = a.emit.call(numberIn, 'shell', variable.js);
  a.line(`if (typeof ${name} !== 'number' && (${name} = ${converted}) === undefined) ${a.giveUp}`);
  return name;
}

export function elementAsNumber(a: Attempt, element: string): string {
  const name = a.let(element);
  const converted = a.emit.call(numberOf, 'shell', name);
  a.line(`if (typeof ${name} !== 'number' && (${name} = ${converted}) === undefined) ${a.giveUp}`);
  return name;
}

export function write(a: Attempt, variable: Variable, value: Operand): void {
  if (((variable.cell?.flags ?? 0) & Attr.Integer) !== 0)
    value = { js: asNumber(a, value), type: 'number' };
  if (a.pendingIn(variable) === undefined || value.type !== 'number') {
    a.requireWritable(variable, Attr.None, value.type === 'number' ? Attr.Integer : Attr.None);
  }
  a.commit(variable, `${cellAt(variable.js).value} = ${value.js};`, value);
}

/** An element of the kind of array that the variable holds now. */
export class Element {
  private readonly isAssoc: boolean;
  private readonly array: string;
  private readonly key: string;

  constructor(
    private readonly a: Attempt,
    private readonly variable: Variable,
    key: () => Operand,
    index: () => string,
  ) {
    this.isAssoc = holdsAssoc(variable);
    this.array = arrayIn(a, variable, this.isAssoc);
    this.key = this.isAssoc ? asString(a, key()) : a.let(index());
    if (this.isAssoc) a.require(`${this.key} !== ''`);
    else {
      const end = `${membersOf<ShellArray>(this.array).end}`;
      const countsBack = `typeof ${end} === 'number' && (${this.key} += ${end}) >= 0`;
      a.line(`if (${this.key} < 0 && !(${countsBack})) ${a.giveUp}`);
    }
  }

  /** A scalar, or undefined. */
  read(): string {
    return this.a.let(`${membersOf<ShellArray>(this.array).at}(${this.key})`);
  }

  write(value: Operand): void {
    const { a, variable } = this;
    a.requireWritable(
      variable,
      this.isAssoc ? Attr.Assoc : Attr.Array,
      value.type === 'number' ? Attr.Integer : Attr.None,
    );
    a.commit(variable, `${membersOf<ShellArray>(this.array).set}(${this.key}, ${value.js});`, null);
  }
}

export function arrayIn(a: Attempt, variable: Variable, isAssoc: boolean): string {
  const array = storedIn(a, variable);
  a.require(`${array} instanceof ${a.emit.constant(isAssoc ? AssocArray : ShellArray)}`);
  return array;
}

export function holdsAssoc({ cell }: Variable): boolean {
  return cell !== null && (cell.flags & Attr.Assoc) !== 0;
}
