export const lastSignal = 64;
const firstRealTime = 34;

const names =
  'EXIT HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT ' +
  'STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS';

/** Gives the name without `SIG`, or null for a number that has no name. */
export function signalName(signal: number): string | null {
  if (signal < firstRealTime) return names.split(' ')[signal] ?? null;
  if (signal > lastSignal) return null;
  const [above, below] = [signal - firstRealTime, lastSignal - signal];
  if (above <= below) return above === 0 ? 'RTMIN' : `RTMIN+${above}`;
  return below === 0 ? 'RTMAX' : `RTMAX-${below}`;
}

/** The text is a number, or a name in any case, with or without `SIG`. */
export function signalNumber(text: string): number | null {
  if (/^\s*\+?\d+\s*$/.test(text)) return Number(text) <= lastSignal ? Number(text) : null;
  const name = text.toUpperCase().replace(/^SIG(?!EXIT)/, '');
  const offset = /^RTMIN\+(\d+)$/.exec(name);
  if (offset !== null) return signalNumber(`${firstRealTime + Number(offset[1])}`);
  for (let signal = 0; signal <= lastSignal; signal++)
    if (signalName(signal) === name) return signal;
  return null;
}

/** What `kill -l` prints in POSIX mode. */
export function signalNames(): string {
  const all = Array.from({ length: lastSignal }, (_, i) => signalName(i + 1));
  return `${all.filter((name) => name !== null).join(' ')}\n`;
}

/** The table that `kill -l` and `trap -l` print. */
export function signalTable(): string {
  const cells: string[] = [];
  for (let signal = 1; signal <= lastSignal; signal++) {
    const name = signalName(signal);
    const separator = cells.length % 5 === 4 ? '\n' : '\t';
    if (name !== null) cells.push(`${`${signal}`.padStart(2)}) SIG${name}${separator}`);
  }
  return `${cells.join('')}\n`;
}
