/** The `io` object, and the pure `eval()` and `evalExpr()`. */

import { emptyShape } from '../../../lang/data/dict.ts';
import type { Site } from '../../../lang/text/source.ts';
import { expandPathname } from '../../expand/pathname.ts';
import { sys } from '../../os/sys.ts';
import { setting } from '../../state/environment.ts';
import { toDouble, toNumber } from '../../value/convert.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { type Dict, Float, type List, type Value } from '../../value/value.ts';
import { blockDict } from '../core/block-dict.ts';
import defer * as capture from '../core/capture.ts';
import { type Block, ExprValue } from '../core/code.ts';
import type { Ysh } from '../core/interpreter.ts';
import defer * as prompt from '../core/prompt.ts';
import { purely, refuseIfPure } from '../core/purity.ts';
import {
  any,
  bool,
  changing,
  dict,
  instanceParam,
  list,
  named,
  native,
  type NativeTable,
  optional,
  str,
} from './native.ts';
import { block, frameParam, rebind } from './reflection.ts';

export function globFiles({ shell }: Ysh, pattern: string, obeysOptions: boolean): string[] {
  refuseIfPure(shell, 'Globs');
  const plain = { dotglob: false, no_dash_glob: false, globstar: false, nocaseglob: false };
  return expandPathname(pattern, {
    options: obeysOptions ? shell.options : { ...shell.options, ...plain },
    utf8: true,
    ignore: (obeysOptions ? shell.vars.get('GLOBIGNORE') : null) ?? '',
    compare: (a, b) => (a < b ? -1 : 1),
  });
}

function toWords(items: List | null): string[] | null {
  const other = items?.find((item) => typeof item !== 'string');
  if (other !== undefined) throw wrongType('each item of pos_args', 'a Str', other);
  return items && (items.slice() as string[]);
}

/** Runs code with an entry of its own on the call stack. */
function asCall<T>(
  ysh: Ysh,
  site: Site | undefined,
  zero: string | null,
  args: List | null,
  run: () => T,
): T {
  const { shell } = ysh;
  const { frame: caller } = shell.calls;
  shell.calls.frame = {
    name: 'eval',
    kind: 'block',
    file: '',
    site: site ?? null,
    args: [],
    caller,
  };
  shell.calls.functionDepth++;
  try {
    return zero === null && args === null ? run() : ysh.withArguments(zero, toWords(args), run);
  } finally {
    shell.calls.frame = caller;
    shell.calls.functionDepth--;
  }
}

const bindings = [
  named(str('dollar0'), null),
  named(list('pos_args'), null),
  named(dict('vars'), null),
] as const;
const blockParams = [
  block('code'),
  ...bindings,
  named(bool('in_captured_frame'), false),
  named(bool('to_dict'), false),
] as const;
const exprParams = [instanceParam('an Expr', ExprValue)('expr'), ...bindings] as const;

/** False if the block has yet to run, since it has no generated code for these `vars`. */
function evalDirectly(
  { code, captured }: Block,
  vars: Dict | null,
  ysh: Ysh,
  site: Site | undefined,
): boolean {
  if (!ysh.mayCallDirectly || (vars !== null && vars.map !== null)) return false;
  const given = vars?.shape ?? emptyShape;
  code.countEval(given);
  if (code.given !== given || ysh.reflective) return false;
  const result = code.direct?.(captured, site ?? null, vars) ?? null;
  if (result !== null) ysh.blockResult = ysh.throwIfRaised(result);
  return result !== null;
}

