/** Every builtin by name. A module is loaded when a script first names one of its builtins. */

import defer * as interactive from '../interactive/index.ts';
import type { BuiltinTable } from '../state/commands.ts';
import defer * as ysh from '../ysh/index.ts';
import defer * as aliases from '../builtins/variables/alias.ts';
import * as basic from '../builtins/io/echo.ts';
import type { Builtin } from '../builtins/builtin.ts';
import defer * as caller from '../builtins/control/caller.ts';
import defer * as cd from '../builtins/process/cd.ts';
import defer * as command from '../builtins/control/command.ts';
import * as control from '../builtins/control/flow.ts';
import defer * as declare from '../builtins/variables/declare.ts';
import defer * as stack from '../builtins/process/directory-stack.ts';
import defer * as enable from '../builtins/control/enable.ts';
import defer * as evaluation from '../builtins/control/eval.ts';
import defer * as exec from '../builtins/process/exec.ts';
import defer * as getopts from '../builtins/variables/getopts.ts';
import defer * as hash from '../builtins/process/hash.ts';
import defer * as help from '../interactive/help/help.ts';
import defer * as kill from '../builtins/process/kill.ts';
import defer * as mapfile from '../builtins/io/mapfile.ts';
import defer * as printf from '../builtins/io/printf.ts';
import defer * as read from '../builtins/io/read.ts';
import defer * as set from '../builtins/variables/set.ts';
import defer * as shopt from '../builtins/variables/shopt.ts';
import defer * as test from '../builtins/control/test.ts';
import defer * as times from '../builtins/process/times.ts';
import defer * as trap from '../builtins/process/trap.ts';
import defer * as type from '../builtins/control/type.ts';
import defer * as ulimit from '../builtins/process/ulimit.ts';
import defer * as umask from '../builtins/process/umask.ts';
import defer * as unset from '../builtins/variables/unset.ts';
import defer * as wait from '../builtins/process/wait.ts';

type Entry = readonly [name: string, load: () => Builtin];

function group(names: string, load: (name: string) => Builtin): Entry[] {
  return names.split(' ').map((name) => [name, (): Builtin => load(name)]);
}

export const coreBuiltins: BuiltinTable = new Map<string, () => Builtin>([
  ['.', () => evaluation.source],
  [':', () => basic.colon],
  ['[', () => test.bracket],
  ['alias', () => aliases.alias],
  ['break', () => control.breakLoop],
  ['builtin', () => command.runBuiltinOnly],
  ['caller', () => caller.caller],
  ['cd', () => cd.cd],
  ['command', () => command.command],
  ['continue', () => control.continueLoop],
  ['declare', () => declare.declare],
  ['dirs', () => stack.dirs],
  ['echo', () => basic.echo],
  ['enable', () => enable.enable],
  ['eval', () => evaluation.evaluate],
  ['exec', () => exec.exec],
  ['exit', () => control.exit],
  ['export', () => declare.exportVariables],
  ['false', () => basic.failure],
  ['getopts', () => getopts.getopts],
  ['hash', () => hash.hash],
  ['help', () => help.help],
  ['kill', () => kill.kill],
  ['let', () => evaluation.letArithmetic],
  ['local', () => declare.local],
  ['logout', () => control.logout],
  ['mapfile', () => mapfile.mapfile],
  ['popd', () => stack.popd],
  ['printf', () => printf.printf],
  ['pushd', () => stack.pushd],
  ['pwd', () => cd.pwd],
  ['read', () => read.read],
  ['readarray', () => mapfile.mapfile],
  ['readonly', () => declare.readonly],
  ['return', () => control.returnFrom],
  ['set', () => set.set],
  ['shift', () => control.shift],
  ['shopt', () => shopt.shopt],
  ['source', () => evaluation.source],
  ['test', () => test.test],
  ['times', () => times.times],
  ['trap', () => trap.trap],
  ['true', () => basic.success],
  ['type', () => type.type],
  ['typeset', () => declare.declare],
  ['ulimit', () => ulimit.ulimit],
  ['umask', () => umask.umask],
  ['unalias', () => aliases.unalias],
  ['unset', () => unset.unset],
  ['wait', () => wait.wait],
  ...group('bg bind compgen complete compopt disown fc fg history jobs suspend', (name) =>
    interactive.builtin(name),
  ),
]);

/** Invoked as `sh` or `bash`, the shell has these only once a `ysh:` group is set. */
export const yshBuiltins: BuiltinTable = new Map<string, () => Builtin>([
  ...group('compadjust compexport', (name) => interactive.builtin(name)),
  ...group(
    'append assert boolstatus ctx error extern failed fopen fork forkwait hay haynode invoke ' +
      'is-main json json8 pp push-registers redir runproc shvar source-guard try use write',
    (name) => ysh.builtin(name),
  ),
]);
