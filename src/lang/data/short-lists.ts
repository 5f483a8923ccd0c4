/**
 * The engine's `slice` and `concat` have a fixed cost that is many times that of copying a few items. The
 * shell's host has none (runtime/os/native/lists.cc), and gives arrays that all have one layout.
 */

/** Each gives undefined if it leaves the work to the engine. */
interface ShortLists {
  readonly concatShort: <T>(left: readonly T[], right: readonly T[]) => T[] | undefined;
  readonly sliceShort: <T>(items: readonly T[], start: number, end: number) => T[] | undefined;
}

const decline = (): undefined => undefined;

export const { concatShort, sliceShort } = (globalThis as { nativeLists?: ShortLists })
  .nativeLists ?? { concatShort: decline, sliceShort: decline };
