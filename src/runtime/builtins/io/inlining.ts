/** `echo`, `printf` and `read` in their common forms, with the flags and format worked out ahead. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import { noExtras } from '../../interpreter/callees.ts';
import { runBuiltin } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { type Attempt, type Operand, unsupported } from '../../jit/attempt.ts';
import type { Ending } from '../../jit/inliner.ts';
import { cellAt, live } from '../../jit/members.ts';
import { printfNumber, variableNamed } from '../../jit/support.ts';
import { asString, write } from '../../jit/variables.ts';
import { concatenate, constantOf, constantText, fieldValue, wordValue } from '../../jit/words.ts';
import { sys } from '../../os/sys.ts';
import { Attr, isName } from '../../state/cell.ts';
import { builtin } from '../builtin.ts';
import defer * as formats from './printf-format.ts';
import type { Conversion } from './printf-format.ts';
import defer * as lines from './read-lines.ts';

const printer = builtin({
  raw: true,
  undoable: true,
  run: ({ shell, args }) => {
    shell.print(args[0]);
    return 0;
  },
});

/** Writes the output of the builtin `name`, and finishes the command. */
export function print(shell: Shell, name: string, text: string): number {
  // If this write falls short, the builtin takes over, and meets any failure for itself.
  const isDirect = shell.inPlace === null && shell.modes.sandbox === null;
  const written = isDirect ? sys.write(1, text, 0) : 0;
  if (written === text.length) return shell.finish(0);
  const rest = text.slice(Math.max(written, 0));
  return shell.finish(runBuiltin(shell, name, printer, [rest], noExtras));
}

function printing(a: Attempt, name: string, terms: Operand[], last: Operand | undefined): Ending {
  const [text, called] = [asString(a, concatenate(a, terms)), a.emit.constant(name)];
  const lastArg = last === undefined ? called : asString(a, last);
  return {
    kind: 'call',
    js: `(${live.params.lastArg} = ${lastArg}, ${a.emit.call(print, 'shell', called, text)})`,
  };
}

export function echo(a: Attempt, words: readonly Word[]): Ending {
  const isBare = words.length > 0 && plainText(words[0]) === '-n';
  const operands = words.slice(isBare ? 1 : 0).map((word) => fieldValue(a, word));
  if (isBare && operands.length === 0) unsupported();
  a.require(`!${live.options.xpg_echo} && !${live.options.simple_echo}`);
  if (operands.length > 0) a.require(`!${asString(a, operands[0])}.startsWith('-')`);
  const terms = operands.flatMap((operand) => [constantText(a, ' '), operand]).slice(1);
  return printing(a, 'echo', isBare ? terms : [...terms, constantText(a, '\n')], operands.at(-1));
}

function converted(a: Attempt, spec: Conversion, operand: Operand): Operand {
  const { letter, flags, width, precision } = spec;
  if (width === '*' || precision !== null || !/^[-0]?$/.test(flags) || !/^[sdixXou]$/.test(letter))
    unsupported();
  const { emit } = a;
  const zeros = flags === '0' && letter !== 's' ? width : 0;
  let value = operand;
  if (letter !== 's' && value.type !== 'number')
    value = { js: a.defined(emit.call(printfNumber, value.js)), type: 'number' };
  if (zeros > 0 || !/[sdi]/.test(letter)) {
    const digits = emit.call(
      formats.formatInteger,
      value.js,
      emit.constant(spec),
      'null',
      `${zeros}`,
    );
    value = { js: a.let(digits), type: 'string' };
  }
  if (width === zeros) return value;
  const padded = emit.call(formats.pad, asString(a, value), `${width}`, `${flags === '-'}`);
  return { js: a.let(padded), type: 'string' };
}

export function printf(a: Attempt, words: readonly Word[]): Ending {
  const target = words.length > 2 && plainText(words[0]) === '-v' ? words[1] : null;
  const name = target === null ? null : (plainText(target) ?? fieldValue(a, target));
  const [first, ...rest] = words.slice(target === null ? 0 : 2);
  const format = constantOf(a, first);
  if (format.startsWith('-') || /\\[uU]/.test(format) || (target !== null && /\\[0x]/.test(format)))
    unsupported();
  const directives = formats.parseFormat(format, true);
  const operands = rest.map((word) => fieldValue(a, word));
  const terms: Operand[] = [];
  let next = 0;
  do {
    for (const directive of directives) {
      if (typeof directive === 'string') terms.push(constantText(a, directive));
      else terms.push(converted(a, directive, operands.at(next++) ?? unsupported()));
    }
  } while (next > 0 && next < operands.length);
  const last = operands.at(-1) ?? { js: a.emit.constant(format), type: 'string' };
  if (name === null) return printing(a, 'printf', terms, last);
  const variable =
    typeof name !== 'string'
      ? a.variableAt(a.defined(a.emit.call(variableNamed, 'shell', asString(a, name))))
      : a.variable(isName(name) ? name : unsupported());
  write(a, variable, concatenate(a, terms));
  return { kind: 'test', condition: 'true', lastArg: asString(a, last) };
}

export function read(a: Attempt, node: Simple): Ending {
  const form = lines.plainRead(a.c, node) ?? unsupported();
  const { names, ifs, hereString } = form;
  if (ifs !== null) a.require(`(${cellAt(a.variable('IFS').js).flags} & ${Attr.ReadOnly}) === 0`);
  const splitter =
    ifs === null ? `${live.shell.splitter}()` : a.emit.constant(a.c.shell.splitters.of(ifs, false));
  a.require(`${cellAt(a.variable('TMOUT').js).value} === undefined`);
  const cells = names.map((name) => a.c.scope.fixed(name) ?? unsupported());
  const reader = lines.lineReader(form, (index) => cells[index]);
  const text = hereString === null ? 'null' : asString(a, wordValue(a, hereString));
  return { kind: 'call', js: a.emit.call(reader, 'shell', splitter, text) };
}
