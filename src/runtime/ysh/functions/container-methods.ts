/** The methods of List and Dict. Those that change their subject are called with `->`. */

import { equal } from '../../value/comparison.ts';
import { isInt, toDouble } from '../../value/convert.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { add } from '../../value/int.ts';
import { type Dict, Float, type List, type Value } from '../../value/value.ts';
import { action, any, dict, int, list, native, type NativeTable, optional, str } from './native.ts';

const items = list('self');
const entries = dict('self');

/** Unlike `===`, a search is not stopped by the Floats that it meets. */
function same(a: Value, b: Value): boolean {
  if (a instanceof Float || b instanceof Float) {
    return a instanceof Float && b instanceof Float && a.value === b.value;
  }
  return equal(a, b);
}

function indexOf(self: List, wanted: Value): number {
  if (typeof wanted !== 'object') return self.indexOf(wanted);
  return self.findIndex((item) => same(item, wanted));
}

function pop(self: List, at: number): Value | undefined {
  const { length } = self;
  if (length === 0) throw exprError('cannot pop from an empty List');
  if (at >= length || at < -length)
    throw exprError(`cannot pop item ${at} from a List of ${length}`);
  // A queue takes from the front, where `shift` moves the other items only if the List is long.
  return at === -1 ? self.pop() : at === 0 ? self.shift() : self.splice(at, 1)[0];
}

export const listMethods: NativeTable = {
  indexOf: native('give the first position of an item, or -1', [items, any('item')], indexOf),
  lastIndexOf: native('give the last position of an item, or -1', [items, any('item')], (self, x) =>
    self.findLastIndex((item) => same(item, x)),
  ),
  includes: native(
    'say whether the List has an item',
    [items, any('item')],
    (self, item) => indexOf(self, item) >= 0,
  ),
};

export const listMutators: NativeTable = {
  append: action('add an item at the end', [items, any('item')], (self, item) => {
    self.push(item);
  }),
  extend: action('add the items of another List', [items, list('other')], (self, other) => {
    for (let i = 0, count = other.length; i < count; i++) self.push(other[i]);
  }),
  insert: action(
    'add an item before a position',
    [items, int('at'), any('item')],
    (self, at, x) => {
      self.splice(at, 0, x);
    },
  ),
  pop: native('remove the item at a position, and give it', [items, optional(int('at'), -1)], pop),
  remove: action('remove the first item equal to this one', [items, any('item')], (self, item) => {
    const at = indexOf(self, item);
    if (at >= 0) self.splice(at, 1);
  }),
  reverse: action('reverse the order of the items', [items], (self) => {
    self.reverse();
  }),
  clear: action('remove every item', [items], (self) => {
    self.length = 0;
  }),
};

export function appendAt(self: Dict, key: string, item: Value): undefined {
  const existing = self.get(key);
  if (existing === undefined) self.set(key, [item]);
  else if (Array.isArray(existing)) existing.push(item);
  else throw wrongType(`the value of '${key}'`, 'a List', existing);
}

function doubleOf(operand: Value): number {
  if (operand instanceof Float || isInt(operand)) return toDouble(operand);
  throw wrongType('what is added', 'a number', operand);
}

function sumOf(a: Value, b: Value): Value {
  return isInt(a) && isInt(b) ? add(a, b) : new Float(doubleOf(a) + doubleOf(b));
}

function addAt(self: Dict, key: string, amount: Value): undefined {
  // A few counters are the commonest case, and need only one search.
  const index = self.map === null ? self.shape.indexOf(key) : -1;
  const found = index < 0 ? self.get(key) : self.at(index);
  const total = sumOf(found === undefined ? 0 : found, amount);
  if (index < 0) self.set(key, total);
  else self.put(index, total);
}

const addParams = [entries, str('key'), optional(any('amount'), 1)] as const;

export const dictMutators: NativeTable = {
  erase: action('remove a key, if it is there', [entries, str('key')], (self, key) => {
    self.delete(key);
  }),
  clear: action('remove every key', [entries], (self) => {
    self.clear();
  }),
  update: action('copy in the entries of another Dict', [entries, dict('other')], (self, other) => {
    self.setAll(other);
  }),
  append: action(
    'add an item to the List at a key, starting one if need be',
    [entries, str('key'), any('item')],
    (self, key, item, { shell, unforked }) => {
      if (shell.inPlace !== null) unforked.willChange(self.get(key) ?? self);
      appendAt(self, key, item);
    },
  ),
  inc: native('add to the number at a key, which starts at 0', addParams, addAt),
  add: native('another name for inc()', addParams, addAt),
};
