import { singleQuote } from '../../lang/text/quote.ts';
import { runText } from '../interpreter/evaluate.ts';
import { fail } from '../value/errors.ts';
import { sys } from '../os/sys.ts';
import { createFile } from '../process/files.ts';
import { searchPath } from '../process/search.ts';
import type { Shell } from '../interpreter/shell.ts';
import { setting } from '../state/environment.ts';
import { readText } from './files.ts';

/** Lets the user edit `text` in a temporary file. Null if the editor fails. */
export function editText(shell: Shell, text: string, editor?: string): string | null {
  const fallback = searchPath(shell, 'editor') === null ? 'vi' : 'editor';
  const command = editor || setting(shell, 'VISUAL') || setting(shell, 'EDITOR') || fallback;
  const name = `oils-edit-${(sys.random() >>> 0).toString(36)}.${shell.dialect === 'ysh' ? 'ysh' : 'sh'}`;
  const path = `${setting(shell, 'TMPDIR') || '/tmp'}/${name}`;
  const created = createFile(shell, path, `${text}\n`);
  if (created < 0) fail(`${path}: ${sys.strerror(-created)}`);
  try {
    const status = shell.test(() => runText(shell, `${command} ${singleQuote(path)}`, 1));
    return status === 0 ? (readText(path)?.replace(/\n$/, '') ?? null) : null;
  } finally {
    sys.unlink(path);
  }
}
