/** The builtins that write and read data: `write`, `append`, `json` and `json8`. */

import { DecodeError, EncodeError } from '../../../lang/data/data.ts';
import { toUtf8 } from '../../../lang/data/encoding.ts';
import { decodeJson } from '../../../lang/data/json-decoder.ts';
import type { JsonStyle } from '../../../lang/data/json-encoder.ts';
import { quoteJ8, quoteJson } from '../../../lang/data/quote.ts';
import { Source } from '../../../lang/text/source.ts';
import { builtin, type Call, countOperand, flag, option, usage } from '../../builtins/builtin.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { inChild, programAt } from '../../process/external.ts';
import { fail } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { describeEncodeError, valueEncoder } from '../../value/json.ts';
import { ShellArray } from '../../value/shell-array.ts';
import type { Value } from '../../value/value.ts';
import type { Place } from '../core/code.ts';
import { yshOf } from '../core/interpreter.ts';
import { placeNamed, placeParam, reply, typedArguments } from '../core/typed-args.ts';
import { any, bool, int, named } from '../functions/native.ts';
import { indentOf } from '../functions/text.ts';
import { inputError } from '../../value/json-documents.ts';

export const write = builtin({
  flags: {
    separator: option('--sep', 'TEXT', 'put this between the words, in place of a newline'),
    end: option('--end', 'TEXT', 'put this after the last word, in place of a newline'),
    noEnd: flag('-n', 'put nothing after the last word'),
    json: flag('--json', 'write each word as a JSON string'),
    j8: flag('--j8', 'write each word as a J8 string'),
  },
  operands: '[WORD...]',
  undoable: true,
  pure: true,
  blind: true,
  run({ shell, flags, operands }) {
    const words =
      flags.json || flags.j8 ? operands.map(flags.json ? quoteJson : quoteJ8) : operands;
    const end = flags.noEnd ? '' : (flags.end ?? '\n');
    shell.print(words.join(flags.separator ?? '\n') + end);
    return 0;
  },
});

/** The older spelling gives the name of a variable, after a colon, in place of a typed argument. */
function olderArgument({ shell, operands, extras }: Call<unknown>): Value | undefined {
  if (extras.typed !== null || !operands[0]?.startsWith(':')) return undefined;
  const cell = shell.vars.find(placeNamed(shell, operands[0]).name);
  const value = yshOf(shell).valueIn(cell);
  return value === undefined ? fail(`${cell.name}: no such variable`) : value;
}

export const append = builtin({
  typed: true,
  operands: 'WORD... (LIST)',
  undoable: true,
  pure: true,
  run(call) {
    const older = olderArgument(call);
    const list = older === undefined ? typedArguments(call, [any('list')])[0] : older;
    if (!Array.isArray(list) && !(list instanceof ShellArray)) {
      throw wrongType('the target of append', 'a List', list, call.extras.typed?.site);
    }
    yshOf(call.shell).unforked.willChange(list);
    for (const word of call.operands.slice(older === undefined ? 0 : 1)) list.push(word);
    return 0;
  },
});

const layout = [any('value'), named(int('space'), 2), named(bool('type_errors'), true)] as const;

/** Gives the text in pieces. Nothing is printed until all of the value has proved to be data. */
type Writer = (value: Value) => string[];

function makeWriter(style: JsonStyle, typeErrors: boolean): Writer {
  const pieces: string[] = [];
  const encoder = valueEncoder({ ...style, drain: (text) => pieces.push(text) }, typeErrors);
  return (value) => {
    // A call that failed may have left some.
    if (pieces.length > 0) pieces.length = 0;
    const last = `${encoder.encode(value)}\n`;
    return pieces.length === 0 ? [last] : [...pieces.splice(0), last];
  };
}

/** An encoder learns the keys of what it writes, so a loop that writes records keeps one. */
const writersOf = perShell(() => new Map<number, Writer>());

function writerFor(shell: Shell, style: JsonStyle, typeErrors: boolean): Writer {
  const writers = writersOf(shell);
  const { indent = '', j8, spaced } = style;
  const key = 8 * indent.length + (j8 ? 4 : 0) + (spaced ? 2 : 0) + (typeErrors ? 1 : 0);
  const writer = writers.get(key) ?? makeWriter(style, typeErrors);
  writers.set(key, writer);
  return writer;
}

function jsonWrite(j8: boolean): Builtin {
  return builtin({
    flags: {
      indent: option('--indent', 'N', 'the older spelling of space=N'),
      pretty: option('--pretty', 'T|F', 'with F, write one line'),
    },
    run(call) {
      const { shell, flags, operands } = call;
      const older = olderArgument(call);
      if (operands.length > (older === undefined ? 0 : 1))
        usage('write takes its value in parentheses');
      const [value, space, typeErrors] =
        older === undefined ? typedArguments(call, layout) : [older, 2, true];
      const spaced = /^(?:0|f|false)$/i.test(flags.pretty ?? '');
      const indent = spaced
        ? ''
        : indentOf(flags.indent === null ? space : countOperand(flags.indent));
      try {
        for (const piece of writerFor(shell, { j8, indent, spaced }, typeErrors)(value))
          shell.print(piece);
        return 0;
      } catch (error) {
        if (!(error instanceof EncodeError)) throw error;
        return fail(describeEncodeError(error));
      }
    },
  });
}

/** The rest of a script that comes on standard input is never taken for data. */
function isScriptItself({ fds, setup: { inputFlags, interactive } }: Shell): boolean {
  return inputFlags === 's' && !interactive && !fds.isRedirected(0);
}

function jsonRead(j8: boolean): Builtin {
  return builtin({
    run(call) {
      const { shell, operands } = call;
      if (operands.length > 1) usage('too many arguments');
      const [given] = typedArguments(call, [placeParam]);
      const place = operands.length === 1 ? placeNamed(shell, operands[0]) : given;
      return replyWithJson(shell, place, isScriptItself(shell) ? '' : shell.input.rest(0), j8);
    },
  });
}

/** Gives the status of `json read`. */
export function replyWithJson(
  shell: Shell,
  place: Place | null,
  bytes: string,
  j8: boolean,
): number {
  const text = toUtf8(bytes);
  try {
    return reply(shell, place, decodeJson(text, j8));
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    shell.report(inputError(error, new Source('(input)', text)));
    // That points into the data, so errexit still has to say which command failed.
    shell.current.explained = null;
    return 1;
  }
}

/** The applet runs in a child, and sees no more of the shell than a program would. */
function runApplet(shell: Shell, args: string[]): number {
  if (shell.setup.restricted) fail('restricted: only read and write are allowed');
  const program = programAt(shell, 'json', ['json', ...args]);
  shell.input.release();
  return inChild(shell, () => {
    shell.separate();
    return shell.services.becomeJsonApplet(program);
  });
}

function jsonCommand(j8: boolean): Builtin {
  const actions = new Map([
    ['read', jsonRead(j8)],
    ['write', jsonWrite(j8)],
  ]);
  return builtin({
    raw: true,
    typed: true,
    operands: 'read [(&PLACE)] | write (VALUE, space=2, type_errors=true)',
    undoable: true,
    run({ shell, args, extras }) {
      if (args[0] !== 'write') shell.separate();
      const action = actions.get(args[0]);
      if (action) return action.run(shell, args.slice(1), extras);
      return j8 || extras.typed !== null ? usage('expected read or write') : runApplet(shell, args);
    },
  });
}

export const json = jsonCommand(false);

export const json8 = jsonCommand(true);
