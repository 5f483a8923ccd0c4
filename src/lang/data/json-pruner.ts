/**
 * Reads a JSON value of which only one path is wanted, and has null for all that lies beside it.
 * The rest is still checked, but dies young, where keeping it would cost more than parsing it.
 */

import type { Data } from './data.ts';
import { OrderedDict } from './dict.ts';
import type { JsonDecoder } from './json-decoder.ts';

/** Keys and positions; a negative one counts from the end. */
export type JsonPath = readonly (string | number)[];

function accept(decoder: JsonDecoder, char: string): boolean {
  if (!decoder.hasMore() || decoder.text[decoder.at] !== char) return false;
  decoder.at++;
  return true;
}

function skip(decoder: JsonDecoder): null {
  decoder.value();
  return null;
}

function prunedDict(decoder: JsonDecoder, wanted: string, rest: JsonPath): Data | undefined {
  const dict = new OrderedDict<Data>();
  do {
    const key = decoder.hasMore() && decoder.text[decoder.at] === '"' ? decoder.value() : null;
    if (typeof key !== 'string' || !accept(decoder, ':')) return undefined;
    dict.set(key, key === wanted ? pruned(decoder, rest) : skip(decoder));
  } while (accept(decoder, ','));
  return accept(decoder, '}') ? dict : undefined;
}

function prunedList(decoder: JsonDecoder, wanted: number, rest: JsonPath): Data | undefined {
  const items: Data[] = [];
  if (accept(decoder, ']')) return items;
  do {
    if (wanted < 0) {
      const passed = items.push(decoder.value()) + wanted - 1;
      if (passed >= 0) items[passed] = null;
    } else items.push(items.length === wanted ? pruned(decoder, rest) : skip(decoder));
  } while (accept(decoder, ','));
  return accept(decoder, ']') ? items : undefined;
}

/** At anything unexpected it reads the whole value after all, which also explains any error. */
export function pruned(decoder: JsonDecoder, [first, ...rest]: JsonPath): Data {
  const { at } = decoder;
  let value: Data | undefined;
  if (typeof first === 'string' && accept(decoder, '{')) value = prunedDict(decoder, first, rest);
  if (typeof first === 'number' && accept(decoder, '[')) value = prunedList(decoder, first, rest);
  if (value !== undefined) return value;
  decoder.at = at;
  return decoder.value();
}
