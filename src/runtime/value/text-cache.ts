const capacity = 4096;
const longestKey = 4096;

/** What was compiled from text met at run time. It starts afresh when full, so memory stays flat. */
export class TextCache<T> {
  private readonly entries = new Map<string, T>();

  get(text: string): T | undefined {
    return this.entries.get(text);
  }

  keep(text: string, value: T): T {
    if (this.entries.size >= capacity) this.entries.clear();
    if (text.length <= longestKey) this.entries.set(text, value);
    return value;
  }
}

/** Compiled code belongs to the scope whose variables it captured. */
export class ScopedCache<T> {
  private readonly caches = new WeakMap<object, TextCache<T>>();

  in(scope: object): TextCache<T> {
    let cache = this.caches.get(scope);
    if (cache === undefined) this.caches.set(scope, (cache = new TextCache()));
    return cache;
  }
}
