import defer * as standing from '../../process/stand-ins.ts';
import { isUtilityName } from '../../utilities/names.ts';
import type { CommandSlot } from '../callees.ts';
import { perShell } from '../per-shell.ts';
import type { Shell } from '../shell.ts';

const standInsOf = perShell((shell) => new standing.StandIns(shell));

/** Does the work of the program at `path` in this process, if nobody could tell. Otherwise gives null. */
export function standIn(
  shell: Shell,
  slot: CommandSlot,
  path: string,
  args: string[],
  isLast: boolean,
): number | null {
  const name = path.slice(path.lastIndexOf('/') + 1);
  // `extern` and `invoke --extern` make a slot of their own, and must get the program.
  if (!isUtilityName(name) || slot !== shell.commands.slot(slot.name)) return null;
  return standInsOf(shell).run(name, path, slot.name, args, isLast);
}
