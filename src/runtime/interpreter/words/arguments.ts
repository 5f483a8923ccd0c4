/** The words of a simple command. After `declare` and its like, assignments are not split. */

import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { singleQuote } from '../../../lang/text/quote.ts';
import { Mode, type Text } from '../../expand/piece.ts';
import { Tildes } from '../../expand/tilde-prefixes.ts';
import { Attr } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import type { Builtin } from '../callees.ts';
import { compileArrayLiteral } from '../commands/assignments.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { compileParts } from './pieces.ts';
import {
  addFields,
  compileFieldWord,
  compileWord,
  type FieldWord,
  joinFieldWords,
  mayHaveBraces,
  plainText,
} from './words.ts';

function builtinNamedBy({ commands }: Shell, words: readonly Word[]): Builtin | null {
  return words.length === 0 ? null : commands.builtin(plainText(words[0]) ?? '');
}

export function isDeclaration(shell: Shell, words: readonly Word[]): boolean {
  return Boolean(builtinNamedBy(shell, words)?.declaresArray);
}

export function spellsElementOf({ current }: Shell, name: string): boolean {
  const site: Partial<CommandSite> | null = current.site;
  const words = site?.node?.kind === 'simple' ? site.node.words : [];
  return words.some(
    ({ parts }) => parts[0]?.kind === 'literal' && parts[0].text.startsWith(`${name}[`),
  );
}

function unsplit(c: Compiler, parts: readonly WordPart[]): Text {
  c.inDeclaration = true;
  c.inValue = true;
  const { text } = compileParts(c, parts, Mode.Literal, Tildes.Assignment);
  c.inValue = false;
  c.inDeclaration = false;
  return text;
}

/** `declaring` is the name of the command, if that is `declare` or its like. */
function compileArgument(c: Compiler, word: Word, declaring: string | null): FieldWord {
  const final = word.parts.length === 0 ? null : word.parts[word.parts.length - 1];
  if (final?.kind === 'array') {
    const head = unsplit(c, word.parts.slice(0, -1));
    const declareArray = c.shell.commands.builtin(declaring ?? '')?.declaresArray;
    if (declaring === null || !declareArray) {
      // `eval a=(1 2)` and `let a=(1+2)` get the text.
      const text = final.items.map((item) => c.source.slice(item)).join(' ');
      return { single: () => `${head()}(${text})`, expand: null };
    }
    // The array is assigned as its word is expanded, so `local a=(x y) n=${#a[@]}` counts two.
    const items = compileArrayLiteral(c, final);
    const expand = (fields: string[]): void => {
      fields.push(declareArray(c.shell, declaring, fields, head(), items));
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

/**
 * In `unset map["$key"]` the brackets are not quoted, so bash does not expand the key again. The
 * builtin gets such a key in quotes.
 */
function compileElementName(c: Compiler, word: Word): FieldWord {
  const [first, last] = [word.parts[0], word.parts[word.parts.length - 1]];
  const name = first.kind === 'literal' ? /^(\w+)\[/.exec(first.text)?.[1] : undefined;
  const plain = compileFieldWord(c, word);
  if (name === undefined || first === last || last.kind !== 'literal' || !last.text.endsWith(']'))
    return plain;
  const { vars, options } = c.shell;
  const { text } = compileWord(c, word);
  const expand = (fields: string[]): void => {
    if ((vars.resolve(vars.find(name)).flags & Attr.Assoc) === 0) return addFields(plain, fields);
    const key = text().slice(name.length + 1, -1);
    const isSafe = options.assoc_expand_once || !/[$`'"\\]/.test(key);
    fields.push(`${name}[${isSafe ? key : singleQuote(key)}]`);
  };
  return { single: null, expand };
}

/** Compiles the words from index `first` on. */
export function compileArguments(
  c: Compiler,
  words: readonly Word[],
  first: number,
): () => string[] {
  if (builtinNamedBy(c.shell, words)?.takesElementNames === true)
    return joinFieldWords(words.slice(first).map((word) => compileElementName(c, word)));
  const isPrefix =
    builtinNamedBy(c.shell, words)?.runsOperand === true &&
    words.some((word) => word.parts.at(-1)?.kind === 'array');
  const compileAs = (command: readonly Word[]): (() => string[]) => {
    const declaring = isDeclaration(c.shell, command) ? plainText(command[0]) : null;
    return joinFieldWords(words.slice(first).map((word) => compileArgument(c, word, declaring)));
  };
  const usual = compileAs(isPrefix ? words.slice(1) : words);
  const name = words.findIndex((word) => plainText(word) !== 'command');
  if (name <= 0 || !isDeclaration(c.shell, words.slice(name))) return usual;
  // In POSIX mode, which can begin after this is compiled, `command export` is still a declaration.
  const declaration = compileAs(words.slice(name));
  return () => (c.shell.options.posix ? declaration() : usual());
}
