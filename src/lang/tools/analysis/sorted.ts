import type { Span } from '../../text/source.ts';

/** How many items pass `isBefore`, in a list where all that do come first. */
export function partitionPoint<T>(items: readonly T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A quick test of whether an offset is in one of the spans, or at its end. */
export function coverage(spans: Span[]): (offset: number) => boolean {
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  const furthestEnds: number[] = [];
  for (const { end } of sorted) furthestEnds.push(Math.max(end, furthestEnds.at(-1) ?? end));
  return (offset) => {
    const begun = partitionPoint(sorted, ({ start }) => start <= offset);
    return begun > 0 && offset <= furthestEnds[begun - 1];
  };
}
