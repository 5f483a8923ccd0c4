import { ParseError } from '../../../lang/parse/error.ts';
import { parseSubscript } from '../../../lang/parse/fragments.ts';
import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { Source } from '../../../lang/text/source.ts';
import { Mode } from '../../expand/piece.ts';
import { lazily } from '../../state/flow.ts';
import type { Subscript } from '../../state/variables.ts';
import { ArithmeticError, widen, Reach } from '../../value/errors.ts';
import type { Int } from '../../value/int.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { compileParts } from '../words/pieces.ts';
import { compileArith, evaluateArithmetic } from './arith.ts';

/** In arithmetic, single quotes are a mistake and not quotes. */
export function indexParts(c: Compiler, { parts }: Word): WordPart[] {
  const isPlain = (part: WordPart): boolean =>
    part.kind !== 'single-quoted' || c.source.text[part.start] !== "'";
  return parts.map((part) =>
    isPlain(part)
      ? part
      : { kind: 'literal', start: part.start, end: part.end, text: c.source.slice(part) },
  );
}

/** bash abandons more for a faulty subscript than for other arithmetic. */
export function asIndex(compute: () => Int): Int {
  try {
    return compute();
  } catch (error) {
    throw error instanceof ArithmeticError ? widen(error, Reach.ScriptLine) : error;
  }
}

export function compileSubscript(c: Compiler, word: Word): Subscript {
  const index = lazily(() => compileArith(c, indexParts(c, word)));
  return {
    key: lazily(() => compileParts(c, word.parts, Mode.Literal).text),
    index: () => asIndex(index),
  };
}

/** A subscript that has been expanded already. */
export function literalSubscript(shell: Shell, text: string): Subscript {
  return { key: () => text, index: () => asIndex(() => evaluateArithmetic(shell, text)) };
}

export function parseSubscriptText(shell: Shell, text: string): { word: Word; compiler: Compiler } {
  const source = new Source('(subscript)', text);
  const compiler = shell.compilerFor(source, shell.vars.scope, true);
  return { word: parseSubscript(source, shell), compiler };
}

/** A subscript that is met at run time, and has yet to be expanded. */
export function subscriptFromText(shell: Shell, text: string): Subscript {
  if (!/[$`'"\\]/.test(text)) return literalSubscript(shell, text);
  const compiled = (): Subscript => {
    const cache = shell.caches.subscripts.in(shell.vars.scope);
    const known = cache.get(text);
    if (known !== undefined) return known;
    try {
      const { word, compiler } = parseSubscriptText(shell, text);
      return cache.keep(text, compileSubscript(compiler, word));
    } catch (error) {
      // An unmatched quote is part of the key.
      if (!(error instanceof ParseError)) throw error;
      return literalSubscript(shell, text);
    }
  };
  return {
    key: () => (shell.options.assoc_expand_once ? text : compiled().key()),
    index: () => compiled().index(),
  };
}
