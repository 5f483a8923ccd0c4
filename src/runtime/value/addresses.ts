/** An object's number stands in for its address, and so belongs to the process and not to a shell. */

const ids = new WeakMap<object, number>();

const lastId = { value: 0 };

/** A number that no other live value has. */
export function idOf(value: object): number {
  let id = ids.get(value);
  if (id === undefined) ids.set(value, (id = ++lastId.value));
  return id;
}

export function addressOf(value: object): string {
  return `0x${idOf(value).toString(16).padStart(4, '0')}`;
}
