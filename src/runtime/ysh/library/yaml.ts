/** YAML 1.2, through the `yaml` package. */

import { type Document, isScalar, parseAllDocuments, stringify as writeYaml, visit } from 'yaml';
import { toBytes } from '../../../lang/text/utf8.ts';
import { stringify } from '../../value/convert.ts';
import { Dict, dictOf, Float, type Value } from '../../value/value.ts';
import { badData } from '../core/errors.ts';
import { documentText, intOf, toPlain } from './documents.ts';

function keyOf(key: Value): string {
  if (key instanceof Dict || Array.isArray(key))
    throw badData('YAML: a key of a Dict cannot be a list or a mapping');
  return stringify(key);
}

/** An alias becomes a copy, so that changing one part of the result leaves the others alone. */
function toValue(node: unknown, within: unknown[]): Value {
  if (typeof node === 'string') return toBytes(node);
  if (typeof node === 'bigint') return intOf(node);
  if (typeof node === 'number') return new Float(node);
  if (typeof node === 'boolean') return node;
  if (within.includes(node)) throw badData('YAML: an alias stands within its own anchor');
  const inner = (item: unknown): Value => toValue(item, [...within, node]);
  if (Array.isArray(node)) return node.map(inner);
  if (!(node instanceof Map)) return null;
  return dictOf([...node].map(([key, item]) => [keyOf(inner(key)), inner(item)]));
}

function valueOfDocument(document: Document): Value {
  const error = document.errors.at(0);
  if (error !== undefined) {
    const [summary] = error.message.split(/:?\n/);
    const line = error.linePos?.[0].line ?? null;
    throw badData(`YAML: ${toBytes(summary)}`, dictOf([['line', line]]));
  }
  visit(document, {
    Pair(_, { key }) {
      if (isScalar(key) && key.anchor === undefined) key.value = nameOf(key);
    },
  });
  let plain: unknown;
  try {
    plain = document.toJS({ mapAsMap: true, maxAliasCount: 10000 });
  } catch (thrown) {
    // The library finds a bad alias or merge only now.
    if (!(thrown instanceof Error) || thrown instanceof RangeError) throw thrown;
    throw badData(`YAML: ${toBytes(thrown.message)}`);
  }
  return toValue(plain, []);
}

/** A key is text, so one that looks like a number, such as the version `3.10`, stays as written. */
function nameOf(key: unknown): unknown {
  if (!isScalar(key)) return key;
  const { value, source } = key;
  if (typeof value === 'number' || typeof value === 'bigint') return source;
  return typeof value === 'boolean' || value === null ? `${value}` : value;
}

/** The library's own tags do not take `!!float 1`. */
const wholeFloatTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^[-+]?\d+$/,
  resolve: (text: string): number => Number(text),
};

function parse(text: string, checksKeys: boolean): ReturnType<typeof parseAllDocuments> {
  return parseAllDocuments(documentText(text, 'YAML'), {
    schema: 'core',
    merge: true,
    intAsBigInt: true,
    resolveKnownTags: false,
    logLevel: 'error',
    customTags: [wholeFloatTag],
    uniqueKeys: checksKeys && ((a, b) => nameOf(a) === nameOf(b)),
  });
}

function repeatsAKey(document: Document): boolean {
  let repeats = false;
  visit(document, {
    Map(_, { items }) {
      const keys = items.map(({ key }) => nameOf(key));
      repeats ||= new Set(keys).size < keys.length;
    },
  });
  return repeats;
}

export function fromYaml(text: string, all: boolean): Value {
  // The library's own check takes quadratic time, so it only serves to report a key that is known to repeat.
  const unchecked = parse(text, false);
  const documents = unchecked.some(repeatsAKey) ? parse(text, true) : unchecked;
  if ('empty' in documents && documents.errors.length > 0)
    throw badData(`YAML: ${toBytes(documents.errors[0].message.split(/:?\n/)[0])}`);
  const values = documents.map(valueOfDocument);
  if (all) return values;
  if (values.length <= 1) return values.at(0) ?? null;
  throw badData(`YAML: the text has ${values.length} documents; all=true gives a List of them`);
}

/** The library would write the Float 2.0 as `2`, and 1e21 in a way that YAML 1.1 takes for text. */
function spellFloat(number: number): string {
  if (Number.isNaN(number)) return '.nan';
  if (!Number.isFinite(number)) return number < 0 ? '-.inf' : '.inf';
  return Object.is(number, -0) ? '-0.0' : `${number}`.replace(/^-?\d+(?=e|$)/, '$&.0');
}

const floatTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^\.nan$/,
  identify: (value: unknown): boolean => typeof value === 'number',
  resolve: Number,
  stringify: ({ value }: { value: unknown }): string => spellFloat(Number(value)),
};

/** YAML 1.1 takes some of these for line breaks, and forbids the others. It also reserves `=`. */
const unsafeChars = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

const escapedTextTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  identify: (value: unknown): boolean =>
    typeof value === 'string' && (value === '=' || value.search(unsafeChars) >= 0),
  resolve: String,
  stringify: ({ value }: { value: unknown }): string =>
    JSON.stringify(value).replace(
      unsafeChars,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
};

export function toYaml(value: Value): string {
  const text = writeYaml(toPlain(value, 'YAML'), {
    compat: 'yaml-1.1',
    customTags: (tags) => [floatTag, escapedTextTag, ...tags],
    lineWidth: 0,
  });
  return toBytes(text);
}
