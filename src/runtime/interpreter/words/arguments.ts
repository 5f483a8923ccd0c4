/** The words of a simple command. After `declare` and its like, assignments are not split. */

import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import defer * as declare from '../../builtins/variables/declare.ts';
import { compileArrayLiteral } from '../commands/assignments.ts';
import type { Compiler } from '../compiler.ts';
import { compileParts, Mode, type Text } from './pieces.ts';
import { Tildes } from '../../expand/tilde-prefixes.ts';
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

function unsplit(c: Compiler, parts: readonly WordPart[]): Text {
  c.inValue = c.inDeclaration = true;
  const { text } = compileParts(c, parts, Mode.Literal, Tildes.Assignment);
  c.inValue = c.inDeclaration = false;
  return text;
}

/** `declaring` is the name of the command, if that is `declare` or its like. */
function compileArgument(c: Compiler, word: Word, declaring: string | null): FieldWord {
  const final = word.parts.at(-1);
  if (final?.kind === 'array') {
    const head = unsplit(c, word.parts.slice(0, -1));
    if (declaring === null) {
      // `eval a=(1 2)` and `let a=(1+2)` get the text.
      const text = final.items.map((item) => c.source.slice(item)).join(' ');
      return { single: () => `${head()}(${text})`, expand: null };
    }
    // The array is assigned as its word is expanded, so `local a=(x y) n=${#a[@]}` counts two.
    const items = compileArrayLiteral(c, final);
    const expand = (fields: string[]): void => {
      fields.push(declare.declareArray(c.shell, declaring, fields, head(), items));
    };
    return { single: null, expand };
  }
  if (declaring === null || asAssignment(word) === null) return compileFieldWord(c, word);
  const hasBraces =
    mayHaveBraces(word.parts) &&
    /\{.*(,|\.\.).*\}/s.test(
      word.parts.map((part) => (part.kind === 'literal' ? part.text : '')).join(''),
    );
  return hasBraces ? compileFieldWord(c, word) : { single: unsplit(c, word.parts), expand: null };
}

/** Compiles the words from index `first` on. */
export function compileArguments(
  c: Compiler,
  words: readonly Word[],
  first: number,
): () => string[] {
  const head = plainText(words[0]);
  const isPrefix =
    (head === 'command' || head === 'builtin') &&
    words.some((word) => word.parts.at(-1)?.kind === 'array');
  const command =
    isPrefix || (c.shell.options.posix && head === 'command') ? words.slice(1) : words;
  const declaring = isDeclaration(command) ? plainText(command[0]) : null;
  return joinFieldWords(words.slice(first).map((word) => compileArgument(c, word, declaring)));
}
