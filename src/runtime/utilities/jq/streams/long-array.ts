/**
 * A filter such as `.items[] | …` sees one item at a time. If it looks at nothing else, a long array
 * need never be built: its text is only checked, and each item is decoded when its turn comes.
 */

import type { Data } from '../../../../lang/data/data.ts';
import { JsonDecoder } from '../../../../lang/data/json-decoder.ts';
import { afterValue, GAVE_UP } from '../../../../lang/data/json-skipper.ts';
import { pruned, readList } from '../../../../lang/data/long-json.ts';
import { constantOf } from '../compile/analysis.ts';
import type { Node } from '../syntax/tree.ts';
import { itemsOf } from '../values/access.ts';
import type { Json } from '../values/value.ts';

class LongArray {
  constructor(
    private readonly text: string,
    private readonly starts: number[],
  ) {}

  *items(): Generator<Json> {
    const decoder = new JsonDecoder(this.text, false, 'jq');
    for (const start of this.starts) {
      decoder.at = start;
      yield decoder.value() as Json;
    }
  }
}

function skipItem(decoder: JsonDecoder): number {
  decoder.hasMore();
  const { text, at } = decoder;
  // What follows a number or a word might be a part of it.
  const end = '[{"'.includes(text.charAt(at)) ? afterValue(text, at) : GAVE_UP;
  if (end === GAVE_UP) decoder.value(1);
  else decoder.at = end;
  return at;
}

function readArray(decoder: JsonDecoder): Data<LongArray> {
  const { at } = decoder;
  const starts = readList(decoder, () => skipItem(decoder));
  if (starts !== undefined) return new LongArray(decoder.text, starts);
  decoder.at = at;
  return decoder.value();
}

/** Reads a document for a filter that `withLongArray` has rewritten. */
export function readAlong(decoder: JsonDecoder, path: readonly string[]): Data<LongArray> {
  return pruned(decoder, path, readArray);
}

function itemsOfAny(value: Json | LongArray): Iterable<Json> {
  return value instanceof LongArray ? value.items() : itemsOf(value);
}

/** The names in a filter such as `.a.b`, or null for any other kind. */
function namesOf(node: Node): string[] | null {
  if (node.kind === 'identity') return [];
  if (node.kind !== 'index' || node.key.kind !== 'literal' || typeof node.key.value !== 'string')
    return null;
  const names = namesOf(node.target);
  return names && [...names, node.key.value];
}

export interface Rewritten {
  node: Node;
  /** Where the array is in a document. */
  path: string[];
}

/** Null unless all that the filter does with its input is to iterate over one part of it. */
export function withLongArray(node: Node): Rewritten | null {
  const within = (
    part: Node,
    rebuild: (part: Node) => Node,
    before: string[] = [],
  ): Rewritten | null => {
    const found = withLongArray(part);
    return found && { node: rebuild(found.node), path: [...before, ...found.path] };
  };
  switch (node.kind) {
    case 'iterate': {
      const path = node.isOptional ? null : namesOf(node.target);
      if (path === null) return within(node.target, (target) => ({ ...node, target }));
      return {
        node: {
          kind: 'pipe',
          left: node.target,
          right: { kind: 'stream', run: itemsOfAny, args: [], site: node.site },
        },
        path,
      };
    }
    case 'index':
      return node.key.kind === 'literal'
        ? within(node.target, (target) => ({ ...node, target }))
        : null;
    case 'pipe': {
      const names = namesOf(node.left);
      return names === null
        ? within(node.left, (left) => ({ ...node, left }))
        : within(node.right, (right) => ({ ...node, right }), names);
    }
    case 'array':
    case 'define':
    case 'label':
      return within(node.body, (body) => ({ ...node, body }));
    case 'fold':
      if (constantOf(node.start) === undefined) return null;
      return within(node.each.source, (source) => ({ ...node, each: { ...node.each, source } }));
    default:
      return null;
  }
}
