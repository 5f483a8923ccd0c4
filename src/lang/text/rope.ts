const anything = /^/;

/**
 * A string made by `+` is a tree of its pieces, many times its own size, until someone reads from
 * it. The optimiser would drop any simpler way of reading.
 */
export function flattened(text: string): string {
  anything.test(text);
  return text;
}
