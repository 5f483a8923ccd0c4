/** With OILS_TRACE_DIR set, a shell leaves a count there of the programs that it started. */

import { JsonEncoder } from '../../lang/data/json-encoder.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { createFile } from '../process/files.ts';
import { Dict, dictOf } from '../value/value.ts';

export function countPrograms(shell: Shell, directory: string): void {
  const folder = directory.startsWith('/') ? directory : `${shell.directory.current}/${directory}`;
  const counts = new Map<string, number>();
  shell.observers.onSpawn = ([name]) => counts.set(name, (counts.get(name) ?? 0) + 1);
  shell.observers.atExit.push(() => {
    const path = `${folder}/${shell.setup.pid}.argv0.json`;
    const report = new Dict().set('pid', shell.setup.pid).set('programs', dictOf(counts));
    sys.unlink(path);
    const result = createFile(shell, path, `${new JsonEncoder({ indent: '  ' }).encode(report)}\n`);
    if (result < 0) shell.warn(`cannot write ${path}: ${sys.strerror(-result)}`, null);
  });
}
