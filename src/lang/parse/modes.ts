/** Where a word stands, which decides what ends it. */
export const enum WordMode {
  Argument,
  /** Before a command's name: `a[i + 1]=x` and `a=(…)` are single words. */
  Assignment,
  /** After `declare` and its like: `a=(…)` is a single word. */
  Declaration,
  /** After `eval`, `let` and `alias`: the same, but it is only text. */
  ArrayAsText,
  /** Inside `a=(…)`: `[a key]=x` is a single word. */
  ArrayItem,
  /** After `=~`: parentheses and `|` are text. */
  Regex,
}
