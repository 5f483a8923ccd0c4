import { chmod } from './files/chmod.ts';
import { chown } from './files/chown.ts';
import { cp } from './files/cp.ts';
import { ln } from './files/ln.ts';
import { mkdir } from './files/mkdir.ts';
import { mktemp } from './files/mktemp.ts';
import { mv } from './files/mv.ts';
import { readlink } from './files/readlink.ts';
import { realpath } from './files/realpath.ts';
import { rm } from './files/rm.ts';
import { rmdir } from './files/rmdir.ts';
import { touch } from './files/touch.ts';
import { find } from './find/find.ts';
import { grep } from './grep/grep.ts';
import { jq } from './jq/jq.ts';
import { ls } from './ls/ls.ts';
import { sed } from './sed/sed.ts';
import { env } from './system/env.ts';
import { id } from './system/id.ts';
import { uname } from './system/uname.ts';
import { xargs } from './system/xargs.ts';
import { basename } from './text/basename.ts';
import { cat } from './text/cat.ts';
import { cmp } from './text/cmp.ts';
import { cut } from './text/cut.ts';
import { dirname } from './text/dirname.ts';
import { expr } from './text/expr.ts';
import { head } from './text/head.ts';
import { seq } from './text/seq.ts';
import { sort } from './text/sort.ts';
import { tail } from './text/tail.ts';
import { tee } from './text/tee.ts';
import { tr } from './text/tr.ts';
import { uniq } from './text/uniq.ts';
import { wc } from './text/wc.ts';
import { date } from './time/date.ts';
import { sleep } from './time/sleep.ts';
import type { UtilityName } from './names.ts';
import type { Utility } from './utility.ts';

export const utilities: Record<UtilityName, Utility> = {
  basename,
  cat,
  chmod,
  chown,
  cmp,
  cp,
  cut,
  date,
  dirname,
  env,
  expr,
  find,
  grep,
  head,
  id,
  jq,
  ln,
  ls,
  mkdir,
  mktemp,
  mv,
  readlink,
  realpath,
  rm,
  rmdir,
  sed,
  seq,
  sleep,
  sort,
  tail,
  tee,
  touch,
  tr,
  uname,
  uniq,
  wc,
  xargs,
};
