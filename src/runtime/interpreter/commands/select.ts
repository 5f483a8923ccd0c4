import type { For } from '../../../lang/syntax/commands.ts';
import { displayWidth } from '../../../lang/text/width.ts';
import { isName } from '../../state/cell.ts';
import type { Run } from '../../state/flow.ts';
import { parseDecimal } from '../../value/int.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import { announce } from '../trace.ts';
import {
  compileLoopWords,
  compileMisnamed,
  continues,
  leaveLoop,
  loopHeader,
  loopSite,
  setLoopVariable,
} from './loops.ts';

const tabSize = 8;

function padding(from: number, to: number): string {
  const tabs = Math.floor(to / tabSize) - Math.floor(from / tabSize);
  return tabs > 0 ? '\t'.repeat(tabs) + ' '.repeat(to % tabSize) : ' '.repeat(to - from);
}

/** Numbered items, in columns that are read downward. */
function menu(shell: Shell, items: readonly string[]): string {
  const screen = Number(parseDecimal(shell.vars.get('COLUMNS') ?? '') ?? 0) || 80;
  const digits = `${items.length}`.length;
  const width = Math.max(...items.map(displayWidth)) + digits + 4;
  const fitted = Math.ceil(items.length / Math.max(1, Math.floor(screen / width)));
  const rows = fitted === 1 ? items.length : fitted;
  let text = '';
  for (let row = 0; row < rows; row++) {
    for (let index = row, column = 0; index < items.length; index += rows, column += width) {
      const number = `${index + 1}`.padStart(column === 0 ? `${rows}`.length : digits);
      const entry = `${number}) ${items[index]}`;
      const isLast = index + rows >= items.length;
      text += entry + (isLast ? '\n' : padding(column + displayWidth(entry), column + width));
    }
  }
  return text;
}

/** The chosen item, empty for an answer that names none, or null at the end of the input. */
function ask(shell: Shell, items: readonly string[], showMenu: boolean): string | null {
  shell.modes.sandbox?.check('Reads of stdin');
  for (; ; showMenu = true) {
    shell.printError((showMenu ? menu(shell, items) : '') + (shell.vars.get('PS3') ?? '#? '));
    const line = shell.input.through(0, '\n');
    const reply = line.replace(/\n$/, '').replace(/\\(.)/g, '$1');
    shell.vars.set('REPLY', reply);
    if (!line.endsWith('\n')) return null;
    if (reply !== '') return items[Number(parseDecimal(reply) ?? 0) - 1] ?? '';
  }
}

export function compileSelect(c: Compiler, node: For): Run {
  if (!isName(node.name)) return compileMisnamed(c, node);
  const { shell } = c;
  const site = loopSite(c, node);
  const words = compileLoopWords(c, node);
  const body = c.later(node.body);
  return () => {
    shell.separate();
    shell.current.site = site;
    const skipped = shell.modes.needsSlowPath ? announce(shell, loopHeader(c, node)) : null;
    if (skipped !== null) return skipped;
    const items = words();
    if (items.length === 0) {
      shell.status.last = 0;
      return 0;
    }
    shell.nesting.loopDepth++;
    for (let showMenu = true; ; showMenu = !shell.vars.get('REPLY')) {
      const choice = ask(shell, items, showMenu);
      if (choice === null) {
        shell.print('\n');
        return leaveLoop(shell, 1);
      }
      const cell = shell.vars.target(node.name);
      if (!setLoopVariable(shell, shell.vars.resolve(cell), choice)) return leaveLoop(shell, 1);
      const result = body();
      if (result < 0 && !continues(shell, result)) return leaveLoop(shell, result);
    }
  };
}
