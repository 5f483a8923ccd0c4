/** `read --raw-line`, which heads many a tight loop, without the parsing of its flags. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import type { CommandSlot } from '../../interpreter/callees.ts';
import { finishCommand } from '../../interpreter/commands/simple.ts';
import { plainText } from '../../interpreter/words/words.ts';
import type { Run } from '../../state/flow.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Unit } from '../compile/unit.ts';
import { nextLine } from '../streams/lines.ts';

/** Null unless the command is `read --raw-line`, with at most a place. */
export function compileLineRead(unit: Unit, node: Simple): Run | null {
  const { typedArgs: list, words } = node;
  const isRead = words.length === 2 && words.map(plainText).join(' ') === 'read --raw-line';
  const isBare = node.block === null && node.redirects.length + node.assignments.length === 0;
  const place = list?.positional.at(0);
  const hasOnlyPlace =
    list?.positional.length === 1 && list.named.length === 0 && list.block === null && !list.lazy;
  if (!isRead || !isBare || (list !== null && !(hasOnlyPlace && place?.kind === 'place')))
    return null;

  const { ysh, compiler } = unit;
  const { shell } = ysh;
  const [general, site, args] = [compiler.later(node), compiler.commandSite(node), ['--raw-line']];
  const slot: CommandSlot = shell.commands.slot('read');
  const [meaning, target] = [
    unit.variable('read'),
    unit.variable(place?.kind === 'place' ? place.name : '_reply'),
  ];
  return () => {
    const isBuiltin =
      slot.func === null && slot.builtin !== null && meaning.find(ysh.frame).value === undefined;
    if (
      !isBuiltin ||
      shell.modes.needsSlowPath ||
      shell.modes.sandbox !== null ||
      shell.inPlace !== null
    )
      return general();
    shell.current.site = site;
    let line: string | null;
    try {
      line = nextLine(shell);
    } catch (error) {
      if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
      // Nothing has been read, so the builtin meets the same fault, and reports it in its own way.
      return general();
    }
    ysh.store(target.target(ysh.frame), line ?? '');
    return finishCommand(shell, 'read', args, line === null ? 1 : 0);
  };
}
