import { noExtras } from '../../interpreter/callees.ts';
import { runBuiltin } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { Cell } from '../../state/cell.ts';
import type { Splitter } from '../../state/splitter.ts';
import { contained } from '../../value/errors.ts';
import { builtin } from '../builtin.ts';
import { storeFields } from './read.ts';
import { splitLine } from './read-fields.ts';
import { readLine, type Request } from './read-input.ts';

/**
 * A `read` of a whole line, whose flags and variables are known already. It takes the line from
 * standard input, unless it is given one.
 */
export function lineReader(
  cells: Cell[],
  raw: boolean,
  isArray: boolean,
): (shell: Shell, splitter: Splitter, line: string | null) => number {
  const request: Request = { fd: 0, delimiter: '\n', count: Infinity, raw, deadline: Infinity };
  let ifs: Splitter;
  let given: string | null;
  const reader = builtin({
    raw: true,
    undoable: true,
    run({ shell }) {
      const reply = readLine(shell, request, given);
      const fields = splitLine(reply, ifs, isArray ? Infinity : cells.length);
      contained(() => {
        if (isArray) return storeFields(shell, cells[0].name, fields);
        for (let i = 0; i < cells.length; i++)
          shell.vars.assign(cells[i], i < fields.length ? fields[i] : '');
      });
      return reply.outcome;
    },
  });
  const noArgs: string[] = [];
  return (shell, splitter, line) => {
    given = line;
    ifs = splitter;
    return runBuiltin(shell, 'read', reader, noArgs, noExtras);
  };
}
