/** `Int`, `List[Str]`, `Obj.new()` and the rest. */

import { Obj } from '../../value/entities.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { dictOf, type Value } from '../../value/value.ts';
import type { Ysh } from '../core/interpreter.ts';
import { any, BuiltinFunc, dict, native, optional } from './native.ts';
import { obj } from './values.ts';

const parameterCounts = {
  Null: 0,
  Bool: 0,
  Int: 0,
  Float: 0,
  Str: 0,
  List: 1,
  Dict: 2,
  Obj: 0,
} as const;

export const newObj = native(
  'make an Obj that holds these fields, and has the methods of a prototype',
  [dict('fields'), optional(obj('prototype'), null)],
  (fields, prototype) => new Obj(fields, prototype),
);

function nameOf(type: Value): string {
  const name = type instanceof Obj ? (type.props.get('unique_id') ?? type.props.get('name')) : null;
  if (typeof name === 'string') return name;
  throw wrongType('the parameter of a type', 'a type', type);
}

export function makeTypeObjects(ysh: Ysh): [name: string, type: Obj][] {
  const counts = new Map<string, number>(Object.entries(parameterCounts));
  const applied = new Map<string, Obj>();
  const apply = native('give a type its parameters', [obj('self'), any('types')], (self, types) => {
    const [name, parameters] = [nameOf(self), [types].flat()];
    if (parameters.length !== counts.get(name)) {
      throw exprError(`${name} takes ${counts.get(name) ?? 0} types as parameters`);
    }
    const id = `${name}[${parameters.map(nameOf).join(',')}]`;
    const type = applied.get(id) ?? new Obj(dictOf([['unique_id', id]]), null);
    applied.set(id, type);
    return type;
  });
  const methods = new Obj(dictOf([['__index__', new BuiltinFunc('[ ]', apply, ysh, true)]]), null);
  return [...counts.keys()].map((name) => {
    const type = new Obj(dictOf([['name', name]]), methods);
    if (name === 'Obj')
      type.props.set('new', new BuiltinFunc('Obj.new', { ...newObj, changes: 'nothing' }, ysh));
    return [name, type];
  });
}
