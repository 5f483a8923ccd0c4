/**
 * Notes the kinds of value that each expression gives while it runs as a closure. Generated code leaves
 * the other kinds to the general operators, and so is much shorter and quicker to compile.
 */

import type { Node } from '../../../lang/syntax/walk.ts';
import { Dict, Float, type Value } from '../../value/value.ts';
import type { Ysh } from '../core/interpreter.ts';

/** Each is a bit, so that a number can stand for several. */
export enum Kind {
  None = 0,
  Int = 1 << 0,
  Float = 1 << 1,
  Str = 1 << 2,
  List = 1 << 3,
  Dict = 1 << 4,
  Other = 1 << 5,
  /** An Int that needs more than 32 bits has this bit too. */
  Wide = 1 << 6,
}

function kindOf(value: Value): Kind {
  if (typeof value === 'number') return (value | 0) === value ? Kind.Int : Kind.Int | Kind.Wide;
  if (typeof value === 'string') return Kind.Str;
  if (value instanceof Float) return Kind.Float;
  if (value instanceof Dict) return Kind.Dict;
  return Array.isArray(value) ? Kind.List : Kind.Other;
}

/** Gives a function to call with each value of the node. It gives the value back. */
export function kindNoter(ysh: Ysh, node: Node): (value: Value) => Value {
  let met = Kind.None;
  return (value) => {
    const kind = kindOf(value);
    if ((kind & ~met) !== 0) {
      met |= kind;
      ysh.kindsMet.set(node, met | (ysh.kindsMet.get(node) ?? Kind.None));
    }
    return value;
  };
}
