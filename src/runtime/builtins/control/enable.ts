import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, option } from '../builtin.ts';

export const enable = builtin({
  flags: {
    all: flag('-a', 'list enabled and disabled builtins'),
    disable: flag('-n', 'disable each NAME, or list the disabled builtins'),
    print: flag('-p', 'list builtins'),
    special: flag('-s', "list only POSIX's special builtins"),
    unload: flag('-d', 'not supported: builtins cannot be loaded'),
    load: option('-f', 'FILE', 'not supported: builtins cannot be loaded'),
  },
  operands: '[NAME...]',
  run({ shell, flags, operands }) {
    const { commands } = shell;
    if (flags.load !== null || flags.unload) fail('dynamic loading is not available');
    if (operands.length > 0 && !flags.print) {
      return eachOperand(shell, operands, (name) => {
        const found = commands.builtin(name) ?? fail(`${name}: not a shell builtin`);
        if (shell.setup.restricted && !flags.disable) fail('restricted');
        commands.slot(name).builtin = flags.disable ? null : found;
        shell.commandChanged(commands.slot(name));
      });
    }
    for (const name of commands.builtinNames()) {
      const isDisabled = commands.slots.get(name)?.builtin === null;
      if (flags.special && commands.builtin(name)?.special !== true) continue;
      if (flags.all || isDisabled === flags.disable)
        shell.print(`enable ${isDisabled ? '-n ' : ''}${name}\n`);
    }
    return 0;
  },
});
