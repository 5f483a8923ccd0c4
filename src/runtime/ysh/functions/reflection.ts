/** Functions and methods that look at, or make, variables, frames and code. */

import type { ParseContext } from '../../../lang/parse/context.ts';
import { ParseError } from '../../../lang/parse/error.ts';
import { parseExpression } from '../../../lang/parse/fragments.ts';
import { parseProgram } from '../../../lang/parse/parser.ts';
import { type Site, Source } from '../../../lang/text/source.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { listFrames } from '../../state/call-stack.ts';
import { Attr } from '../../state/cell.ts';
import { idOf } from '../../value/addresses.ts';
import { Obj } from '../../value/entities.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { Dict, Entity, type Value } from '../../value/value.ts';
import { compileBlock, compileQuotedExpr } from '../compile/calls.ts';
import { Unit } from '../compile/unit.ts';
import { Func, Proc, ShellFunctionValue } from '../core/callables.ts';
import { Block, BlockCode, locationName, Place } from '../core/code.ts';
import { StructuredError } from '../core/errors.ts';
import { type Frame, FrameValue, globalBinding } from '../core/frame.ts';
import type { Ysh } from '../core/interpreter.ts';
import { watchForProcs } from '../core/lookup.ts';
import {
  any,
  bool,
  instanceParam,
  int,
  named,
  native,
  type NativeTable,
  paramType,
  str,
} from './native.ts';

export const block = instanceParam('a Command', Block);
export const frameParam = instanceParam('a Frame', FrameValue);

/** One call on the stack. */
class DebugFrame extends Entity {
  constructor(private readonly site: Site) {
    super();
  }

  get typeName(): string {
    return 'DebugFrame';
  }

