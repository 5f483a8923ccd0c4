/** Reading and writing `record.key`, at the places where the closures have found the key before. */

import { type Shape, valueFields } from '../../../lang/data/dict.ts';
import type { Attribute } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { Obj } from '../../value/entities.ts';
import type { Dict } from '../../value/value.ts';
import { Member } from '../compile/members.ts';
import type { Emitter } from './emitter.ts';
import { and, firstOf, type Shortcut } from './operators.ts';
import type { JitScope } from './scopes.ts';

function valueAt(fields: string, index: number): string {
  const dict = membersOf<Dict>(fields);
  return index < valueFields.length ? dict[valueFields[index]] : `${dict.at}(${index})`;
}

/** Of all values only a Dict has a `shape`, so the test needs no other. `value` must not be null. */
function hasShape(emit: Emitter, value: string, shape: Shape | null): string | null {
  return shape && `${membersOf<Dict>(value).shape} === ${emit.constant(shape)}`;
}

/** `use` gets the position of the key, in each shape that is known. `exists` guards `fields`. */
function knownShapes(
  emit: Emitter,
  member: Member,
  fields: string,
  use: (index: number) => string,
  exists = 'true',
): Shortcut[] {
  const { places } = member;
  if (places.length < 2)
    return places.map(({ shape, index }) => [
      and(exists, hasShape(emit, fields, shape)),
      use(index),
    ]);
  const [found, first] = emit.held(firstOf([[exists, membersOf<Dict>(fields).shape]], 'null'));
  return places.map(({ shape, index }, i) => [
    `${i === 0 ? first : found} === ${emit.constant(shape)}`,
    use(index),
  ]);
}

/** Gives the field of the atom `object` if that has a known shape, and otherwise evaluates `otherwise`. */
export function knownField(
  emit: Emitter,
  member: Member,
  object: string,
  otherwise: string,
): string {
  const [fields, exists] = member.isOfObj
    ? [membersOf<Obj>(object).props, emit.is(object, Obj)]
    : [object, `${object} !== null`];
  return firstOf(
    knownShapes(emit, member, fields, (index) => valueAt(fields, index), exists),
    otherwise,
  );
}

export function readAttribute({ emit, unit }: JitScope, node: Attribute, object: string): string {
  const member = Member.at(unit, node);
  return knownField(
    emit,
    member,
    object,
    `${membersOf<Member>(emit.constant(member)).get}(${object})`,
  );
}

/** For the target of an assignment. `fields` is an atom that holds a Dict. */
export function readField(emit: Emitter, member: Member, fields: string, site: string): string {
  const shortcuts = knownShapes(emit, member, fields, (index) => valueAt(fields, index));
  return firstOf(
    shortcuts,
    `${membersOf<Member>(emit.constant(member)).entry}(${fields}, ${site})`,
  );
}

export function writeField(emit: Emitter, member: Member, fields: string, value: string): string {
  const store = (index: number): string =>
    index < valueFields.length
      ? `${valueAt(fields, index)} = ${value}`
      : `${membersOf<Dict>(fields).put}(${index}, ${value})`;
  const general = `${membersOf<Member>(emit.constant(member)).set}(${fields}, ${value})`;
  return `${firstOf(knownShapes(emit, member, fields, store), general)};`;
}

/** Gives what the prototypes of the atom `self` have for the name, or null. */
export function inheritedMethod(emit: Emitter, member: Member, self: string): string {
  const { props, prototype } = membersOf<Obj>(self);
  const methods = membersOf<Obj>(prototype).props;
  const isKnown = and(
    hasShape(emit, props, member.objShape),
    and(`${prototype} !== null`, hasShape(emit, methods, member.prototypeShape)),
  );
  const search = `${membersOf<Member>(emit.constant(member)).inheritedBy}(${self}) ?? null`;
  const found = firstOf([[isKnown, valueAt(methods, member.methodIndex)]], search);
  return `(${emit.is(self, Obj)} ? ${found} : null)`;
}
