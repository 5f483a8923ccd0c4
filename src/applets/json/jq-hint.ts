/** Notices an expression that was written for jq. */

import { prelude } from '../../runtime/utilities/jq/library/prelude.ts';

const notation =
  /\/\/|[|+*/%-]=|\\\(|\.\.|[\w\])]\?|@[a-z]|\bas \$|\{\s*\w+\s*[,}]|\b(?:then|reduce|foreach|def|try)\b|[+-]\s*[[{]/;

/** The commonest builtins of jq that are not in its prelude, and that YSH lacks or calls in another way. */
const natives =
  /^(?:add|ascii_\w+case|contains|empty|env|flatten|floor|fromjson|has|inputs?|join|keys_unsorted|[lr]trimstr|not|reverse|sort|(?:starts|ends)with|(?:to|from)_entries|to(?:json|number|string)|unique)$/;

/** The applet has these too. */
const common = ['abs', 'all', 'any', 'map', 'repeat', 'select', 'values'];

export function looksLikeJq(expression: string): boolean {
  const names = expression.match(/(?<![.\w$'"])[a-zA-Z_]\w*(?!\w|\s*:)/g) ?? [];
  const defined = [...prelude.keys()].map((signature) => signature.split('/')[0]);
  return (
    notation.test(expression) ||
    names.some((name) => natives.test(name) || (defined.includes(name) && !common.includes(name)))
  );
}

export const jqHint =
  "  hint: this looks like jq's language, but json takes YSH; use `oils-for-unix jq`\n";
