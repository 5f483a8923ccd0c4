/** Every builtin by name. A module is loaded when a script first names one of its builtins. */

import defer * as caller from '../builtins/control/caller.ts';
import defer * as command from '../builtins/control/command.ts';
import * as constants from '../builtins/control/constants.ts';
import defer * as enable from '../builtins/control/enable.ts';
import defer * as evaluation from '../builtins/control/eval.ts';
import * as control from '../builtins/control/flow.ts';
import defer * as test from '../builtins/control/test.ts';
import defer * as type from '../builtins/control/type.ts';
import { echo } from '../builtins/io/echo.ts';
import defer * as mapfile from '../builtins/io/mapfile.ts';
import defer * as printf from '../builtins/io/printf.ts';
import defer * as read from '../builtins/io/read.ts';
import defer * as cd from '../builtins/process/cd.ts';
import defer * as stack from '../builtins/process/directory-stack.ts';
import defer * as exec from '../builtins/process/exec.ts';
import defer * as hash from '../builtins/process/hash.ts';
import defer * as kill from '../builtins/process/kill.ts';
import defer * as times from '../builtins/process/times.ts';
import defer * as trap from '../builtins/process/trap.ts';
import defer * as ulimit from '../builtins/process/ulimit.ts';
import defer * as umask from '../builtins/process/umask.ts';
import defer * as wait from '../builtins/process/wait.ts';
import defer * as aliases from '../builtins/variables/alias.ts';
import defer * as declare from '../builtins/variables/declare.ts';
import defer * as getopts from '../builtins/variables/getopts.ts';
import defer * as set from '../builtins/variables/set.ts';
import defer * as shopt from '../builtins/variables/shopt.ts';
import defer * as unset from '../builtins/variables/unset.ts';
import defer * as abbreviations from '../interactive/abbreviations.ts';
import defer * as binding from '../interactive/bind-builtin.ts';
import defer * as completion from '../interactive/completion/builtins.ts';
import defer * as help from '../interactive/help/help.ts';
import defer * as fc from '../interactive/history/fc-builtin.ts';
import defer * as history from '../interactive/history/history-builtin.ts';
import defer * as jobs from '../interactive/jobs/builtins.ts';
import type { Builtin } from '../interpreter/callees.ts';
import { type BuiltinTable, Offered } from '../state/commands.ts';
import defer * as blocks from '../ysh/builtins/blocks.ts';
import defer * as data from '../ysh/builtins/data.ts';
import defer * as errors from '../ysh/builtins/errors.ts';
import defer * as hay from '../ysh/builtins/hay.ts';
import defer * as invoking from '../ysh/builtins/invoke.ts';
import defer * as modules from '../ysh/builtins/modules.ts';
import defer * as printing from '../ysh/builtins/pp.ts';
import defer * as programs from '../ysh/builtins/programs.ts';
import defer * as blockControl from '../ysh/library/control.ts';
import defer * as dotenv from '../ysh/library/dotenv.ts';
import defer * as streams from '../ysh/streams/builtins.ts';
import defer * as tables from '../ysh/tables/convert.ts';
import defer * as reshaping from '../ysh/tables/reshape.ts';
import defer * as summaries from '../ysh/tables/summary.ts';
import defer * as transforms from '../ysh/tables/transform.ts';

type Loaders = Record<string, () => Builtin>;

