import { runBuiltin, runPlainly } from '../../interpreter/commands/invoke.ts';
import { programAt, runProgram } from '../../process/external.ts';
import { writeUnchecked } from '../../process/output.ts';
import { searchPath, standardPath } from '../../process/search.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, lastFlagAmong } from '../builtin.ts';
import defer * as type from './type.ts';

export const command = builtin({
  flags: {
    standard: flag('-p', 'search the standard PATH'),
    brief: flag('-v', 'print what each NAME would run'),
    verbose: flag('-V', 'describe each NAME'),
  },
  operands: 'NAME [ARG...]',
  undoable: true,
  typed: true,
  runsOperand: true,
  run({ shell, flags, args, operands, extras }) {
    if (operands.length === 0) return 0;
    if (flags.standard && shell.setup.restricted) fail('-p: restricted');
    const path = flags.standard ? standardPath : undefined;
    if (flags.brief || flags.verbose) {
      const verbose = lastFlagAmong('vV', args, operands) === 'V';
      let status = 1;
      eachOperand(shell, operands, (name) => {
        const meaning = type.meaningsOf(shell, name, { path }).at(0);
        if (meaning === undefined) return verbose && fail(`${name}: not found`);
        writeUnchecked(shell, verbose ? meaning.describe() : `${meaning.brief}\n`);
        status = 0;
        return 0;
      });
      return status;
    }
    const slot = shell.commands.slot(operands[0]);
    const found =
      path !== undefined && slot.builtin === null ? searchPath(shell, slot.name, path) : null;
    if (found !== null) return runProgram(shell, programAt(shell, found, operands), false);
    if (path !== undefined && slot.builtin === null) fail(`${slot.name}: command not found`, 127);
    return runPlainly(shell, slot, operands.slice(1), { ...extras, plainly: true });
  },
});

export const runBuiltinOnly = builtin({
  operands: 'NAME [ARG...]',
  undoable: true,
  typed: true,
  pure: true,
  runsOperand: true,
  run({ shell, operands, extras }) {
    if (operands.length === 0) return 0;
    const [name, ...args] = operands;
    const found =
      shell.commands.slot(name).builtin ??
      (shell.dialect === 'bash' ? null : shell.commands.privateBuiltin(name)) ??
      fail(`${name}: not a shell builtin`);
    return runBuiltin(shell, name, found, args, { ...extras, redirectMark: null, plainly: true });
  },
});