  /** The place and the line, with the call's first token underlined. */
  describe(): string {
    const { source, span } = this.site;
    const line = source.lineSpan(span.start);
    const token =
      /^(?:[^\s;|&()<>'"]+|.)/.exec(source.text.slice(span.start, line.end))?.[0] ?? ' ';
    const underline = `${' '.repeat(span.start - line.start)}^${'~'.repeat(token.length - 1)}`;
    const place = `${locationName(source)}:${source.lineAt(span.start)}`;
    return `${place}\n    ${source.slice(line)}\n    ${underline}\n`;
  }
}

/** The globals first. The frames of loops are not counted. */
function frameStack(ysh: Ysh): FrameValue[] {
  const frames: Frame[] = [];
  for (let frame = ysh.frame; frame !== null; frame = frame.caller) {
    if (frame === ysh.frame || frame.scope.kind !== 'loop') frames.unshift(frame);
  }
  return [ysh.frameValue(null, ysh.vars.main), ...frames.map((frame) => ysh.frameValue(frame))];
}

function getFrame(_vm: Value, index: number, ysh: Ysh): FrameValue {
  const frames = frameStack(ysh);
  const frame = index === -1 ? ysh.frameValue(ysh.frame) : frames.at(index);
  if (frame !== undefined) return frame;
  throw exprError(`there is no frame ${index}: the stack has ${frames.length}`);
}

/** Looks through the callers' frames too. */
function dynamicValue(name: string, ysh: Ysh): Value {
  for (let frame = ysh.frame; frame !== null; frame = frame.caller) {
    const cell = frame.scope.variable(name).local(frame);
    if (cell?.value !== undefined) return ysh.valueIn(cell) ?? null;
  }
  let cell = ysh.shvars.findLast((bound) => bound.name === name) ?? ysh.vars.module.fixed(name);
  // `NAME=value proc` is for the proc's children, and not a variable of the proc.
  while (ysh.frame !== null && (cell.flags & Attr.Temporary) !== 0 && cell.hidden !== null)
    cell = cell.hidden;
  return ysh.valueIn(cell) ?? null;
}

function setVar(name: string, value: Value, isGlobal: boolean, ysh: Ysh): undefined {
  const { vars } = ysh;
  watchForProcs(ysh);
  ysh.store(isGlobal ? globalBinding(vars, vars.module.fixed(name)) : vars.target(name), value);
}

function parsed<T>(ysh: Ysh, what: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    ysh.shell.report({ site: error.site, message: error.message, hint: error.hint ?? null });
    throw new StructuredError(`Syntax error in ${what}()`, 3);
  }
}

export function parseBlock(ysh: Ysh, source: Source, context: ParseContext, what: string): Block {
  const body = parsed(ysh, what, () => parseProgram(source, context));
  return compileBlock(Unit.running(ysh, source), body, { source, span: body }, false)();
}

/** The same code, as if it had been written in that frame. */
export function rebind(code: Block, { frame, module }: FrameValue, ysh: Ysh): Block {
  const { site, body, isLiteral } = code.code;
  const unit = Unit.at(ysh, site.source, frame?.scope ?? module);
  return new Block(new BlockCode(unit, site, body, isLiteral), frame);
}

export const reflectionFunctions: NativeTable = {
  getVar: native(
    'give the value of a variable, or null',
    [str('name')],
    (name, ysh) => ysh.lookUp(ysh.vars.find(name)) ?? null,
  ),
  setVar: native(
    'assign to a variable',
    [str('name'), any('value'), named(bool('global'), false)],
    setVar,
  ),
  shvarGet: native(
    "like getVar(), but sees the callers' variables too",
    [str('name')],
    dynamicValue,
  ),
  getShFunction: native('give a shell function as a Proc, or null', [str('name')], (name, ysh) => {
    const func = ysh.shell.commands.func(name);
    watchForProcs(ysh);
    return func && new ShellFunctionValue(ysh.shell, func);
  }),
  parseCommand: native('parse a string into a Command', [str('code')], (text, ysh) =>
    parseBlock(ysh, new Source('[ parseCommand() ]', text), ysh.shell, 'parseCommand'),
  ),
  parseExpr: native('parse a string into an Expr', [str('code')], (text, ysh) => {
    const source = new Source('[ parseExpr() ]', text);
    const expr = parsed(ysh, 'parseExpr', () => parseExpression(source, ysh.shell));
    return compileQuotedExpr(Unit.running(ysh, source), expr)();
  }),
  bindFrame: native(
    'give a Command that sees the variables of a Frame',
    [block('code'), frameParam('frame')],
    rebind,
  ),
};

/** Within a handler that `trap --add` set, it is the stack of the code that was interrupted. */
function debugStack(shell: Shell): DebugFrame[] {
  const frames = listFrames(shell.calls.frame);
  const handler = frames.findIndex(({ name, kind }) => kind === 'block' && name === 'trap');
  return frames
    .slice(handler + 1)
    .flatMap(({ site }) => (site === null ? [] : [new DebugFrame(site)]))
    .reverse();
}

const vm = any('self');

export const vmMethods: NativeTable = {
  getFrame: native(
    'give a frame: 0 is the globals, and -1 the running one',
    [vm, int('index')],
    getFrame,
  ),
  getDebugStack: native('list the calls that are running, outermost first', [vm], (_, { shell }) =>
    debugStack(shell),
  ),
  id: native(
    'give a number that identifies a List, Dict or Obj',
    [vm, any('value')],
    (_, value) => {
      if (Array.isArray(value) || value instanceof Dict || value instanceof Obj) return idOf(value);
      throw wrongType('the argument of id()', 'a List, Dict or Obj', value);
    },
  ),
};

export const placeMutators: NativeTable = {
  setValue: native(
    'assign to the variable',
    [instanceParam('a Place', Place)('self'), any('value')],
    (place, value, ysh) => void ysh.store(place.cell(), value),
  ),
};

const documented = paramType(
  'a Proc or Func',
  (value) => value instanceof Proc || value instanceof Func || value instanceof ShellFunctionValue,
)('self');

const definitionMethods: NativeTable = {
  docComment: native(
    'give the text of its ### comment, or null',
    [documented],
    (self) => self.definition.doc,
  ),
  name: native(
    'give the name that it was defined with',
    [documented],
    (self) => self.definition.name,
  ),
};

export const codeMethods: Record<string, NativeTable> = {
  Proc: definitionMethods,
  Func: definitionMethods,
  Command: {
    sourceCode: native("give a literal block's text and place, or null", [block('self')], (self) =>
      self.sourceCode(),
    ),
  },
  DebugFrame: {
    toString: native(
      'give the place and the line of the call',
      [instanceParam('a DebugFrame', DebugFrame)('self')],
      (self) => self.describe(),
    ),
  },
};
