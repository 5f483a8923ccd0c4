/** `read NAME…` and `json read`, with their flags and variables worked out ahead. */

import { DecodeError } from '../../../lang/data/data.ts';
import { decodeJson } from '../../../lang/data/json-decoder.ts';
import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import defer * as inlining from '../../builtins/io/inlining.ts';
import defer * as lines from '../../builtins/io/read-lines.ts';
import { fixedName } from '../../interpreter/commands/simple.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { cellAt, live } from '../../jit/members.ts';
import { Attr, type Cell } from '../../state/cell.ts';
import { contains } from '../compile/search.ts';
import type { Place } from '../core/code.ts';
import type { Ysh } from '../core/interpreter.ts';
import { ending, isPlainBuiltin } from './builtin-calls.ts';
import { expression } from './expressions.ts';
import { lonePlace } from './line-reads.ts';
import type { Shortcut } from './operators.ts';
import { FrameScope, type JitScope } from './scopes.ts';
import { wholeWord } from './words.ts';

/** A here-string needs no pipe. If the shortcut gives up it is expanded again, so it may call nothing. */
function hereText(scope: JitScope, word: Word): string | null {
  return contains(word, ({ kind }) => kind === 'call') ? null : wholeWord(scope, word);
}

function fieldRead(scope: FrameScope, node: Simple): Shortcut | null {
  const { emit, unit } = scope;
  const { shell } = emit.ysh;
  const form = node.typedArgs === null ? inlining.plainRead(unit.compiler, node) : null;
  if (form === null) return null;
  const { names, raw, isArray, ifs, hereString } = form;
  const text = hereString && hereText(scope, hereString);
  if (hereString !== null && text === null) return null;

  const cells: Cell[] = [];
  const reader = emit.constant(lines.lineReader(cells, raw, isArray));
  const targets = names.map((name, i) => `${emit.constant(cells)}[${i}] = ${scope.target(name)}`);
  const [line, first] = emit.held(text ?? 'null');
  const tests = [
    `${scope.stored('TMOUT')} === undefined`,
    ifs === null ? 'true' : `(${cellAt(scope.cell('IFS')).flags} & ${Attr.ReadOnly}) === 0`,
    text === null ? 'true' : `!${first}.includes('\\n')`,
  ];
  const splitter =
    ifs === null ? `${live.shell.splitter}()` : emit.constant(shell.splitters.of(ifs, false));
  const status = `${reader}(shell, ${splitter}, ${text === null ? 'null' : `${line} + '\\n'`})`;
  const lastWord = `${live.params.lastArg} = ${emit.constant(names.at(-1))}`;
  return [
    tests.join(' && '),
    `(${targets.join(', ')}, ${lastWord}, ${live.shell.finish}(${status}))`,
  ];
}

/** Gives false, and leaves the message to the builtin, if the text is not JSON. */
function decodeInto(ysh: Ysh, place: Place, text: string): boolean {
  try {
    const value = decodeJson(text, false);
    ysh.store(place.cell(), value);
    return true;
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

/** `json read (&place) <<< word` */
function jsonRead(scope: FrameScope, node: Simple): Shortcut | null {
  const { emit } = scope;
  const { words, assignments, redirects, typedArgs: list } = node;
  if (words.length !== 2 || plainText(words[1]) !== 'read' || assignments.length > 0) return null;
  const place = list && lonePlace(list);
  const [redirect] = redirects;
  const isHereString = redirects.length === 1 && redirect.op === '<<<' && redirect.fd === null;
  const text = place !== null && isHereString ? hereText(scope, redirect.target) : null;
  if (place === null || text === null) return null;
  const isDone = emit.call(decodeInto, 'ysh', expression(scope, place).js, text);
  return [isDone, ending(emit.constant('read'), 'true')];
}

const readers = new Map([
  ['read', fieldRead],
  ['json', jsonRead],
]);

/** Gives an expression that runs the command, or null if it has any other form. */
export function readCommand(scope: JitScope, node: Simple): string | null {
  const { emit, unit } = scope;
  const name = fixedName(node.words) ?? '';
  const isPlain = scope instanceof FrameScope && node.block === null;
  const shortcut = isPlain ? readers.get(name)?.(scope, node) : null;
  if (!shortcut) return null;
  const [applies, status] = shortcut;
  const isBuiltin = isPlainBuiltin(emit, emit.ysh.shell.commands.slot(name), scope.stored(name));
  emit.runsCommands = true;
  return `(${live.current.site} = ${emit.constant(unit.compiler.commandSite(node))},
    ${isBuiltin} && ${applies} ? ${status} : ${emit.call(unit.compiler.later(node))})`;
}
