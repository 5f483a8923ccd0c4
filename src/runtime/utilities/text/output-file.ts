import { Open } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { writeFully } from '../host.ts';
import { fatal, type Io, reason } from '../io.ts';
import { quoteIfNeeded } from '../quoting.ts';

export interface Output {
  print(text: string): void;
  flush(): void;
}

/** Buffered output to a descriptor. A failed write ends the utility. */
export class FileOutput implements Output {
  private held = '';

  constructor(
    private readonly fd: number,
    private readonly path: string,
  ) {}

  print(text: string): void {
    this.held += text;
    if (this.held.length >= 1 << 16) this.flush();
  }

  flush(): void {
    const result = writeFully(this.fd, this.held);
    this.held = '';
    if (result < 0) fatal(`couldn't write to ${quoteIfNeeded(this.path)}: ${reason(result)}`);
  }
}

/** Empties or creates the file; `-` is the standard output. */
export function openOutput(io: Io, path: string): Output {
  if (path === '-') return io;
  io.host.doubt();
  const fd = sys.open(path, Open.Write | Open.Create | Open.Truncate | Open.CloseOnExec, 0o666);
  return fd < 0 ? fatal(`${quoteIfNeeded(path)}: ${reason(fd)}`) : new FileOutput(fd, path);
}
