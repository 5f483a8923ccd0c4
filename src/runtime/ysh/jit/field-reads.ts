/** `read NAME…`, with its flags and variables worked out ahead. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import defer * as inlining from '../../builtins/io/inlining.ts';
import defer * as lines from '../../builtins/io/read-lines.ts';
import { fixedName } from '../../interpreter/commands/simple.ts';
import { cellAt, live } from '../../jit/members.ts';
import { Attr, type Cell } from '../../state/cell.ts';
import { contains } from '../compile/search.ts';
import { isPlainBuiltin } from './builtin-calls.ts';
import { FrameScope, type JitScope } from './scopes.ts';
import { wholeWord } from './words.ts';

/** Gives an expression that runs the command, or null if it has any other form. */
export function fieldRead(scope: JitScope, node: Simple): string | null {
  const { emit, unit } = scope;
  const { shell } = emit.ysh;
  const isRead = fixedName(node.words) === 'read' && node.typedArgs === null && node.block === null;
  const form = isRead ? inlining.plainRead(unit.compiler, node) : null;
  if (form === null || !(scope instanceof FrameScope)) return null;
  const { names, raw, isArray, ifs, hereString } = form;
  // The closure expands the text again if it has several lines, so that must have no effect.
  const isRepeatable = hereString === null || !contains(hereString, ({ kind }) => kind === 'call');
  const text = hereString && wholeWord(scope, hereString);
  if (!isRepeatable || (hereString !== null && text === null)) return null;

  const cells: Cell[] = [];
  const reader = emit.constant(lines.lineReader(cells, raw, isArray));
  const targets = names.map((name, i) => `${emit.constant(cells)}[${i}] = ${scope.target(name)}`);
  const [line, first] = emit.held(text ?? 'null');
  const tests = [
    isPlainBuiltin(emit, shell.commands.slot('read'), scope.stored('read')),
    `${scope.stored('TMOUT')} === undefined`,
    ifs === null ? 'true' : `(${cellAt(scope.cell('IFS')).flags} & ${Attr.ReadOnly}) === 0`,
    text === null ? 'true' : `!${first}.includes('\\n')`,
  ];
  const splitter =
    ifs === null ? `${live.shell.splitter}()` : emit.constant(shell.splitters.of(ifs, false));
  const status = `${reader}(shell, ${splitter}, ${text === null ? 'null' : `${line} + '\\n'`})`;
  emit.runsCommands = true;
  return `(${live.current.site} = ${emit.constant(unit.compiler.commandSite(node))}, ${tests.join(' && ')}
    ? (${targets.join(', ')}, ${live.params.lastArg} = ${emit.constant(names.at(-1))}, ${live.shell.finish}(${status}))
    : ${emit.call(unit.compiler.later(node))})`;
}
