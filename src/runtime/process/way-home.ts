import { Open } from '../os/constants.ts';
import { ungated } from '../os/sys.ts';
import type { Descriptors, PrivateFd } from './descriptors.ts';

/** Holds the directory that an unforked subshell started in, so that the shell can return to it. */
export class WayHome {
  private constructor(
    private readonly fds: Descriptors,
    private readonly home: PrivateFd,
  ) {}

  /** Gives null if the working directory cannot be opened. */
  static fromHere(fds: Descriptors): WayHome | null {
    const home = fds.hide(ungated.open('.', Open.Path | Open.CloseOnExec, 0));
    return home && new WayHome(fds, home);
  }

  get fd(): number {
    return this.home.fd;
  }

  follow(): void {
    ungated.fchdir(this.home.fd);
  }

  close(): void {
    this.fds.discard(this.home);
  }
}
