/** A compiled command. It gives its exit status, or a Flow to say that control is leaving. */
export type Run = () => number;

/** All are negative. The status waits in `shell.status`, and a loop count in `shell.loopsLeft`. */
export enum Flow {
  Break = -1,
  Continue = -2,
  Return = -3,
  /** YSH's `return (value)`. It passes through procs, and ends the nearest func. */
  ReturnValue = -4,
}

export function isReturn(result: number): boolean {
  return result === Flow.Return || result === Flow.ReturnValue;
}

/** Puts off compiling until the code first runs, as most branches of a script never do. */
export function lazily<T>(compile: () => () => T): () => T {
  let run: (() => T) | null = null;
  return () => {
    run ??= compile();
    return run();
  };
}
