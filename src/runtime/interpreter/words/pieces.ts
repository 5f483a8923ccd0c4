/** The one expansion pipeline: the parts of a word become pieces that know how they were quoted. */

import type { DoubleQuoted, WordPart } from '../../../lang/syntax/words.ts';
import { locate, ShellError } from '../../value/errors.ts';
import type { Sink } from '../../expand/sink.ts';
import { expandTilde } from '../../expand/tilde.ts';
import { textOf, type Scalar } from '../../value/shell-array.ts';
import defer * as ysh from '../../ysh/index.ts';
import { toScalar } from '../arith/operators.ts';
import { compileArith } from '../arith/arith.ts';
import type { Compiler } from '../compiler.ts';
import { compileParam } from './params.ts';
import { compileCommandSub, compileProcessSub } from './substitutions.ts';
import { splitTildes, Tildes } from '../../expand/tilde-prefixes.ts';

export type Text = () => string;
export type Emit = (sink: Sink) => void;

/** The methods of a Sink, by what they do to text. */
export enum Mode {
  Quoted,
  Literal,
  Expanded,
}

export class Piece {
  constructor(
    readonly mode: Mode,
    /** As one string, with no splitting. */
    readonly text: Text,
    /** The same, but a number stays a number. */
    readonly scalar: () => Scalar = text,
    /** Null when the piece is simply its text, in its mode. */
    readonly emit: Emit | null = null,
    readonly constant: string | null = null,
    /** The pieces that it was joined from. */
    readonly members: readonly Piece[] | null = null,
  ) {}

  static constant(mode: Mode, text: string): Piece {
    const get = (): string => text;
    return new Piece(mode, get, get, null, text);
  }

  static emitting(text: Text, emit: Emit): Piece {
    return new Piece(Mode.Expanded, text, text, emit);
  }

  sendTo(sink: Sink): void {
    if (this.emit !== null) this.emit(sink);
    else sendText(sink, this.mode, this.text());
  }
}

export function sendText(sink: Sink, mode: Mode, text: string): void {
  if (mode === Mode.Quoted) sink.quoted(text);
  else if (mode === Mode.Literal) sink.literal(text);
  else sink.expanded(text);
}

function concatenate(texts: Text[]): Text {
  const [first, second] = texts;
  if (texts.length === 2) return () => first() + second();
  return () => {
    let joined = '';
    for (let i = 0; i < texts.length; i++) joined += texts[i]();
    return joined;
  };
}

function join(pieces: Piece[], emptyMode: Mode): Piece {
  if (pieces.length === 1) return pieces[0];
  const mode = pieces.at(0)?.mode ?? emptyMode;
  const uniform = pieces.every((piece) => piece.emit === null && piece.mode === mode);
  const isConstant = pieces.every((piece) => piece.constant !== null);
  const constant = isConstant ? pieces.map((piece) => piece.constant).join('') : null;
  const text =
    constant === null ? concatenate(pieces.map((piece) => piece.text)) : (): string => constant;
  const emit: Emit = (sink) => {
    for (let i = 0; i < pieces.length; i++) pieces[i].sendTo(sink);
  };
  return new Piece(mode, text, text, uniform ? null : emit, constant, uniform ? null : pieces);
}

/** `plain` is the mode of plain text: Literal in a word, and Expanded in an unquoted `${x:-…}`. */
export function compileParts(
  c: Compiler,
  parts: readonly WordPart[],
  plain: Mode,
  tildes: Tildes = Tildes.None,
): Piece {
  const pieces: Piece[] = [];
  for (const part of tildes === Tildes.None ? parts : splitTildes(parts, tildes)) {
    if (part.kind !== 'tilde') pieces.push(compilePart(c, part, plain));
    else pieces.push(new Piece(Mode.Quoted, () => expandTilde(c.shell, part.prefix)));
  }
  return join(pieces, plain === Mode.Quoted ? plain : Mode.Expanded);
}

function compileDoubleQuoted(c: Compiler, { parts, tag }: DoubleQuoted): Piece {
  if (tag !== null) {
    const escaped = (part: WordPart): Piece =>
      part.kind === 'literal' || part.kind === 'escaped'
        ? compilePart(c, part, Mode.Quoted)
        : new Piece(Mode.Quoted, ysh.compileEscaped(c, part, tag));
    return join(parts.map(escaped), Mode.Quoted);
  }
  const inner = compileParts(c, parts, Mode.Quoted);
  if (inner.emit === null) return inner;
  return Piece.emitting(inner.text, (sink) => {
    sink.openQuote();
    inner.sendTo(sink);
    sink.closeQuote();
  });
}

function listPiece(items: () => string[]): Piece {
  return Piece.emitting(
    () => items().join(' '),
    (sink) => sink.list(items(), true, false),
  );
}

export function failingPiece(c: Compiler, part: WordPart, problem: string): Piece {
  return new Piece(Mode.Quoted, () => {
    throw new ShellError(`${c.source.slice(part)}: ${problem}`, { site: c.siteOf(part) });
  });
}

function compilePart(c: Compiler, part: WordPart, plain: Mode): Piece {
  const mode = plain === Mode.Quoted ? plain : Mode.Expanded;
  const { shell } = c;
  switch (part.kind) {
    case 'literal':
      return Piece.constant(plain, part.text);
    case 'escaped':
    case 'single-quoted':
      return Piece.constant(Mode.Quoted, part.text);
    case 'double-quoted':
      return compileDoubleQuoted(c, part);
    case 'param':
      return compileParam(c, part, mode);
    case 'bad-substitution':
      return failingPiece(c, part, 'bad substitution');
    case 'array':
      return failingPiece(c, part, 'an array cannot stand here');
    case 'command-sub': {
      const output = compileCommandSub(c, part);
      if (part.open === '@(') return listPiece(() => ysh.splitLines(output()));
      return new Piece(mode, output);
    }
    case 'process-sub':
      return new Piece(Mode.Quoted, compileProcessSub(c, part));
    case 'arith-sub': {
      const compute = compileArith(c, part.expr.parts);
      const scalar = (): Scalar => {
        try {
          return toScalar(compute());
        } catch (error) {
          throw c.fromData ? error : locate(error, c.siteOf(part));
        }
      };
      return new Piece(mode, () => textOf(scalar()), scalar);
    }
    // YSH's values are not journalled, so a subshell must not reach them in place.
    case 'expr-sub': {
      const text = ysh.compileExprSub(c, part);
      return new Piece(Mode.Quoted, () => (shell.separate(), text()));
    }
    case 'splice': {
      const items = ysh.compileSplice(c, part);
      return listPiece(() => (shell.separate(), items()));
    }
  }
}
