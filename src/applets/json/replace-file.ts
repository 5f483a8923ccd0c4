/** What `json -i` does to a file. */

import { FileType, Open, Seek, WORKING_DIRECTORY } from '../../runtime/os/constants.ts';
import { type Failure, sys } from '../../runtime/os/sys.ts';
import { Draft } from '../../runtime/utilities/files/draft.ts';
import { hasType } from '../../runtime/utilities/files/status.ts';
import { writeFully } from '../../runtime/utilities/host.ts';
import { fail } from '../../runtime/value/errors.ts';
import { Output } from '../../runtime/ysh/streams/lines.ts';

const CHUNK = 1 << 20;

/** Copies the finished draft into the file itself. Gives 0, or a negated errno. */
function overwrite(fd: number, draft: Draft): number {
  const source = sys.open(draft.temporaryPath, Open.Read | Open.CloseOnExec, 0);
  if (source < 0) return source;
  for (let chunk = sys.read(source, CHUNK); chunk !== ''; chunk = sys.read(source, CHUNK)) {
    const result = typeof chunk === 'number' ? chunk : writeFully(fd, chunk);
    if (result < 0) return result;
  }
  sys.close(source);
  return sys.ftruncate(fd, sys.lseek(fd, 0, Seek.Current)) || sys.fsync(fd);
}

/**
 * The new text is finished beside the file before the file is touched. It then takes the file's name,
 * unless that would change the file's owner or attributes, or part it from its other links.
 */
export function replaceFile(path: string, write: (output: Output) => void): void {
  const refuse = (failure: Failure, more: string = ''): never =>
    fail(`${path}: ${sys.strerror(-failure)}${more}`, 2);
  const made = <T extends object | string>(result: T | Failure): T =>
    typeof result === 'number' ? refuse(result) : result;
  const check = (result: number): number => (result < 0 ? refuse(result) : result);

  const target = made(sys.realpath(path));
  const status = made(sys.statusAt(WORKING_DIRECTORY, target, true));
  if (!hasType(status, FileType.Regular)) fail(`${path}: -i needs a regular file`, 2);
  const draft = made(Draft.beside(target));
  let fd: number;
  try {
    write(new Output((text) => check(writeFully(draft.fd, text))));
    check(sys.fsync(draft.fd));
    if (status.links === 1 && draft.imitate(status)) return void check(draft.publish());
    fd = check(sys.open(target, Open.Write | Open.CloseOnExec, 0));
  } catch (error) {
    draft.discard();
    throw error;
  }
  const result = overwrite(fd, draft);
  sys.close(fd);
  if (result < 0) refuse(result, `; its new text is in ${draft.temporaryPath}`);
  draft.discard();
}
