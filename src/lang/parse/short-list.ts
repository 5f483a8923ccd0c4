/** An empty list with room for four items. After its first push, `[]` has room for seventeen. */
export function shortList<T>(): T[] {
  return new Array<T>();
}

/** Stands for each list that is usually empty. */
export const noItems: readonly never[] = [];

/** For a list that began as `noItems`, and is still the parser's own. */
export function withItem<T>(list: readonly T[], item: T): readonly T[] {
  if (list === noItems) return [item];
  (list as T[]).push(item);
  return list;
}
