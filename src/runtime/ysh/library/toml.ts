/** TOML 1.0. The parser gives a syntax tree, which keeps the order of keys and the text of dates. */

import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { formatFloat } from '../../../lang/data/numbers.ts';
import { toBytes } from '../../../lang/text/utf8.ts';
import { Dict, dictOf, Float, type List, type Value } from '../../value/value.ts';
import { badData } from '../core/errors.ts';
import { documentText, intOf, type Plain, toPlain } from './documents.ts';

/** Follows keys and indexes, making what is missing. The parser has ruled out any clash. */
function tableAt(root: Dict, path: (string | number)[]): Dict {
  let container: Dict | List = root;
  for (const [i, step] of path.entries()) {
    const fresh = typeof path[i + 1] === 'number' ? [] : new Dict();
    const key = toBytes(`${step}`);
    if (Array.isArray(container)) container[Number(step)] ??= fresh;
    else if (!container.has(key)) container.set(key, fresh);
    const next: unknown = Array.isArray(container) ? container[Number(step)] : container.get(key);
    container = next as Dict | List;
  }
  return container as Dict;
}

function fill(table: Dict, pairs: AST.TOMLKeyValue[]): Dict {
  for (const { key, value } of pairs) {
    const names = key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
    tableAt(table, names.slice(0, -1)).set(toBytes(names[names.length - 1]), valueOfNode(value));
  }
  return table;
}

function valueOfNode(node: AST.TOMLContentNode): Value {
  if (node.type === 'TOMLArray') return node.elements.map(valueOfNode);
  if (node.type === 'TOMLInlineTable') return fill(new Dict(), node.body);
  if (node.kind === 'string') return toBytes(node.value);
  if (node.kind === 'integer') return intOf(node.bigint);
  if (node.kind === 'float') return new Float(node.value);
  return node.kind === 'boolean' ? node.value : node.datetime;
}

function parseDocument(text: string): AST.TOMLTopLevelTable {
  try {
    return parseTOML(text, { tomlVersion: '1.0' }).body[0];
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const message = `TOML: ${toBytes(error.message)} at line ${error.lineNumber}`;
    throw badData(message, dictOf([['line', error.lineNumber]]));
  }
}

export function fromToml(text: string): Dict {
  if (/\r(?!\n)/.test(text))
    throw badData('TOML: a line must end in LF or CRLF, and not in a bare CR');
  const root = new Dict();
  for (const node of parseDocument(documentText(text, 'TOML')).body) {
    if (node.type === 'TOMLKeyValue') fill(root, [node]);
    else fill(tableAt(root, node.resolvedKey), node.body);
  }
  return root;
}

type Table = Map<string, Plain>;

function spellText(text: string): string {
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f');
}

function spellKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : spellText(key);
}

function spellPair(path: string[], [key, value]: [string, Plain]): string {
  return `${spellKey(key)} = ${spellValue([...path, spellKey(key)], value)}`;
}

function spellValue(path: string[], value: Plain): string {
  if (value === null) throw badData(`TOML has no null, which ${toBytes(path.join('.'))} holds`);
  if (typeof value === 'string') return spellText(value);
  if (Array.isArray(value)) return `[${value.map((item) => spellValue(path, item)).join(', ')}]`;
  if (value instanceof Map) return `{${[...value].map((it) => spellPair(path, it)).join(', ')}}`;
  if (typeof value !== 'number') return `${value}`;
  if (Number.isFinite(value)) return formatFloat(value);
  return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
}

/** Gives the tables that a value is written as, or none if it stands on its key's line. */
function tablesIn(value: Plain): Table[] {
  const items = Array.isArray(value) ? value : [value];
  return items.every((item) => item instanceof Map) ? items : [];
}

function sections(heading: string, path: string[], table: Table): string[] {
  const pairs = [...table].filter(([, value]) => tablesIn(value).length === 0);
  const own = heading + pairs.map((pair) => `${spellPair(path, pair)}\n`).join('');
  const nested = [...table].flatMap(([key, value]) => {
    const inner = [...path, spellKey(key)];
    const name = Array.isArray(value) ? `[${inner.join('.')}]` : inner.join('.');
    return tablesIn(value).flatMap((item) => sections(`[${name}]\n`, inner, item));
  });
  return own === '' ? nested : [own, ...nested];
}

export function toToml(dict: Dict): string {
  return toBytes(sections('', [], toPlain(dict, 'TOML') as Table).join('\n'));
}
