/** An empty list with room for four items. After its first push, `[]` has room for seventeen. */
export function shortList<T>(): T[] {
  return new Array<T>();
}
