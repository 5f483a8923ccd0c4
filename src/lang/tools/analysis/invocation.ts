import type { Simple } from '../../syntax/commands.ts';
import type { Word, WordPart } from '../../syntax/words.ts';

function textOf(part: WordPart): string | null {
  switch (part.kind) {
    case 'literal':
    case 'escaped':
    case 'single-quoted':
      return part.text;
    case 'double-quoted':
      return constantText(part);
    default:
      return null;
  }
}

/** The value of a word that has no substitutions. Globs and tildes count as text. */
export function constantText({ parts }: { parts: WordPart[] }): string | null {
  let text = '';
  for (const part of parts) {
    const piece = textOf(part);
    if (piece === null) return null;
    text += piece;
  }
  return text;
}

/** A word's parts, with those in double quotes brought up a level. */
export function flatParts({ parts }: Word): readonly WordPart[] {
  if (parts.length === 1) return parts[0].kind === 'double-quoted' ? parts[0].parts : parts;
  return parts.flatMap((part) => (part.kind === 'double-quoted' ? part.parts : part));
}

/** A command whose name is known without running anything. */
export interface Invocation {
  node: Simple;
  name: string;
  nameWord: Word;
  args: Word[];
}

/** It looks through `command` and `builtin`. */
export function invocationOf(node: Simple): Invocation | null {
  const nameAt = (index: number): string | null =>
    index < node.words.length ? constantText(node.words[index]) : null;
  let at = 0;
  let name = nameAt(0);
  while ((name === 'command' || name === 'builtin') && /^[^-]/.test(nameAt(at + 1) ?? ''))
    name = nameAt(++at);
  if (name === null) return null;
  return { node, name, nameWord: node.words[at], args: node.words.slice(at + 1) };
}

export interface Arguments {
  /** Each flag, with its dashes, and its argument if it takes one. */
  flags: Map<string, Word | null>;
  operands: Word[];
}

/** Splits arguments as `getopt` would. `withArgument` lists the letters that take one. */
export function splitArguments(args: Word[], withArgument = ''): Arguments {
  const flags: Arguments['flags'] = new Map();
  let at = 0;
  for (; at < args.length; at++) {
    const first = args[at].parts.at(0);
    const text = constantText(args[at]) ?? (first?.kind === 'literal' ? first.text : '');
    if (text === '--') return { flags, operands: args.slice(at + 1) };
    if (!/^-./.test(text)) break;
    if (text[1] === '-') flags.set(text, null);
    for (let index = 1; text[1] !== '-' && index < text.length; index++) {
      const takesArgument = withArgument.includes(text[index]);
      const isLast = index === text.length - 1 && args[at].parts.length === 1;
      flags.set(`-${text[index]}`, takesArgument && isLast ? (args.at(++at) ?? null) : null);
      if (takesArgument) break;
    }
  }
  return { flags, operands: args.slice(at) };
}

export const declarers = new Set(['declare', 'typeset', 'local', 'export', 'readonly']);
