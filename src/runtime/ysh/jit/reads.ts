/** `read NAME…` and `json read`, with their flags and variables worked out ahead. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import defer * as lines from '../../builtins/io/read-lines.ts';
import { finishCommand, fixedName } from '../../interpreter/commands/simple.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { cellAt, live } from '../../jit/members.ts';
import { Attr } from '../../state/cell.ts';
import defer * as data from '../builtins/data.ts';
import { isPlainBuiltin } from './builtin-calls.ts';
import { expression } from './expressions.ts';
import { lonePlace } from './line-reads.ts';
import type { Shortcut } from './operators.ts';
import { FrameScope, type JitScope } from './scopes.ts';
import { wholeWord } from './words.ts';

function fieldRead(scope: FrameScope, node: Simple): Shortcut | null {
  const { emit, unit } = scope;
  const { ysh } = emit;
  const form = node.typedArgs === null ? lines.plainRead(unit.compiler, node) : null;
  if (form === null) return null;
  const { names, ifs, hereString } = form;
  const text = hereString === null ? 'null' : wholeWord(scope, hereString);
  if (text === null) return null;
  const variables = names.map((name) => unit.variable(name));
  const reader = lines.lineReader(form, (index) => variables[index].target(ysh.frame));
  const tests = [`${scope.stored('TMOUT')} === undefined`];
  if (ifs !== null) tests.push(`(${cellAt(scope.cell('IFS')).flags} & ${Attr.ReadOnly}) === 0`);
  const splitter =
    ifs === null ? `${live.shell.splitter}()` : emit.constant(ysh.shell.splitters.of(ifs, false));
  return [tests.join(' && '), emit.call(reader, 'shell', splitter, text)];
}

/** `json read (&place) <<< word`, which then needs no pipe. */
function jsonRead(scope: FrameScope, node: Simple): Shortcut | null {
  const { emit } = scope;
  const { words, assignments, redirects, typedArgs: list } = node;
  if (words.length !== 2 || plainText(words[1]) !== 'read' || assignments.length > 0) return null;
  const place = list && lonePlace(list);
  if (place === null || redirects.length !== 1) return null;
  const [{ op, fd, target, addsNoNewline }] = redirects;
  const text = op === '<<<' && fd === null && !addsNoNewline ? wholeWord(scope, target) : null;
  if (text === null) return null;
  const given = [expression(scope, place).js, `${text} + '\\n'`];
  const status = emit.call(data.replyWithJson, 'shell', ...given, 'false');
  return ['true', emit.call(finishCommand, 'shell', "'json'", emit.constant(['read']), status)];
}

function readAhead({ jobs, input }: Shell): void {
  if (!jobs.hasChildren) input.readAhead(0);
}

const readers = new Map([
  ['read', fieldRead],
  ['json', jsonRead],
]);

/** Gives an expression that runs the command, or null if it has any other form. */
export function readCommand(scope: JitScope, node: Simple, readsAhead: boolean): string | null {
  const { emit, unit } = scope;
  const name = fixedName(node.words) ?? '';
  const isPlain = scope instanceof FrameScope && node.block === null;
  const shortcut = isPlain ? readers.get(name)?.(scope, node) : null;
  if (!shortcut) return null;
  const [applies, status] = shortcut;
  const isBuiltin = isPlainBuiltin(emit, emit.ysh.shell.commands.slot(name), scope.stored(name));
  emit.runsCommands = true;
  return `(${live.current.site} = ${emit.constant(unit.compiler.commandSite(node))},
    ${isBuiltin} && ${applies} ? (${readsAhead ? `${emit.call(readAhead, 'shell')}, ` : ''}${status}) : ${emit.call(unit.compiler.later(node))})`;
}