function evalBlock(
  code: Block,
  zero: string | null,
  args: List | null,
  vars: Dict | null,
  inCaptured: boolean,
  toDict: boolean,
  ysh: Ysh,
  site: Site | undefined,
): Dict | null {
  const isPlain = zero === null && args === null && !inCaptured && !toDict;
  if (isPlain && evalDirectly(code, vars, ysh, site)) return null;
  if (inCaptured && !toDict && vars === null) {
    ysh.blockResult = asCall(ysh, site, zero, args, () => code.run());
    return null;
  }
  const frame = code.code.open(code.captured, vars);
  ysh.blockResult = asCall(ysh, site, zero, args, () => code.code.runEnclosed(frame));
  if (!inCaptured && !toDict) return null;
  const defined = toDict ? blockDict(code.code, frame) : null;
  for (const [name, cell] of inCaptured ? frame.own().map((c) => [c.name, c] as const) : []) {
    if (vars?.has(name)) continue;
    const variable = code.code.unit.variable(name);
    ysh.store(variable.declareOutsideLoops(code.captured), ysh.valueIn(cell) ?? null);
  }
  return defined;
}

function evalExpr(
  expr: ExprValue,
  zero: string | null,
  args: List | null,
  vars: Dict | null,
  ysh: Ysh,
  site: Site | undefined,
): Value {
  return asCall(ysh, site, zero, args, () => expr.evaluate(vars));
}

export const evalFunctions: NativeTable = {
  eval: native(
    'like io->eval(), but the Command can touch nothing outside',
    blockParams,
    (...args) => purely(args[6].shell, () => evalBlock(...args)),
  ),
  evalExpr: native(
    'like io->evalExpr(), but the Expr can touch nothing outside',
    exprParams,
    (...args) => purely(args[4].shell, () => evalExpr(...args)),
  ),
};

const io = any('self');

function now({ shell }: Ysh): number {
  refuseIfPure(shell, 'Clocks');
  return sys.now() / 1e6;
}

const evalMethods: NativeTable = {
  eval: native(
    'run a Command; with to_dict, give the variables that it defines',
    [io, ...blockParams],
    (_, code, zero, args, vars, inCaptured, toDict, ysh, site) =>
      evalBlock(code, zero, args, vars, inCaptured, toDict, ysh, site),
  ),
  evalExpr: native('give the value of an Expr', [io, ...exprParams], (_, ...args) =>
    evalExpr(...args),
  ),
};

export const ioMethods: NativeTable = {
  ...changing('nothing', evalMethods),
  evalToDict: native(
    'the older spelling of eval(code, to_dict=true)',
    [io, block('code'), ...bindings],
    (_, code, zero, args, vars, ysh, site) =>
      evalBlock(code, zero, args, vars, false, true, ysh, site),
  ),
  evalInFrame: native(
    'run a Command with the variables of a Frame',
    [io, block('code'), frameParam('frame')],
    (_, code, frame, ysh, site) =>
      evalBlock(rebind(code, frame, ysh), null, null, null, true, false, ysh, site),
  ),
  captureStdout: native(
    'run a Command, and give its output as $( ) would',
    [io, block('code')],
    (_, code, ysh) => capture.captureStdout(ysh.shell, code),
  ),
  captureAll: native(
    'run a Command, and give its stdout, stderr and status',
    [io, block('code')],
    (_, code, ysh) => capture.captureAll(ysh.shell, code),
  ),
  promptVal: native(
    "give the text of a prompt's escape, such as 'w' for \\w",
    [io, str('letter')],
    (_, letter, ysh) => {
      if (letter.length !== 1) throw exprError('promptVal() takes a single character');
      return prompt.promptValue(ysh.shell, letter);
    },
  ),
  glob: native('list the files that match a pattern', [io, str('pattern')], (_, pattern, ysh) =>
    globFiles(ysh, pattern, true),
  ),
  libcGlob: native(
    "like glob(), but ignoring the shell's options",
    [io, str('pattern')],
    (_, pattern, ysh) => globFiles(ysh, pattern, false),
  ),
  time: native('give the seconds since 1970, as a Float', [io], (_, ysh) => new Float(now(ysh))),
  strftime: native(
    'format a time, by default the present, in the zone of ENV.TZ',
    [io, str('format'), optional(any('seconds'), null)],
    (_, format, seconds, ysh) => {
      const time = seconds === null ? now(ysh) : toDouble(toNumber(seconds));
      return sys.strftime(format, Math.floor(time), setting(ysh.shell, 'TZ') ?? null);
    },
  ),
};
