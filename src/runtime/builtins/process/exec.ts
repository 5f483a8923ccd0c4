import type { Shell } from '../../interpreter/shell.ts';
import { execProgram } from '../../process/external.ts';
import { searchPath } from '../../process/search.ts';
import { childEnvironment } from '../../state/environment.ts';
import { fail, refuseNul } from '../../value/errors.ts';
import { builtin, flag, option } from '../builtin.ts';

function notFound(shell: Shell, name: string): number {
  shell.complain(`${name}: not found`);
  return 127;
}

export const exec = builtin({
  flags: {
    clean: flag('-c', 'start with an empty environment'),
    login: flag('-l', 'put a dash before argument 0, as login does'),
    name: option('-a', 'NAME', 'pass NAME as argument 0'),
  },
  operands: '[COMMAND [ARG...]]',
  special: true,
  run({ shell, flags, operands, extras }) {
    if (extras.redirectMark !== null) shell.fds.keep(extras.redirectMark);
    if (operands.length === 0) return 0;
    if (shell.setup.restricted) fail('restricted');
    if (shell.options.parse_proc) operands.forEach(refuseNul);
    const [name, ...args] = operands;
    const path = name.includes('/') ? name : searchPath(shell, name);
    let status: number;
    if (path === null) {
      status = notFound(shell, name);
    } else {
      const argv = [(flags.login ? '-' : '') + (flags.name ?? name), ...args];
      status = execProgram(shell, {
        path,
        argv,
        environment: flags.clean ? [] : childEnvironment(shell),
      });
    }
    const survives =
      shell.setup.interactive || (shell.options.execfail && shell.nesting.subshellDepth === 0);
    return survives ? status : shell.exit(status);
  },
});
