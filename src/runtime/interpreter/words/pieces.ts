/** The one expansion pipeline: the parts of a word become pieces that know how they were quoted. */

import type { DoubleQuoted, WordPart } from '../../../lang/syntax/words.ts';
import { joined } from '../../../lang/text/primitives.ts';
import { joinPieces, Mode, Piece } from '../../expand/piece.ts';
import { expandTilde } from '../../expand/tilde.ts';
import { splitTildes, Tildes } from '../../expand/tilde-prefixes.ts';
import { locate, Reach, ShellError, widen } from '../../value/errors.ts';
import { type Scalar, textOf } from '../../value/shell-array.ts';
import { compileArith } from '../arith/arith.ts';
import { toScalar } from '../arith/operators.ts';
import type { Compiler } from '../compiler.ts';
import { compileParam } from './params.ts';
import { compileCommandSub, compileProcessSub } from './substitutions.ts';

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
  return joinPieces(pieces, plain === Mode.Quoted ? plain : Mode.Expanded);
}

function compileDoubleQuoted(c: Compiler, { parts, tag }: DoubleQuoted): Piece {
  if (tag !== null) {
    let before = '';
    const escaped = (part: WordPart): Piece => {
      if (part.kind !== 'literal' && part.kind !== 'escaped')
        return new Piece(Mode.Quoted, c.shell.services.ysh.compileEscaped(c, part, tag, before));
      before += part.text;
      return compilePart(c, part, Mode.Quoted);
    };
    const { text } = joinPieces(parts.map(escaped), Mode.Quoted);
    // Such strings are often kept, and the collector is slow on one that is in many pieces.
    return new Piece(Mode.Quoted, () => joined(text()));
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
    throw new ShellError(`${c.source.slice(part)}: ${problem}`, {
      site: c.siteOf(part),
      reach: Reach.LineOrPosixShell,
    });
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
      if (part.open === '@(') return listPiece(() => shell.services.ysh.splitLines(output()));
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
          widen(error, Reach.LineOrPosixShell);
          throw c.fromData ? error : locate(error, c.siteOf(part));
        }
      };
      return new Piece(mode, () => textOf(scalar()), scalar);
    }
    case 'expr-sub':
      return new Piece(Mode.Quoted, shell.services.ysh.compileExprSub(c, part));
    case 'splice':
      return listPiece(shell.services.ysh.compileSplice(c, part));
  }
}
