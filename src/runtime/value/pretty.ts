/** Lays values out for people, within a given width. */

import { formatFloat } from '../../lang/data/numbers.ts';
import { quoteBash, quoteYsh } from '../../lang/data/quote.ts';
import { displayWidth } from '../../lang/text/width.ts';
import { addressOf } from './addresses.ts';
import { AssocArray } from './assoc-array.ts';
import { withoutBashArray } from './comparison.ts';
import { Obj, Range } from './entities.ts';
import { ShellArray } from './shell-array.ts';
import { Dict, Entity, Float, typeName, type Value } from './value.ts';

const INDENT = '    ';
/** The items of a List are set in columns if a column would be no wider than this. */
const WIDEST_COLUMN = 22;
const TYPE_COLUMN = 8;

const colours = { number: 33, atom: 36, string: 32, cycle: 34, type: 35 } as const;

/** Something to print: on one line if it fits, and otherwise as its items between brackets. */
interface Box {
  flat: string;
  width: number;
  broken?: { open: Box; items: Box[]; separator: string; close: string; columns: boolean };
  /** What follows the closing bracket, and may itself be broken. */
  next?: Box;
}

/** How a Float is written in code. */
export function floatLiteral(value: number): string {
  if (Number.isFinite(value)) return formatFloat(value);
  return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INFINITY' : '-INFINITY';
}

/** Whether the printed form of a value fails to name its type. */
export function needsTypePrefix(value: Value): boolean {
  if (value instanceof Entity) return value instanceof Obj;
  return !(value instanceof ShellArray || value instanceof AssocArray);
}

function plain(flat: string): Box {
  return { flat, width: displayWidth(flat) };
}

function prefixed(prefix: Box, box: Box): Box {
  const broken = box.broken && { ...box.broken, open: prefixed(prefix, box.broken.open) };
  return { flat: prefix.flat + box.flat, width: prefix.width + box.width, broken, next: box.next };
}

function bracket(open: Box, items: Box[], separator: string, close: string, columns = false): Box {
  const padding = separator === '' && items.length > 0 ? ' ' : '';
  const body = items.map((item) => item.flat).join(`${separator} `);
  const gaps = Math.max(0, items.length - 1) * (separator.length + 1) + padding.length;
  return {
    flat: open.flat + padding + body + close,
    width: items.reduce((sum, item) => sum + item.width, open.width + gaps + close.length),
    broken: items.length === 0 ? undefined : { open, items, separator, close, columns },
  };
}

class BoxBuilder {
  private readonly open = new Set<object>();

  constructor(private readonly colour: boolean) {}

  paint(text: string, role: keyof typeof colours): Box {
    const flat = this.colour ? `\x1b[${colours[role]}m${text}\x1b[0m` : text;
    return { flat, width: displayWidth(text) };
  }

  box(value: Value): Box {
    if (typeof value === 'string') return this.paint(quoteYsh(value), 'string');
    if (typeof value === 'boolean' || value === null) return this.paint(`${value}`, 'atom');
    if (typeof value !== 'object') return this.paint(`${value}`, 'number');
    if (value instanceof Float) return this.paint(floatLiteral(value.value), 'number');
    if (Array.isArray(value)) {
      const items = (): Box[] => value.map((item) => this.box(item));
      return this.guarded(value, '[...]', () => bracket(plain('['), items(), ',', ']', true));
    }
    if (value instanceof Dict)
      return this.guarded(value, '{...}', () => this.dict(value, '{', '}'));
    if (value instanceof Obj) return this.guarded(value, '(...)', () => this.obj(value));
    if (value instanceof Range) return plain(`(Range ${value.lower} ..< ${value.upper})`);
    if (value instanceof Entity)
      return this.paint(`<${value.typeName} ${addressOf(value)}>`, 'type');
    return this.bashArray(value);
  }

  private guarded(container: object, cycle: string, build: () => Box): Box {
    if (this.open.has(container)) return this.paint(cycle, 'cycle');
    this.open.add(container);
    const box = build();
    this.open.delete(container);
    return box;
  }

  private dict(dict: Dict, open: string, close: string): Box {
    const items = [...dict].map(([key, value]) => {
      const label = /^[A-Za-z_]\w*$/.test(key) ? key : quoteYsh(key);
      return prefixed(plain(`${label}: `), this.box(value));
    });
    return bracket(plain(open), items, ',', close);
  }

  private obj({ props, prototype }: Obj): Box {
    const own = this.dict(props, '(', ')');
    if (prototype === null) return own;
    const next = prefixed(plain(' --> '), this.obj(prototype));
    if (own.broken === undefined) return prefixed(own, next);
    return { flat: own.flat + next.flat, width: own.width + next.width, broken: own.broken, next };
  }

  private bashArray(array: ShellArray | AssocArray): Box {
    const items = [...(withoutBashArray(array) as Iterable<[string, string]>)].map(
      ([key, item]) => {
        const label = plain(`[${array instanceof ShellArray ? key : quoteBash(key)}]=`);
        return prefixed(label, this.paint(quoteBash(item), 'string'));
      },
    );
    return bracket(prefixed(plain('('), this.paint(typeName(array), 'type')), items, '', ')');
  }
}

function inColumns(items: Box[], columnWidth: number, room: number): string[] {
  const perLine = Math.max(1, Math.floor((room + 1) / columnWidth));
  const lines: string[] = [];
  for (let start = 0; start < items.length; start += perLine) {
    const row = items.slice(start, start + perLine);
    const cells = row.map((item) => `${item.flat},${' '.repeat(columnWidth - item.width - 1)}`);
    lines.push(cells.join('').replace(start + perLine < items.length ? / +$/ : /, +$/, ''));
  }
  return lines;
}

function itemLines(broken: NonNullable<Box['broken']>, indent: string, width: number): string[] {
  const { items, separator } = broken;
  const room = width - indent.length;
  const total = items.reduce((sum, item) => sum + item.width + separator.length + 1, 0);
  if (broken.columns && total - separator.length - 1 <= room) {
    return [items.map((item) => item.flat).join(`${separator} `)];
  }
  const columnWidth = items.reduce((most, item) => Math.max(most, item.width), 0) + 2;
  if (broken.columns && columnWidth <= WIDEST_COLUMN) return inColumns(items, columnWidth, room);
  return items.map((item, i) => {
    const after = i < items.length - 1 ? separator : '';
    return render(item, indent, width, after.length) + after;
  });
}

/** `reserved` counts the columns on the box's line that are neither indentation nor the box. */
function render(box: Box, indent: string, width: number, reserved: number): string {
  const { broken, next } = box;
  if (broken === undefined || indent.length + box.width + reserved <= width) return box.flat;
  const inner = indent + INDENT;
  const body = itemLines(broken, inner, width).join(`\n${inner}`);
  const rest = next === undefined ? '' : render(next, indent, width, reserved + 1);
  return `${broken.open.flat}\n${inner}${body}\n${indent}${broken.close}${rest}`;
}

export interface PrettyStyle {
  width: number;
  colour: boolean;
}

/** The value after its type, without a final newline. */
export function pretty(value: Value, { width, colour }: PrettyStyle): string {
  const builder = new BoxBuilder(colour);
  const box = builder.box(value);
  if (!needsTypePrefix(value)) return render(box, '', width, 0);
  const name = typeName(value);
  const label = `(${builder.paint(name, 'type').flat})`;
  const padding = ' '.repeat(Math.max(1, TYPE_COLUMN - name.length - 2));
  const fits = name.length + 2 + padding.length + box.width <= width;
  return fits ? label + padding + box.flat : `${label}\n${render(box, '', width, 0)}`;
}
