import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import { isAscii } from '../../../lang/text/primitives.ts';
import { noExtras } from '../../interpreter/callees.ts';
import { runBuiltin } from '../../interpreter/commands/invoke.ts';
import type { Compiler } from '../../interpreter/compiler.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { constantIn, plainText } from '../../interpreter/words/words.ts';
import { type Cell, isName } from '../../state/cell.ts';
import type { Splitter } from '../../state/splitter.ts';
import { contained } from '../../value/errors.ts';
import { builtin } from '../builtin.ts';
import { storeFields } from './read.ts';
import { splitLine } from './read-fields.ts';
import { readLine, type Request } from './read-input.ts';

/** The parts of `read [-r] [-a] NAME…`, perhaps after `IFS=…` and before `<<<`. */
interface PlainRead {
  names: string[];
  raw: boolean;
  isArray: boolean;
  ifs: string | null;
  hereString: Word | null;
}

/** Null for any other form. */
export function plainRead(
  c: Compiler,
  { words, assignments, redirects }: Simple,
): PlainRead | null {
  const texts = words.slice(1).map((word) => plainText(word) ?? '');
  const count = texts.findIndex((text) => !/^-(r?a?)$/.test(text) || text === '-');
  const [flags, names] = [texts.slice(0, count).join(''), texts.slice(count)];
  const isArray = flags.includes('a');
  if (count < 0 || !names.every(isName) || /a./.test(flags) || (isArray && names.length > 1))
    return null;
  if (assignments.length > 1 || redirects.length > 1 || names.includes('IFS')) return null;
  if (redirects.some(({ op, fd, addsNoNewline }) => op !== '<<<' || fd !== null || addsNoNewline))
    return null;
  let ifs: string | null = null;
  for (const { name, subscript, append, value } of assignments) {
    if (name !== 'IFS' || subscript !== null || append || value.kind === 'array') return null;
    ifs = constantIn(c, value);
    if (ifs === null || !isAscii(ifs)) return null;
  }
  const hereString = redirects.at(0)?.target ?? null;
  return { names, raw: flags.includes('r'), isArray, ifs, hereString };
}

/** All of a here-string that a `read` takes. After a backslash the line may go on. */
function partRead(text: string, raw: boolean): string {
  const end = raw || !text.includes('\\') ? text.indexOf('\n') : -1;
  return end < 0 ? `${text}\n` : text.slice(0, end + 1);
}

/**
 * A `read` of a whole line, whose flags and variables are known already. It takes the line from
 * standard input, unless it is given a here-string, and finishes the command.
 */
export function lineReader(
  { names, raw, isArray }: PlainRead,
  cellAt: (index: number) => Cell,
): (shell: Shell, splitter: Splitter, hereString: string | null) => number {
  const request: Request = { fd: 0, delimiter: '\n', count: Infinity, raw, deadline: Infinity };
  let ifs: Splitter;
  let given: string | null;
  const reader = builtin({
    raw: true,
    undoable: true,
    run({ shell }) {
      const reply = readLine(shell, request, given);
      const fields = splitLine(reply, ifs, isArray ? Infinity : names.length);
      contained(() => {
        if (isArray) return storeFields(shell, names[0], fields);
        for (let i = 0; i < names.length; i++)
          shell.vars.assign(cellAt(i), i < fields.length ? fields[i] : '');
      });
      return reply.outcome;
    },
  });
  const noArgs: string[] = [];
  return (shell, splitter, hereString) => {
    given = hereString === null ? null : partRead(hereString, raw);
    ifs = splitter;
    const status = runBuiltin(shell, 'read', reader, noArgs, noExtras);
    shell.params.lastArg = names[names.length - 1];
    return shell.finish(status);
  };
}
