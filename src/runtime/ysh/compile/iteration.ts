/** What a `for` loop steps through. */

import { KeyTable } from '../../../lang/data/key-table.ts';
import type { Name } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { spliced } from '../../value/convert.ts';
import { Range, Stdin } from '../../value/entities.ts';
import { locate } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, type List, typeName, type Value } from '../../value/value.ts';
import { fatal } from '../core/errors.ts';
import { Frame } from '../core/frame.ts';
import type { Ysh } from '../core/interpreter.ts';
import { refuseIfPure } from '../core/purity.ts';
import { LineReader, nextLine, readChunk } from '../streams/lines.ts';
import type { Unit } from './unit.ts';

/** One class for every kind of loop, so that the code that drives it sees one shape. */
export class Cursor {
  /** How many items have been given, less one. */
  index = -1;
  item: Value = null;
  /** The values of a Dict, whose keys are the items, if the loop has a name for them. */
  values: List | null = null;
  private items: List | null = null;
  /** Set while `items` holds only the first. */
  private allItems: (() => List) | null = null;
  private lines: (() => string | null) | null = null;
  private lower = 0;
  private count = 0;

  static overList(items: List): Cursor {
    const cursor = new Cursor();
    cursor.items = items;
    return cursor;
  }

  static over(ysh: Ysh, iterable: Value, names: number, site: Site): Cursor {
    if (iterable instanceof Dict) return Cursor.overDict(iterable, names);
    const cursor = new Cursor();
    if (Array.isArray(iterable)) cursor.items = iterable;
    else if (iterable instanceof Stdin) cursor.lines = stdinLines(ysh.shell);
    else if (iterable instanceof Range) {
      cursor.lower = iterable.lower;
      cursor.count = iterable.upper - iterable.lower;
    } else {
      const hint = typeof iterable === 'string' ? 'make a List with split() or runes()' : undefined;
      throw wrongType('what a loop steps through', 'a List, Dict or Range', iterable, site, hint);
    }
    if (names < 3) return cursor;
    throw locate(fatal(`a loop over a ${typeName(iterable)} takes at most two names`, 2), site);
  }

  /** The loop sees the Dict as it was at the start, and a List as it is at each turn. */
  private static overDict(dict: Dict, names: number): Cursor {
    const { map } = dict;
    if (names === 1 && map instanceof KeyTable && map.size > 0) {
      const { key, all } = map.oldestKey();
      const cursor = Cursor.overList([key]);
      cursor.allItems = all;
      return cursor;
    }
    // A Shape never changes, and nor does a Cursor change its items.
    const cursor = Cursor.overList(map === null ? (dict.shape.keys as string[]) : dict.keys());
    if (names > 1) cursor.values = dict.values();
    return cursor;
  }

  advance(): boolean {
    const index = ++this.index;
    if (this.items !== null) {
      if (index >= this.items.length && !this.findsMore()) return false;
      this.item = this.items[index];
      return true;
    }
    if (this.lines !== null) {
      this.item = this.lines();
      return this.item !== null;
    }
    this.item = this.lower + index;
    return index < this.count;
  }

  private findsMore(): boolean {
    if (this.allItems === null) return false;
    this.items = this.allItems();
    this.allItems = null;
    return this.index < this.items.length;
  }

  /** The value of a name, counted from the last one: `for index, key, value in (dict)`. */
  fromLast(position: number): Value {
    if (this.values === null) return position === 0 ? this.item : this.index;
    return position === 0 ? this.values[this.index] : position === 1 ? this.item : this.index;
  }
}

/** `for key in @dict` is the older spelling of `for key in (dict)`. */
export function splicedOrKeys(value: Value, site: Site): string[] {
  return value instanceof Dict ? value.keys() : spliced(value, site);
}

/** Makes the frame of each turn, in which the names stand for the cursor's item. */
export function turnFrames(inner: Unit, names: Name[]): (cursor: Cursor) => Frame {
  const variables = names.map(({ name }) => inner.variable(name));
  const count = variables.length;
  return (cursor) => {
    const parent = inner.ysh.frame;
    const frame = new Frame(inner.localScope, parent, parent, parent?.base ?? 0);
    for (let i = 0; i < count; i++) frame.define(variables[i], cursor.fromLast(count - 1 - i));
    return frame;
  };
}

/** What a loop read from a pipe but did not use waits here for the next loop over that pipe. */
const streamsOf = perShell(() => new Map<string, LineReader>());

/** A file is left just after the last line given. A pipe is read ahead, for speed. */
function stdinLines(shell: Shell): () => string | null {
  refuseIfPure(shell, 'Reads of stdin');
  shell.separate();
  const stat = sys.fstat(0);
  if (typeof stat === 'number' || (stat.mode & FileType.Mask) === Number(FileType.Regular)) {
    return () => shell.input.bufferedLine(0) ?? nextLine(shell);
  }
  const key = `${sys.getpid()} ${stat.device} ${stat.inode}`;
  const streams = streamsOf(shell);
  const reader = streams.get(key) ?? new LineReader(() => readChunk(shell));
  streams.set(key, reader);
  return () => {
    const line = reader.next();
    if (line === null) streams.delete(key);
    return line;
  };
}
