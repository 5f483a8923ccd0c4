import { stackEntries } from '../../state/call-stack.ts';
import { builtin, usage } from '../builtin.ts';

export const caller = builtin({
  operands: '[DEPTH]',
  undoable: true,
  run({ shell, operands }) {
    const entries = stackEntries(shell);
    if (entries.length === 0) return 1;
    if (operands.length === 0) {
      shell.print(`${entries[0].line} ${entries.at(1)?.file ?? 'NULL'}\n`);
      return 0;
    }
    const depth = /^\d+$/.test(operands[0])
      ? Number(operands[0])
      : usage(`${operands[0]}: invalid number`);
    const outer = entries.at(depth + 1);
    if (outer === undefined) return 1;
    shell.print(`${entries[depth].line} ${outer.name} ${outer.file}\n`);
    return 0;
  },
});
