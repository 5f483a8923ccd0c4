/** Every builtin by name. A module is loaded when a script first names one of its builtins. */

import defer * as interactive from '../interactive/index.ts';
import type { BuiltinTable } from '../state/commands.ts';
import defer * as ysh from '../ysh/index.ts';
import defer * as aliases from './alias.ts';
import * as basic from './basic.ts';
import type { Builtin } from './builtin.ts';
import defer * as caller from './caller.ts';
import defer * as cd from './cd.ts';
import defer * as command from './command.ts';
import * as control from './control.ts';
import defer * as declare from './declare.ts';
import defer * as stack from './directory-stack.ts';
import defer * as enable from './enable.ts';
import defer * as evaluation from './eval.ts';
import defer * as exec from './exec.ts';
import defer * as getopts from './getopts.ts';
import defer * as hash from './hash.ts';
import defer * as help from './help.ts';
import defer * as kill from './kill.ts';
import defer * as mapfile from './mapfile.ts';
import defer * as printf from './printf.ts';
import defer * as read from './read.ts';
import defer * as set from './set.ts';
import defer * as shopt from './shopt.ts';
import defer * as test from './test.ts';
import defer * as times from './times.ts';
import defer * as trap from './trap.ts';
import defer * as type from './type.ts';
import defer * as ulimit from './ulimit.ts';
import defer * as umask from './umask.ts';
import defer * as unset from './unset.ts';
import defer * as wait from './wait.ts';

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
