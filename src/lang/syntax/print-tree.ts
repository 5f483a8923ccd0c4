import { Source } from '../text/source.ts';
import type { Node } from './walk.ts';

export type TreeFormat = 'text' | 'abbrev-text' | 'json';

/** Text that goes on one line if it fits, and otherwise puts each item on a line of its own. */
type Layout = string | { open: string; items: Layout[]; close: string; width: number };

const pageWidth = 80;

/** The tree as text that ends in a newline. `abbrev-text` leaves out spans and empty fields. */
export function printTree(node: Node, source: Source, format: TreeFormat): string {
  if (format === 'json') return `${JSON.stringify(node, toJson)}\n`;
  return `${render(layoutOf(node, source, format === 'abbrev-text'), '')}\n`;
}

function toJson(_key: string, value: unknown): unknown {
  if (value instanceof Error) return { error: value.message };
  if (value instanceof Source) return value.text;
  return typeof value === 'bigint' ? String(value) : value;
}

function layoutOf(value: unknown, source: Source, isBrief: boolean): Layout {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Source) return JSON.stringify(value.text);
  if (value instanceof Error) return group('(error', [JSON.stringify(value.message)], ')');
  if (Array.isArray(value)) {
    const items = value.map((item) => layoutOf(item, source, isBrief));
    return group('[', items, ']');
  }
  const { kind, start, end, ...fields } = value as Record<string, unknown>;
  const short = isBrief ? abbreviation(value as Node) : null;
  if (short !== null) return layoutOf(short, source, isBrief);
  const items = Object.entries(fields)
    .filter(([, field]) => !isBrief || !isEmpty(field))
    .map(([name, field]) => labelled(name, layoutOf(field, source, isBrief)));
  if (!isBrief && typeof start === 'number' && typeof end === 'number') {
    items.unshift(`${start}..${end}`);
  }
  return group(typeof kind === 'string' ? `(${kind}` : '(', items, ')');
}

/** What stands for a node that only wraps something else. */
function abbreviation(node: Node): Node | string | null {
  if (node.kind === 'literal') return node.text;
  if (node.kind === 'word' && node.parts.length === 1) return node.parts[0];
  return node.kind === 'list' && node.commands.length === 1 ? node.commands[0] : null;
}

function isEmpty(field: unknown): boolean {
  if (Array.isArray(field)) return field.length === 0;
  return field === null || field === undefined || field === false || field === '';
}

function group(open: string, items: Layout[], close: string): Layout {
  const width = items.reduce((sum, item) => sum + widthOf(item) + 1, open.length + close.length);
  return { open, items, close, width };
}

function labelled(name: string, layout: Layout): Layout {
  if (typeof layout === 'string') return `${name}:${layout}`;
  return { ...layout, open: `${name}:${layout.open}`, width: layout.width + name.length + 1 };
}

function widthOf(layout: Layout): number {
  return typeof layout === 'string' ? layout.length : layout.width;
}

function render(layout: Layout, indent: string): string {
  if (typeof layout === 'string') return layout;
  const { open, items, close, width } = layout;
  if (indent.length + width <= pageWidth || items.length === 0) {
    const gap = items.length > 0 && /\w$/.test(open) ? ' ' : '';
    return open + gap + items.map((item) => render(item, '')).join(' ') + close;
  }
  const inner = indent.length < pageWidth ? `${indent}  ` : indent;
  return open + items.map((item) => `\n${inner}${render(item, inner)}`).join('') + close;
}
