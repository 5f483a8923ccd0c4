/**
 * Two ways to read a long JSON document without keeping all its values, which would cost the
 * collector more than it costs to parse them. Both still check all of the text.
 */

import type { Data } from './data.ts';
import { OrderedDict } from './dict.ts';
import type { JsonDecoder } from './json-decoder.ts';
import type { Encoded, JsonEncoder } from './json-encoder.ts';

/** Keys and positions; a negative one counts from the end. */
export type JsonPath = readonly (string | number)[];

/** Reads the item after `count` others. One in a list has no key. */
type ItemReader<T> = (key: string | null, count: number) => Data<T>;

function accept(decoder: JsonDecoder, char: string): boolean {
  if (!decoder.hasMore() || decoder.text[decoder.at] !== char) return false;
  decoder.at++;
  return true;
}

function readDict<T>(decoder: JsonDecoder, item: ItemReader<T>): Data<T> | undefined {
  const dict = new OrderedDict<Data<T>>();
  do {
    const key = decoder.hasMore() && decoder.text[decoder.at] === '"' ? decoder.value() : null;
    if (typeof key !== 'string' || !accept(decoder, ':')) return undefined;
    dict.set(key, item(key, dict.size));
  } while (accept(decoder, ','));
  return accept(decoder, '}') ? dict : undefined;
}

/** Undefined if no well-formed list starts here. */
export function readList<T>(
  decoder: JsonDecoder,
  item: (key: null, count: number) => T,
): T[] | undefined {
  const items: T[] = [];
  if (!accept(decoder, '[')) return undefined;
  if (accept(decoder, ']')) return items;
  do items.push(item(null, items.length));
  while (accept(decoder, ','));
  return accept(decoder, ']') ? items : undefined;
}

/** At anything unexpected it reads the value the usual way, which also explains any error. */
function readItems<T>(decoder: JsonDecoder, item: ItemReader<T>): Data<T> {
  const { at } = decoder;
  const value = accept(decoder, '{') ? readDict(decoder, item) : readList(decoder, item);
  if (value !== undefined) return value;
  decoder.at = at;
  return decoder.value();
}

/** Gives the value with null in place of all that lies beside the path. `readEnd` reads what the path leads to. */
export function pruned<T = never>(
  decoder: JsonDecoder,
  path: JsonPath,
  readEnd: (decoder: JsonDecoder) => Data<T> = () => decoder.value(),
): Data<T> {
  if (path.length === 0) return readEnd(decoder);
  const [wanted, ...rest] = path;
  const fromEnd = typeof wanted === 'number' && wanted < 0 ? -wanted : 0;
  const latest: Data[] = [];
  const value = readItems<T>(decoder, (key, count) => {
    if ((key ?? count) === wanted) return pruned(decoder, rest, readEnd);
    const item = decoder.value();
    if (fromEnd > 0) latest[count % fromEnd] = item;
    return null;
  });
  if (fromEnd > 0 && Array.isArray(value) && value.length >= fromEnd) {
    value[value.length - fromEnd] = latest[value.length % fromEnd];
  }
  return value;
}

/** The bulk of a document is one long container, near its top and among the first items there. */
const NEAR = 4;

/** Gives the value with most of its parts already written, for that encoder to put together. */
export function rewritten(decoder: JsonDecoder, encoder: JsonEncoder, depth = 0): Data<Encoded> {
  return readItems<Encoded>(decoder, (_, count) =>
    depth < NEAR && count < NEAR
      ? rewritten(decoder, encoder, depth + 1)
      : encoder.encodePart(decoder.value(), depth + 1),
  );
}
