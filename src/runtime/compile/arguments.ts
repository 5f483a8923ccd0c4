/** The words of a simple command. After `declare` and its like, assignments are not split. */

import { asAssignment } from '../../lang/syntax/assignment.ts';
import type { Word, WordPart } from '../../lang/syntax/words.ts';
import { compileArrayLiteral, type ArrayItems } from './assignments.ts';
import type { Compiler } from './compiler.ts';
import { compileParts, Mode } from './pieces.ts';
import { Tildes } from './tildes.ts';
import {
  compileFieldWord,
  joinFieldWords,
  mayHaveBraces,
  plainText,
  type FieldWord,
} from './words.ts';

const declarations = new Set(['declare', 'typeset', 'local', 'export', 'readonly', 'alias']);

export function isDeclaration(words: readonly Word[]): boolean {
  return words.length > 0 && declarations.has(plainText(words[0]) ?? '');
}

export interface Arguments {
  readonly fields: () => string[];
  /** Array literals, by the position of their `name=` field from the end. */
  readonly arrays: Map<number, ArrayItems> | null;
}

function unsplit(c: Compiler, parts: readonly WordPart[]): FieldWord {
  c.inValue = c.inDeclaration = true;
  const { text } = compileParts(c, parts, Mode.Literal, Tildes.Assignment);
  c.inValue = c.inDeclaration = false;
  return { single: text, expand: null };
}

function compileArgument(c: Compiler, word: Word, declaring: boolean): FieldWord {
  const final = word.parts.at(-1);
  if (final?.kind === 'array') {
    // `eval a=(1 2)` and `let a=(1+2)` get the text.
    const head = unsplit(c, word.parts.slice(0, -1));
    if (declaring) return head;
    const items = final.items.map((item) => c.source.slice(item)).join(' ');
    return { single: () => `${head.single?.() ?? ''}(${items})`, expand: null };
  }
  if (!declaring || asAssignment(word) === null) return compileFieldWord(c, word);
  const hasBraces =
    mayHaveBraces(word.parts) &&
    /\{.*(,|\.\.).*\}/s.test(
      word.parts.map((part) => (part.kind === 'literal' ? part.text : '')).join(''),
    );
  return hasBraces ? compileFieldWord(c, word) : unsplit(c, word.parts);
}

/** Compiles the words from index `first` on. */
export function compileArguments(c: Compiler, words: readonly Word[], first: number): Arguments {
  const head = plainText(words[0]);
  const isPrefix =
    (head === 'command' || head === 'builtin') &&
    words.some((word) => word.parts.at(-1)?.kind === 'array');
  const skip = isPrefix || (c.shell.options.posix && head === 'command') ? 1 : 0;
  const declaring = isDeclaration(skip === 0 ? words : words.slice(skip));
  const given = words.slice(first);
  const compiled = given.map((word) => compileArgument(c, word, declaring));
  const literals = given.map((word) => {
    const final = word.parts.at(-1);
    return declaring && final?.kind === 'array' ? compileArrayLiteral(c, final) : null;
  });
  if (literals.every((literal) => literal === null))
    return { fields: joinFieldWords(compiled), arrays: null };

  const arrays = new Map<number, ArrayItems>();
  const singly = compiled.map((word) => joinFieldWords([word]));
  const fields = (): string[] => {
    const groups = singly.map((expand) => expand());
    arrays.clear();
    let fromEnd = 0;
    for (let i = groups.length - 1; i >= 0; fromEnd += groups[i--].length) {
      const literal = literals[i];
      if (literal !== null) arrays.set(fromEnd, literal);
    }
    return groups.flat();
  };
  return { fields, arrays };
}
