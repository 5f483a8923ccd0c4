/** The forms of `pp test_`, `pp asdl_` and `pp cell_`, which are for tests and for debugging. */

import { formatFloat } from '../../lang/data/numbers.ts';
import { quoteJ8 } from '../../lang/data/quote.ts';
import { addressOf } from './addresses.ts';
import { withoutBashArray } from './comparison.ts';
import { Obj, Range } from './entities.ts';
import { floatLiteral, needsTypePrefix } from './pretty.ts';
import { ShellArray } from './shell-array.ts';
import { Dict, Entity, Float, typeName, type Value } from './value.ts';

function oneLine(value: Value, open: Set<object>): string {
  if (typeof value === 'string') return quoteJ8(value);
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (value instanceof Float) return floatLiteral(value.value);
  if (open.has(value))
    return Array.isArray(value) ? '[...]' : value instanceof Dict ? '{...}' : '(...)';
  open.add(value);
  const text = contents(value, open);
  open.delete(value);
  return text;
}

function contents(value: Value, inside: Set<object>): string {
  const entries = (dict: Dict): string =>
    [...dict].map(([key, item]) => `${quoteJ8(key)}:${oneLine(item, inside)}`).join(',');
  if (Array.isArray(value)) return `[${value.map((item) => oneLine(item, inside)).join(',')}]`;
  if (value instanceof Dict) return `{${entries(value)}}`;
  if (value instanceof Obj) {
    const rest = value.prototype === null ? '' : ` --> ${oneLine(value.prototype, inside)}`;
    return `(${entries(value.props)})${rest}`;
  }
  if (value instanceof Entity) return `<${value.typeName}>`;
  return `{"type":"${typeName(value)}","data":${oneLine(withoutBashArray(value), inside)}}`;
}

/** One stable line that resembles JSON8. */
export function testForm(value: Value): string {
  return (needsTypePrefix(value) ? `(${typeName(value)})   ` : '') + oneLine(value, new Set());
}

function word(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : quoteJ8(text);
}

function flag(on: boolean): string {
  return on ? 'T' : 'F';
}

function fields(value: Value, open: object[]): string[] {
  if (typeof value === 'string') return [`s:${word(value)}`];
  if (typeof value === 'boolean') return [`b:${flag(value)}`];
  if (typeof value !== 'object') return [`i:${value}`];
  if (value === null) return [];
  if (value instanceof Float) return [`f:${formatFloat(value.value)}`];
  if (value instanceof Range) return [`lower:${value.lower}`, `upper:${value.upper}`];
  const show = (item: Value): string => treeForm(item, [...open, value]);
  const pairs = <T>(map: Iterable<[string, T]>, spell: (item: T) => string): string =>
    `d:{${[...map].map(([key, item]) => `${word(key)} ${spell(item)}`).join(' ')}}`;
  if (Array.isArray(value)) return [`items:[${value.map(show).join(' ')}]`];
  if (value instanceof Dict) return [pairs(value, show)];
  if (value instanceof Obj) return [pairs(value.props, show)];
  if (value instanceof Entity) return [];
  const items = pairs(withoutBashArray(value) as Iterable<[string, string]>, word);
  if (!(value instanceof ShellArray)) return [items];
  return [items, `max_index:${[...value.indices()].at(-1) ?? -1}`];
}

/** The value as a tree of tagged records. */
export function treeForm(value: Value, open: object[] = []): string {
  if (typeof value === 'object' && value !== null && open.includes(value)) {
    return `...${addressOf(value)}`;
  }
  return `(${[`value.${typeName(value)}`, ...fields(value, open)].join(' ')})`;
}

const WIDTH = 80;

/** A variable with its attributes; `value` is undefined if it is declared but not set. */
export function cellForm(value: Value | undefined, attributes: Record<string, boolean>): string {
  const parts = Object.entries(attributes).map(([name, on]) => `${name}:${flag(on)}`);
  parts.push(`val:${value === undefined ? '(value.Undef)' : treeForm(value)}`);
  const flat = `(Cell ${parts.join(' ')})`;
  return flat.length <= WIDTH ? flat : `(Cell\n${parts.map((part) => `  ${part}\n`).join('')})`;
}
