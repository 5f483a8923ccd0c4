/** What flows through a path expression, such as the left side of an assignment. */

import { asPath, index, isIterable, itemsOf, tryIndex } from './access.ts';
import { excerpt, isObject, type Json, raise } from './value.ts';

/** A value, and the keys that led to it. */
export class Trail {
  constructor(
    readonly value: Json,
    private readonly parent: Trail | null = null,
    private readonly key: Json = null,
    /** Set if the value was computed and not found: this is then the last place that was found. */
    private readonly lostAt: Trail | null = null,
  ) {}

  /** Goes on with a computed value, which has a path only if it is the very one that was found. */
  become(value: Json): Trail {
    const found = this.lostAt ?? this;
    return Object.is(value, found.value) ? found : new Trail(value, null, null, found);
  }

  index(key: Json): Trail {
    this.checkAccess(key);
    return new Trail(index(this.value, key), this, key);
  }

  tryIndex(key: Json): Trail | undefined {
    this.checkAccess(key);
    const item = tryIndex(this.value, key);
    return item === undefined ? undefined : new Trail(item, this, key);
  }

  follow(path: Json): Trail {
    return asPath(path).reduce<Trail>((trail, key) => trail.index(key), this);
  }

  items(): Trail[] {
    const { value } = this;
    if (this.lostAt)
      raise(`Invalid path expression near attempt to iterate through ${excerpt(value)}`);
    const keys = isObject(value) ? value.keys() : null;
    return itemsOf(value).map((item, i) => new Trail(item, this, keys === null ? i : keys[i]));
  }

  itemsIfAny(): Trail[] {
    return isIterable(this.value) ? this.items() : [];
  }

  *descendants(): Generator<Trail> {
    const waiting: Trail[] = [this];
    for (let trail = waiting.pop(); trail !== undefined; trail = waiting.pop()) {
      yield trail;
      if (isIterable(trail.value)) for (const item of trail.items().reverse()) waiting.push(item);
    }
  }

  path(): Json[] {
    if (this.lostAt) raise(`Invalid path expression with result ${excerpt(this.value)}`);
    if (this.parent === null) return [];
    const keys = [this.key];
    for (let trail = this.parent; trail.parent !== null; trail = trail.parent) keys.push(trail.key);
    return keys.reverse();
  }

  private checkAccess(key: Json): void {
    if (this.lostAt === null) return;
    raise(
      `Invalid path expression near attempt to access element ${excerpt(key)} of ${excerpt(this.value)}`,
    );
  }
}
