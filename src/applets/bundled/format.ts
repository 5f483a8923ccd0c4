/** What `bundle` writes into an executable, and the shell reads back. */

import type { Language } from '../../lang/tools/analysis/dialect.ts';

/** Changes whenever a bundle's layout does. */
export const bundleFormat = 1;

/** Under `bundle/`, beside the program's own files. */
export const manifestName = 'manifest.json';

export interface Manifest {
  format: number;
  shell: Language;
  /** The path of the script to run, under `bundle/`. */
  main: string;
}
