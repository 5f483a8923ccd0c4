/**
 * A string in V8 may be flat, a slice or a tree of pieces, and JavaScript finds out which at every
 * character. The shell's host provides these operations, which find out once
 * (runtime/os/native/texts.cc). The tools run on Node, and use the plain versions here.
 */

export const LONGEST_STAGED = 256;

interface Primitives {
  /** This is for data/key-table.ts. Node has none, and its Maps need no replacement. */
  readonly findKey?: (key: string, slots: Int32Array, codes: Int32Array, names: string[]) => number;
  /** Gives the engine's one flat copy of the text. It compares two such copies by their addresses. */
  readonly interned: (text: string) => string;
  readonly isAscii: (text: string) => boolean;
  /** Joins texts and safe integers. A short result is flat, and keeps no other text alive. */
  readonly joined: (...parts: (string | number)[]) => string;
  /** Gives the end of a text that may be in many pieces, or undefined if that takes joining them. */
  readonly lastBytes: (text: string, count: number) => string | undefined;
  /** Each of these five gives undefined unless its texts and its result are short. */
  readonly findShort: (text: string, part: string) => number | undefined;
  readonly joinShort: (items: readonly unknown[], separator: string) => string | undefined;
  readonly replaceShort: (text: string, old: string, replacement: string) => string | undefined;
  /** Gives the code points, if the text is valid UTF-8. */
  readonly runesShort: (text: string) => number[] | undefined;
  /** A negative `mostCuts` sets no limit. `wanted` has a bit for each piece, and the others are left empty. */
  readonly splitShort: (
    text: string,
    separator: string,
    mostCuts: number,
    wanted: number,
  ) => string[] | undefined;
  /** Copies a text into `staged`. False unless it is short and all bytes. */
  readonly stage: (text: string) => boolean;
  /** Gives the first bytes as a text. */
  readonly textOfBytes: (bytes: Uint8Array, length: number) => string;
  /** Does the same for `staged`, and more quickly. */
  readonly unstage: (length: number) => string;
  /** Copies a text into the bytes, and gives its end there. It gives -1 if it leaves that to the caller. */
  readonly writeText: (bytes: Uint8Array, at: number, text: string) => number;
  readonly memory: ArrayBufferLike;
}

const plain: Primitives = {
  findShort: () => undefined,
  interned: (text) => Object.keys({ [text]: true })[0],
  isAscii: (text) => !/[^\0-\x7f]/.test(text),
  joined: (...parts) => parts.join(''),
  joinShort: () => undefined,
  lastBytes: () => undefined,
  replaceShort: () => undefined,
  runesShort: () => undefined,
  splitShort: () => undefined,
  stage(text) {
    if (text.length > LONGEST_STAGED || /[^\0-\xff]/.test(text)) return false;
    for (let at = 0; at < text.length; at++) staged[at] = text.charCodeAt(at);
    return true;
  },
  textOfBytes: (bytes, length) => String.fromCharCode(...bytes.subarray(0, length)),
  unstage: (length) => plain.textOfBytes(staged, length),
  writeText: () => -1,
  memory: new ArrayBuffer(LONGEST_STAGED),
};

const primitives = (globalThis as { nativeTexts?: Primitives }).nativeTexts ?? plain;

export const { findKey, interned, isAscii, lastBytes, runesShort, stage, textOfBytes, unstage } =
  primitives;
export const { findShort, joined, joinShort, replaceShort, splitShort, writeText } = primitives;

/** This holds the text that was staged last. */
export const staged = new Uint8Array(primitives.memory);
