import type { Script } from '../../parse/script.ts';
import type { Node } from '../../syntax/walk.ts';
import type { Arith, CommandSub } from '../../syntax/words.ts';
import type { Source } from '../../text/source.ts';
import { hasFixedTokens, tokensOf } from './arithmetic.ts';

/** A text that is equal for two scripts exactly when they differ only in layout. */
export function meaningOf(script: Script): string {
  const { source, tree, comments, errors } = script;
  const remarks = comments.map((comment) => source.slice(comment).trimEnd());
  return JSON.stringify([errors.length, remarks, essenceOf(tree, source, usesAliases(source))]);
}

/** An alias inside backquotes is looked up when they run, and inside `$( )` when it is read. */
export function usesAliases({ text }: Source): boolean {
  return /\balias\s+[\w.-]+=|\bexpand_aliases\b/.test(text);
}

/**
 * Whether `$( )` could mean something else than these backquotes. Bash parses backquotes only when
 * it runs them, by which time `extglob` may be on. What `\"` means in them depends on what is
 * around them.
 */
export function needsBackquotes(node: CommandSub, source: Source): boolean {
  return /\\"|[?*+@!]\(/.test(source.slice(node));
}

/** A copy of a piece of tree, without its positions and the spellings that make no difference. */
function essenceOf(value: unknown, source: Source, keepsBackquotes: boolean): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  const node = value as Node;
  if (node.kind === 'arith') return arithmeticEssence(node, source);
  if (node.kind === 'command-sub') {
    if (node.body instanceof Error) return source.slice(node);
    const isFree = node.open === '`' && !keepsBackquotes && !needsBackquotes(node, source);
    return [
      isFree ? '$(' : node.open,
      essenceOf(node.body, node.source ?? source, keepsBackquotes),
    ];
  }
  const fields = node.kind === 'case-arm' ? { ...node, terminator: node.terminator ?? ';;' } : node;
  return Object.entries(fields)
    .filter(([key]) => key !== 'start' && key !== 'end' && key !== 'doc')
    .map(([key, field]) => [key, essenceOf(field, source, keepsBackquotes)]);
}

function arithmeticEssence(node: Arith, source: Source): unknown {
  return (hasFixedTokens(node) ? tokensOf(source, node) : null) ?? source.slice(node).trim();
}
