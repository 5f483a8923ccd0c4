/** Reading and assigning variables and elements. */

import { Attr, type Cell } from '../../state/cell.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { plainInt } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import type { Attempt, Operand } from './attempt.ts';
import { numberIn, numberOf } from './support.ts';

export function asString(a: Attempt, { js, type }: Operand): string {
  if (type === 'string') return js;
  return a.let(type === 'number' ? `'' + ${js}` : `typeof ${js} === 'string' ? ${js} : '' + ${js}`);
}

/** Gives up unless the operand is a number in its plain spelling. */
export function asNumber(a: Attempt, { js, type }: Operand): string {
  if (type === 'number') return js;
  const name = a.let(js);
  a.line(
    `if (typeof ${name} !== 'number' && (${name} = ${a.emit.call(plainInt, name)}) === undefined) ${a.giveUp}`,
  );
  return name;
}

/** The value as it is stored; it may be undefined, or not a scalar at all. */
export function storedIn(a: Attempt, cell: Cell): string {
  return a.pendingIn(cell)?.js ?? a.let(`${a.emit.constant(cell)}.value`);
}

/** The value of a name in arithmetic. */
export function readNumber(a: Attempt, cell: Cell): string {
  const pending = a.pendingIn(cell);
  if (pending !== undefined) return asNumber(a, pending);
  const name = storedIn(a, cell);
  const converted = a.emit.call(numberIn, 'shell', a.emit.constant(cell));
  a.line(`if (typeof ${name} !== 'number' && (${name} = ${converted}) === undefined) ${a.giveUp}`);
  return name;
}

export function elementAsNumber(a: Attempt, element: string): string {
  const name = a.let(element);
  const converted = a.emit.call(numberOf, 'shell', name);
  a.line(`if (typeof ${name} !== 'number' && (${name} = ${converted}) === undefined) ${a.giveUp}`);
  return name;
}

export function write(a: Attempt, cell: Cell, value: Operand): void {
  if (a.pendingIn(cell) === undefined || value.type !== 'number') {
    a.requireWritable(cell, Attr.None, value.type === 'number' ? Attr.Integer : Attr.None);
  }
  a.commit(cell, `${a.emit.constant(cell)}.value = ${value.js};`, value);
}

/** An element of the kind of array that the variable holds now. */
export class Element {
  private readonly isAssoc: boolean;
  private readonly array: string;
  private readonly key: string;

  constructor(
    private readonly a: Attempt,
    private readonly cell: Cell,
    key: () => Operand,
    index: () => string,
  ) {
    this.isAssoc = (cell.flags & Attr.Assoc) !== 0;
    this.array = arrayIn(a, cell, this.isAssoc);
    this.key = this.isAssoc ? asString(a, key()) : a.let(index());
    if (this.isAssoc) a.require(`${this.key} !== ''`);
    else
      a.line(
        `if (${this.key} < 0 && !(typeof ${this.array}.end === 'number' && (${this.key} += ${this.array}.end) >= 0)) ${a.giveUp}`,
      );
  }

  /** A scalar, or undefined. */
  read(): string {
    return this.a.let(`${this.array}.at(${this.key})`);
  }

  write(value: Operand): void {
    const { a, cell } = this;
    a.requireWritable(
      cell,
      this.isAssoc ? Attr.Assoc : Attr.Array,
      value.type === 'number' ? Attr.Integer : Attr.None,
    );
    a.commit(cell, `${this.array}.set(${this.key}, ${value.js});`, null);
  }
}

export function arrayIn(a: Attempt, cell: Cell, isAssoc: boolean): string {
  const array = storedIn(a, cell);
  a.require(`${array} instanceof ${a.emit.constant(isAssoc ? AssocArray : ShellArray)}`);
  return array;
}
