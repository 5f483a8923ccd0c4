import defer * as braces from '../../../lang/pattern/braces.ts';
import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { FieldSink, mayBePattern } from '../../expand/fields.ts';
import { Mode, type Piece, type Text } from '../../expand/piece.ts';
import { type Escape, TextSink } from '../../expand/sink.ts';
import { hasTilde, Tildes } from '../../expand/tilde-prefixes.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import { compileParts } from './pieces.ts';

/** A compiled word of a command: either always one field, or code that adds its fields. */
export type FieldWord = { single: Text; expand: null } | { single: null; expand: Expand };
type Expand = (fields: string[]) => void;

/** A word where there is no splitting and no pathname expansion, such as the subject of `case`. */
export function compileWord(c: Compiler, word: Word): Piece {
  return compileParts(c, word.parts, Mode.Literal, Tildes.Start);
}

/** The right side of an assignment. */
export function compileValue(c: Compiler, word: Word): Piece {
  c.inValue = true;
  const piece = compileParts(c, word.parts, Mode.Literal, Tildes.Value);
  c.inValue = false;
  return piece;
}

/** The piece's text, with `escape` applied to whatever was quoted. */
export function escapedText(c: Compiler, piece: Piece, escape: Escape): Text {
  const { text } = piece;
  if (piece.emit === null && piece.mode !== Mode.Quoted) return text;
  const escaped = (): string => {
    const sink = new TextSink(c.shell, escape);
    piece.sendTo(sink);
    return sink.text;
  };
  let constant: string | undefined;
  return piece.constant === null
    ? escaped
    : () => {
        constant ??= escaped();
        return constant;
      };
}

/** The text of a word that has no quotes and no expansions. */
export function plainText(word: Word): string | null {
  const [only] = word.parts;
  return word.parts.length === 1 && only.kind === 'literal' ? only.text : null;
}

/** Gives the text of a word that has no expansions and no patterns. */
export function constantIn(c: Compiler, word: Word): string | null {
  const isText = word.parts.every((part) => part.kind !== 'literal' || !/[*?[{~(]/.test(part.text));
  return isText ? compileWord(c, word).constant : null;
}

export function isOneField(piece: Piece): boolean {
  if (piece.members !== null) return piece.members.every(isOneField);
  if (piece.emit !== null || piece.mode === Mode.Expanded) return false;
  return (
    piece.mode === Mode.Quoted || piece.constant === '[' || !mayBePattern(piece.constant ?? '*')
  );
}

export function mayHaveBraces(parts: readonly WordPart[]): boolean {
  return parts.some((part) => part.kind === 'literal' && part.text.includes('{'));
}

function fieldsOfPiece(c: Compiler, piece: Piece): FieldWord {
  // A lone `[` is no pattern, but with other pieces it may become one.
  const opensBracket = piece.members?.some((member) => member.constant === '[') === true;
  if (isOneField(piece) && !opensBracket) return { single: piece.text, expand: null };
  const expand: Expand = (fields) => {
    const sink = new FieldSink(c.shell, fields);
    piece.sendTo(sink);
    sink.endWord();
  };
  return { single: null, expand };
}

export function addFields(word: FieldWord, fields: string[]): void {
  if (word.single !== null) fields.push(word.single());
  else word.expand(fields);
}

function compileBraces(c: Compiler, word: Word): Expand | null {
  let words: (FieldWord | string)[];
  try {
    const text = plainText(word);
    const texts = text === null || /[~*?[(]/.test(text) ? null : braces.expandBraceText(text);
    const compileOne = (parts: WordPart[]): FieldWord =>
      fieldsOfPiece(c, compileParts(c, parts, Mode.Literal, Tildes.Start));
    const expanded = texts ?? braces.expandBraces(word.parts)?.map(compileOne);
    if (expanded === undefined) return null;
    words = expanded;
  } catch (error) {
    if (!(error instanceof braces.BraceLimitError)) throw error;
    throw new ShellError(error.message, { site: c.siteOf(word) });
  }
  return (fields) => {
    for (const item of words) {
      if (typeof item !== 'string') addFields(item, fields);
      // A range of letters may pass the backslash, which quote removal then takes away.
      else if (item !== '') fields.push(item.includes('\\') ? item.replace('\\', '') : item);
    }
  };
}

/** `x"$@"`: whether the text belongs to one item or to each is not plain to see. */
function joinsList({ parts }: Word): boolean {
  const inner = parts.flatMap((part) => (part.kind === 'double-quoted' ? part.parts : [part]));
  return (
    inner.length > 1 &&
    inner.some(
      (part) =>
        part.kind === 'param' &&
        part.prefix !== '#' &&
        (part.name === '@' || part.subscript === '@'),
    )
  );
}

/** An item of an array literal is never taken for an assignment, whatever it looks like. */
export function compileFieldWord(c: Compiler, word: Word, mayAssign: boolean = true): FieldWord {
  const text = plainText(word);
  const isConstant = text !== null && text !== '' && !mayExpand.test(text);
  return isConstant ? constantField(text) : compileExpanding(c, word, mayAssign);
}

const mayExpand = /[*?[({~\\]/;

function constantField(text: string): FieldWord {
  return { single: () => text, expand: null };
}

function compileExpanding(c: Compiler, word: Word, mayAssign: boolean): FieldWord {
  const { options } = c.shell;
  if (options.strict_array && options.simple_word_eval && joinsList(word)) {
    const details = { site: c.siteOf(word), reach: Reach.Shell };
    const single = (): never => {
      throw new ShellError('strict_array: an array must be a whole word', details);
    };
    return { single, expand: null };
  }
  const assigns =
    mayAssign && hasTilde(word.parts) && !options.posix && asAssignment(word) !== null;
  const piece = compileParts(
    c,
    word.parts,
    Mode.Literal,
    assigns ? Tildes.Assignment : Tildes.Start,
  );
  const unbraced = fieldsOfPiece(c, piece);
  if (!mayHaveBraces(word.parts) || plainText(word) === '{}') return unbraced;
  let braced: Expand | null | undefined;
  const expand: Expand = (fields) => {
    if (options.braceexpand && braced === undefined) braced = compileBraces(c, word);
    if (options.braceexpand && braced) braced(fields);
    else addFields(unbraced, fields);
  };
  return { single: null, expand };
}

export function joinFieldWords(words: readonly FieldWord[]): () => string[] {
  return () => {
    const fields: string[] = [];
    for (let i = 0; i < words.length; i++) addFields(words[i], fields);
    return fields;
  };
}

/** The words of a command or of a `for` loop, through every expansion. */
export function compileFields(c: Compiler, words: readonly Word[]): () => string[] {
  return joinFieldWords(words.map((word) => compileFieldWord(c, word)));
}
