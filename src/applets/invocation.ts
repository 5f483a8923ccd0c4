/** How the executable was started, once the applet is known. */
export interface Invocation {
  readonly applet: string;
  /** The name that the applet was called by. */
  readonly argv0: string;
  readonly args: readonly string[];
  readonly environment: readonly string[];
  /** Entry 0 is set when a caught signal has come, and entry N for signal N. */
  readonly pending: Uint8Array;
  /** The executable was called by the applet's name, and not as `oils-for-unix APPLET`. */
  readonly isLinked?: boolean;
  /** The script is part of the executable, and goes by its name. */
  readonly isBundle?: boolean;
}
