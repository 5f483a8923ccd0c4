/** A part of a word that is ready to be expanded, and that knows how it was quoted. */

import type { Scalar } from '../value/shell-array.ts';
import type { Sink } from './sink.ts';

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
    /** This gives the piece as one string, with no splitting. */
    readonly text: Text,
    /** This is like `text`, but a number stays a number. */
    readonly scalar: () => Scalar = text,
    /** This is null when the piece is simply its text, in its mode. */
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

export function joinPieces(pieces: Piece[], emptyMode: Mode): Piece {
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
