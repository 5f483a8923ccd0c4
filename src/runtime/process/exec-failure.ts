/** What happens when the kernel will not run a command. */

import { encodingAdvice, isUtf16 } from '../../lang/parse/encoding.ts';
import { quoting } from '../../lang/text/message.ts';
import { Errno, Open } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { isDirectory } from '../state/directory.ts';
import type { ShellProcess } from './shell-process.ts';
import type { Program } from './spawn-plan.ts';

function firstBytes(path: string): string {
  const fd = sys.open(path, Open.Read | Open.CloseOnExec, 0);
  if (fd < 0) return '';
  const bytes = sys.read(fd, 256);
  sys.close(fd);
  return typeof bytes === 'string' ? bytes : '';
}

const crlfHint = "the script has Windows (CRLF) line ends; convert it with: sed -i 's/\\r$//' FILE";
const bomHint = 'the script starts with a byte order mark (BOM); save it as UTF-8 without one';

export function notFound(shell: ShellProcess, name: string, guess: string | null): number {
  const hint = name.endsWith('\r') ? crlfHint : name.startsWith('\xef\xbb\xbf') ? bomHint : guess;
  // Scripts for bash match this message to its end.
  const code = shell.options.parse_proc ? ' (OILS-ERR-100)' : '';
  shell.report({ site: null, message: `${name}: command not found${code}`, hint });
  return 127;
}

export function refuse(shell: ShellProcess, name: string): number {
  const problem = quoting`${name}: restricted: cannot specify '/' in command names`;
  shell.report({ ...problem, site: null, hint: null });
  return 1;
}

/** Reports why `path` did not start, and gives the status for that. */
export function explain(shell: ShellProcess, path: string, failure: number): number {
  let reason = sys.strerror(isDirectory(path) ? Errno.EISDIR : -failure);
  let hint: string | null = null;
  if (failure === -Errno.ENOENT && sys.mode(path) >= 0) {
    const interpreter = /^#![ \t]*([^ \t\n]*)/.exec(firstBytes(path))?.[1];
    reason = `cannot execute: required file not found${interpreter ? `: ${interpreter}` : ''}`;
    if (interpreter?.endsWith('\r') === true) hint = crlfHint;
  }
  shell.report({ site: null, message: `${path}: ${reason}`, hint });
  return failure === -Errno.ENOENT ? 127 : 126;
}

/** A file with no `#!` line is a script for this shell, which starts afresh in this process. */
export function runAsScript(shell: ShellProcess, program: Program): number {
  const { path } = program;
  const start = firstBytes(path);
  if (/^[^\n]*\0/.test(start)) {
    const hint = isUtf16(start) ? encodingAdvice(start) : undefined;
    shell.report({
      site: null,
      message: `${path}: cannot execute binary file`,
      hint: hint ?? null,
    });
    return 126;
  }
  return shell.services.becomeNewShell(program);
}
