/** Parameter expansion: `$x` and every form of `${…}`. */

import type { Param, ParamOp } from '../../../lang/syntax/words.ts';
import { keysOf } from '../../expand/parameters.ts';
import { Mode, Piece, sendText } from '../../expand/piece.ts';
import type { Sink } from '../../expand/sink.ts';
import { Tildes } from '../../expand/tilde-prefixes.ts';
import { Attr, isName } from '../../state/cell.ts';
import { widen, Reach, ShellError } from '../../value/errors.ts';
import { type Scalar, textOf } from '../../value/shell-array.ts';
import { compileSubscript, literalSubscript } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import { compileIndirect } from './indirection.ts';
import { ListExpansion } from './list-expansion.ts';
import { compileLength } from './param-lengths.ts';
import { compileListSlice, compileOperation } from './param-ops.ts';
import defer * as transforms from './param-transforms.ts';
import * as values from './param-values.ts';
import { compileParts } from './pieces.ts';

type Items = () => readonly string[];
type TestOp = Extract<ParamOp, { kind: 'test' }>;

export function scalarPiece(mode: Mode, scalar: () => Scalar): Piece {
  return new Piece(mode, () => textOf(scalar()), scalar);
}

function listPiece(c: Compiler, param: Param, items: Items, mode: Mode): Piece {
  const { options } = c.shell;
  const list = new ListExpansion(c, param, mode);
  const text = (): string => {
    if (list.star || !options.strict_array) return list.join(items());
    throw new ShellError('an array cannot stand where one string is needed', {
      reach: Reach.Shell,
    });
  };
  if (list.star && mode === Mode.Quoted) return new Piece(mode, text);
  return Piece.emitting(text, (sink) => list.send(sink, items()));
}

export function compileParam(c: Compiler, param: Param, mode: Mode): Piece {
  const { shell } = c;
  const { op } = param;
  if (op?.kind === 'filter' || op?.kind === 'format') {
    return new Piece(Mode.Quoted, c.shell.services.ysh.compileFormattedParam(c, param));
  }
  if (op?.kind === 'names') {
    const matching = (): string[] =>
      shell.vars
        .all()
        .flatMap(({ name, value }) =>
          name.startsWith(param.name) &&
          value !== undefined &&
          (name !== 'FUNCNAME' || shell.calls.functionDepth > 0)
            ? name
            : [],
        );
    return listPiece(c, param, matching, mode);
  }
  if (param.prefix === '#') return scalarPiece(mode, compileLength(c, param));
  if (param.prefix === '!') {
    if (typeof param.subscript !== 'string' || op !== null) return compileIndirect(c, param, mode);
    const read = values.compileReader(c, param.name);
    return listPiece(c, param, () => keysOf(shell, values.checked(c, param, read(), true)), mode);
  }
  if (op?.kind === 'test') return compileTest(c, param, op, mode);

  if (values.isList(param)) {
    const items = values.compileList(c, param);
    if (op === null) return listPiece(c, param, items, mode);
    if (op.kind === 'slice') return listPiece(c, param, compileListSlice(c, param, op), mode);
    if (op.kind === 'transform')
      return listPiece(c, param, transforms.ofList(c, param, op.letter), mode);
    const operation = compileOperation(c, op);
    return listPiece(c, param, () => items().map(operation()), mode);
  }
  if (op?.kind === 'transform') return new Piece(mode, transforms.ofScalar(c, param, op.letter));
  const lookup = values.compileLookup(c, param);
  if (op === null) return scalarPiece(mode, () => lookup() ?? values.whenUnset(c, param));
  const operation = compileOperation(c, op);
  return new Piece(mode, () => {
    const value = lookup();
    return value === undefined ? values.whenUnset(c, param) : operation()(textOf(value));
  });
}

/** `${x=word}` and `${x?word}`, once the parameter has been found wanting. */
function compileRemedy(c: Compiler, param: Param, op: TestOp, word: Piece): () => string {
  const { vars } = c.shell;
  const { name, subscript } = param;
  return () => {
    const text = word.text();
    if (op.op === '?') {
      const problem = text || (op.colon ? 'parameter null or not set' : 'parameter not set');
      throw values.paramError(c, param, problem, Reach.Shell);
    }
    if (typeof subscript === 'string' && (vars.resolve(vars.find(name)).flags & Attr.Assoc) !== 0) {
      vars.assignElement(vars.target(name), literalSubscript(c.shell, subscript), text);
      return textOf(vars.convert(vars.resolve(vars.target(name)), text, undefined));
    }
    if (!isName(name) || typeof subscript === 'string') {
      throw values.paramError(
        c,
        { ...param, braced: false },
        'cannot assign in this way',
        Reach.Line,
      );
    }
    if (subscript === null) {
      try {
        vars.set(name, text);
      } catch (error) {
        throw widen(error, Reach.LineOrPosixShell);
      }
      return vars.get(name) ?? '';
    }
    vars.assignElement(vars.target(name), compileSubscript(c, subscript), text);
    return textOf(vars.convert(vars.resolve(vars.target(name)), text, undefined));
  };
}

/** `${x-word}`, `${x=word}`, `${x?word}` and `${x+word}`, each with or without a colon. */
function compileTest(c: Compiler, param: Param, op: TestOp, mode: Mode): Piece {
  const tildes = mode === Mode.Quoted ? Tildes.None : c.inValue ? Tildes.Value : Tildes.Start;
  const { inOperand } = c;
  c.inOperand = true;
  const word = compileParts(c, op.word.parts, mode, tildes);
  c.inOperand = inOperand;
  const isRemedy = op.op === '=' || op.op === '?';
  const fallback = isRemedy ? new Piece(mode, compileRemedy(c, param, op, word)) : word;
  const inverted = op.op === '+';
  const sendFallback = (sink: Sink): void => {
    fallback.sendTo(sink);
    // Within quotes there is a field even if the word is an empty `$@`.
    if (mode === Mode.Quoted && fallback.emit !== null) sink.list([''], true, false);
  };

  if (values.isList(param)) {
    const [items, expansion] = [values.compileList(c, param), new ListExpansion(c, param, mode)];
    const isNull = (list: readonly string[], joined: boolean): boolean =>
      list.every((item) => item === '') &&
      (list.length === 1 || (joined && expansion.join(list) === ''));
    const isWanting = (list: readonly string[], joined: boolean): boolean =>
      list.length === 0 || (op.colon && isNull(list, joined));
    return Piece.emitting(
      () => {
        const list = items();
        return isWanting(list, true) !== inverted ? fallback.text() : expansion.join(list);
      },
      (sink) => {
        const list = items();
        if (isWanting(list, mode === Mode.Quoted) !== inverted) sendFallback(sink);
        else expansion.send(sink, list);
      },
    );
  }

  const lookup = values.compileLookup(c, param);
  /** Gives the parameter's value, or null if the fallback applies. */
  const choose = (): Scalar | null => {
    const value = lookup();
    const isWanting = value === undefined || (op.colon && value === '');
    return isWanting !== inverted ? null : (value ?? '');
  };
  const piece = scalarPiece(mode, () => choose() ?? fallback.scalar());
  if (fallback.emit === null && fallback.mode === mode) return piece;
  return Piece.emitting(piece.text, (sink) => {
    const value = choose();
    if (value === null) sendFallback(sink);
    else sendText(sink, mode, textOf(value));
  });
}
