import defer * as brackets from './bracket.ts';
import type { CharOptions } from './char-set.ts';
import { CharSet, lengthAt, pointAt } from './char-set.ts';

export interface GlobOptions extends CharOptions {
  extglob: boolean;
}

export type GlobNode =
  | { kind: 'text'; text: string }
  | { kind: 'set'; set: CharSet }
  | { kind: 'star' }
  | { kind: 'group'; op: string; branches: GlobNode[][] };

const MAX_GROUP_DEPTH = 1000;

export const anyChar = new CharSet(() => true);

export function setsOfText(text: string, { ignoreCase, utf8 }: CharOptions): CharSet[] {
  const sets: CharSet[] = [];
  for (let at = 0; at < text.length; at += lengthAt(text, at, utf8)) {
    sets.push(CharSet.of(pointAt(text, at, utf8), ignoreCase));
  }
  return sets;
}

/** Splits the group that opens at `open` into its branches; null if it is never closed. */
function splitGroup(
  pattern: string,
  open: number,
  options: GlobOptions,
): { branches: string[]; end: number } | null {
  const branches: string[] = [];
  let start = open + 1;
  for (let at = start, depth = 0; at < pattern.length; at++) {
    const char = pattern[at];
    if (char === '\\') at++;
    else if (char === '[') {
      // A bracket that is never closed swallows the group's parenthesis.
      at = (brackets.parseBracket(pattern, at, 'glob', options)?.end ?? pattern.length) - 1;
    } else if (char === '(') {
      if (++depth > MAX_GROUP_DEPTH) throw new RangeError('a pattern is nested too deeply');
    } else if (char === ')' && depth > 0) depth--;
    else if (depth === 0 && (char === '|' || char === ')')) {
      branches.push(pattern.slice(start, at));
      start = at + 1;
      if (char === ')') return { branches, end: start };
    }
  }
  return null;
}

/** Whatever is malformed stands for itself. */
export function parseGlob(pattern: string, options: GlobOptions): GlobNode[] {
  const nodes: GlobNode[] = [];
  let text = '';
  const push = (node: GlobNode): void => {
    if (text) nodes.push({ kind: 'text', text });
    text = '';
    if (node.kind !== 'star' || nodes.at(-1)?.kind !== 'star') nodes.push(node);
  };
  for (let at = 0; at < pattern.length;) {
    const char = pattern[at++];
    const opens = options.extglob && pattern[at] === '(' && '?*+@!'.includes(char);
    const group = opens ? splitGroup(pattern, at, options) : null;
    const bracket = char === '[' ? brackets.parseBracket(pattern, at - 1, 'glob', options) : null;
    if (group) {
      const branches = group.branches.map((branch) => parseGlob(branch, options));
      push({ kind: 'group', op: char, branches });
      at = group.end;
    } else if (opens) {
      // After a group that is never closed, all the rest is text.
      text += pattern.slice(at - 1).replace(/\\([^])/g, '$1');
      at = pattern.length;
    } else if (bracket) {
      push({ kind: 'set', set: bracket.set });
      at = bracket.end;
    } else if (char === '*') push({ kind: 'star' });
    else if (char === '?') push({ kind: 'set', set: anyChar });
    else text += char === '\\' && at < pattern.length ? pattern[at++] : char;
  }
  if (text) nodes.push({ kind: 'text', text });
  return nodes;
}
