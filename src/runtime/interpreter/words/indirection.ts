import type { Param } from '../../../lang/syntax/words.ts';
import { type Mode, Piece } from '../../expand/piece.ts';
import { Reference } from '../../state/cell.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { textOf } from '../../value/shell-array.ts';
import { TextCache } from '../../value/text-cache.ts';
import { parseSubscriptText } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import { compileOperation } from './param-ops.ts';
import { compileList, compileLookup, isList, paramError, whenUnset } from './param-values.ts';
import { compileParam } from './params.ts';
import { compileParts } from './pieces.ts';

/** The expansion of the parameter that `target` names, with the operator of `param`. */
export function compileTarget(c: Compiler, param: Param, target: string, mode: Mode): Piece {
  const direct = (name: string, subscript: Param['subscript'], compiler: Compiler = c): Piece =>
    compileParam(compiler, { ...param, prefix: '', name, subscript }, mode);
  if (/^(\d+|[@*#?$!-])$/.test(target)) return direct(target, null);
  const reference = Reference.parse(target);
  if (reference === null) throw new ShellError(`${target}: invalid variable name`);
  const { name, subscript } = reference;
  if (subscript === null || subscript === '@' || subscript === '*') return direct(name, subscript);
  const { word } = parseSubscriptText(c.shell, subscript);
  return direct(name, word, c.shell.compilerFor(c.source, c.scope, true));
}

function ofNameRef(c: Compiler, param: Param, reference: Reference, mode: Mode): Piece {
  const { op } = param;
  const final =
    reference.subscript === null ? c.shell.vars.follow(reference, false)?.cell.name : null;
  const name = final ?? reference.text;
  if (op === null || (op.kind === 'test' && op.op !== '+')) return Piece.constant(mode, name);
  switch (op.kind) {
    case 'test':
      return compileParts(c, op.word.parts, mode);
    case 'strip':
    case 'replace':
    case 'case':
    case 'slice':
      return Piece.constant(mode, compileOperation(c, op)()(name));
    default:
      return compileTarget(c, param, name, mode);
  }
}

/** `${!name}` */
export function compileIndirect(c: Compiler, param: Param, mode: Mode): Piece {
  const { vars } = c.shell;
  const items = isList(param) ? compileList(c, param) : null;
  const lookup =
    items === null
      ? compileLookup(c, param)
      : (): string | undefined => items().join(' ') || undefined;
  const targets = new TextCache<Piece>();

  const resolve = (): Piece => {
    const stored = param.subscript === null ? vars.find(param.name).value : undefined;
    // For a nameref, it is the other way round: this gives the name.
    if (stored instanceof Reference) return ofNameRef(c, param, stored, mode);
    const value = lookup();
    if (value === undefined) return unsetPointer();
    const target = textOf(value);
    return targets.get(target) ?? targets.keep(target, compileTarget(c, param, target, mode));
  };

  const unsetPointer = (): Piece => {
    if (/^[A-Za-z_]/.test(param.name) && !vars.resolve(vars.find(param.name)).exists) {
      throw paramError(c, param, 'invalid indirect expansion', Reach.Line);
    }
    if (param.op?.kind !== 'test') return Piece.constant(mode, whenUnset(c, param));
    return compileTarget(c, param, `${Number.MAX_SAFE_INTEGER}`, mode);
  };

  return Piece.emitting(
    () => resolve().text(),
    (sink) => resolve().sendTo(sink),
  );
}
