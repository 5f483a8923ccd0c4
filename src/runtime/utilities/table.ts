import { basename } from './text/basename.ts';
import { cat } from './text/cat.ts';
import { cmp } from './text/cmp.ts';
import { cut } from './text/cut.ts';
import { dirname } from './text/dirname.ts';
import { head } from './text/head.ts';
import { seq } from './text/seq.ts';
import { tail } from './text/tail.ts';
import { tee } from './text/tee.ts';
import { tr } from './text/tr.ts';
import { uniq } from './text/uniq.ts';
import { wc } from './text/wc.ts';
import type { UtilityName } from './names.ts';
import type { Utility } from './utility.ts';

export const utilities: Record<UtilityName, Utility> = {
  basename,
  cat,
  cmp,
  cut,
  dirname,
  head,
  seq,
  tail,
  tee,
  tr,
  uniq,
  wc,
};