const bashBuiltins: Loaders = {
  '.': () => evaluation.source,
  ':': () => constants.colon,
  '[': () => test.bracket,
  alias: () => aliases.alias,
  bg: () => jobs.bg,
  bind: () => binding.bind,
  break: () => control.breakLoop,
  builtin: () => command.runBuiltinOnly,
  caller: () => caller.caller,
  cd: () => cd.cd,
  command: () => command.command,
  compgen: () => completion.compgen,
  complete: () => completion.complete,
  compopt: () => completion.compopt,
  continue: () => control.continueLoop,
  declare: () => declare.declare,
  dirs: () => stack.dirs,
  disown: () => jobs.disown,
  echo: () => echo,
  enable: () => enable.enable,
  eval: () => evaluation.evaluate,
  exec: () => exec.exec,
  exit: () => control.exit,
  export: () => declare.exportVariables,
  false: () => constants.failure,
  fc: () => fc.fc,
  fg: () => jobs.fg,
  getopts: () => getopts.getopts,
  hash: () => hash.hash,
  help: () => help.help,
  history: () => history.history,
  jobs: () => jobs.jobs,
  kill: () => kill.kill,
  let: () => evaluation.letArithmetic,
  local: () => declare.local,
  logout: () => control.logout,
  mapfile: () => mapfile.mapfile,
  popd: () => stack.popd,
  printf: () => printf.printf,
  pushd: () => stack.pushd,
  pwd: () => cd.pwd,
  read: () => read.read,
  readarray: () => mapfile.mapfile,
  readonly: () => declare.readonly,
  return: () => control.returnFrom,
  set: () => set.set,
  shift: () => control.shift,
  shopt: () => shopt.shopt,
  source: () => evaluation.source,
  suspend: () => jobs.suspend,
  test: () => test.test,
  times: () => times.times,
  trap: () => trap.trap,
  true: () => constants.success,
  type: () => type.type,
  typeset: () => declare.declare,
  ulimit: () => ulimit.ulimit,
  umask: () => umask.umask,
  unalias: () => aliases.unalias,
  unset: () => unset.unset,
  wait: () => wait.wait,
};

const yshBuiltins: Loaders = {
  append: () => data.append,
  assert: () => errors.assert,
  boolstatus: () => errors.boolstatus,
  chdir: () => cd.cd,
  compadjust: () => completion.compadjust,
  compexport: () => completion.compexport,
  ctx: () => blocks.ctx,
  error: () => errors.error,
  extern: () => invoking.extern,
  failed: () => errors.failed,
  fopen: () => blocks.redir,
  fork: () => blocks.fork,
  forkwait: () => blocks.forkwait,
  hay: () => hay.hayCommand,
  haynode: () => hay.haynode,
  invoke: () => invoking.invoke,
  'is-main': () => modules.isMain,
  json: () => data.json,
  json8: () => data.json8,
  pp: () => printing.pp,
  'push-registers': () => blocks.pushRegisters,
  redir: () => blocks.redir,
  runproc: () => invoking.runproc,
  shvar: () => blocks.shvar,
  'source-guard': () => modules.sourceGuard,
  try: () => errors.tryBlock,
  use: () => modules.use,
  write: () => data.write,
};

const privateBuiltins: Loaders = {
  cat: () => programs.cat,
  defer: () => blockControl.deferBlock,
  distinct: () => reshaping.distinct,
  'each-line': () => streams.eachLine,
  'each-row': () => streams.eachRow,
  'each-word': () => streams.eachWord,
  'group-by': () => summaries.groupBy,
  'if-match': () => streams.ifMatch,
  'must-match': () => streams.mustMatch,
  mutate: () => transforms.mutate,
  pick: () => transforms.pick,
  pivot: () => reshaping.pivot,
  rename: () => transforms.rename,
  rethrow: () => blockControl.rethrow,
  retry: () => blockControl.retry,
  rm: () => programs.rm,
  sleep: () => programs.sleep,
  'slurp-by': () => streams.slurpBy,
  'sort-by': () => transforms.sortBy,
  'split-by': () => streams.splitBy,
  summary: () => summaries.summary,
  table: () => tables.table,
  unpivot: () => reshaping.unpivot,
  where: () => transforms.where,
  'with-dotenv': () => dotenv.withDotenv,
  'with-temp-dir': () => blockControl.withTempDir,
  'with-timeout': () => blockControl.withTimeout,
};

function offer(offered: Offered, loaders: Loaders): BuiltinTable<Builtin> {
  return new Map(Object.entries(loaders).map(([name, load]) => [name, { offered, load }]));
}

export const builtins: BuiltinTable<Builtin> = new Map([
  ...offer(Offered.Always, bashBuiltins),
  ...offer(Offered.WithYsh, yshBuiltins),
  ...offer(Offered.Interactively, { abbr: () => abbreviations.abbr }),
  ...offer(Offered.Privately, privateBuiltins),
]);
