import type { Shell } from '../../interpreter/shell.ts';
import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import defer * as specs from '../../process/job-specs.ts';
import { signalName, signalNames, signalNumber, signalTable } from '../../process/signals.ts';
import { fail } from '../../value/errors.ts';
import { parseDecimal } from '../../value/int.ts';
import { builtin, eachOperand, flag, option, usage } from '../builtin.ts';

function badSignal(text: string): never {
  return fail(`${text}: invalid signal specification`);
}

/** POSIX names signals without `SIG`. */
function numberOf({ options }: Shell, text: string): number | null {
  return options.posix && /^SIG/i.test(text) ? null : signalNumber(text);
}

function list(shell: Shell, operands: string[]): number {
  if (operands.length === 0) shell.print(shell.options.posix ? signalNames() : signalTable());
  return eachOperand(shell, operands, (text) => {
    const number = /^\d+$/.test(text) ? Number(text) : null;
    const answer =
      number === null ? numberOf(shell, text) : signalName(number > 128 ? number - 128 : number);
    shell.print(`${answer ?? badSignal(text)}\n`);
  });
}

function send(pid: number, signal: number): void {
  const result = sys.kill(pid, signal);
  if (result < 0) fail(`(${pid}) - ${sys.strerror(-result)}`);
}

function signalTarget(shell: Shell, target: string, signal: number): void {
  if (!target.startsWith('%')) {
    const pid = parseDecimal(target);
    return typeof pid === 'number' && pid === (pid | 0)
      ? send(pid, signal)
      : fail(`${target}: arguments must be process or job IDs`);
  }
  const job = specs.findJob(shell, target) ?? fail(`${target}: no such job`);
  const live = job.processes.filter((process) => process.status === null);
  const pids = job.group === 0 ? live.map((process) => process.pid) : [-job.group];
  // A stopped job must run again to act on the signal.
  const wakes =
    live.some((process) => process.stopped) && (signal === Signal.TERM || signal === Signal.HUP);
  for (const pid of pids) {
    send(pid, signal);
    if (wakes) sys.kill(pid, Signal.CONT);
  }
}

export const kill = builtin({
  flags: {
    list: flag('-l -L', 'list signals, or convert between names and numbers'),
    name: option('-s', 'SIGNAL', 'send SIGNAL, not TERM; -SIGNAL does the same'),
    number: option('-n', 'NUMBER', 'send the signal with that number'),
  },
  operands: 'PID|JOB...',
  raw: true,
  run({ shell, args }) {
    let signal: string | null = null;
    let next = 0;
    while (next < args.length && /^-./.test(args[next])) {
      const arg = args[next];
      if (arg === '-l' || arg === '-L')
        return list(shell, args.slice(args[next + 1] === '--' ? next + 2 : next + 1));
      if (arg === '--') next++;
      if (arg === '--' || (signal !== null && arg !== '-s' && arg !== '-n')) break;
      if (arg === '-s' || arg === '-n')
        signal = args.at(++next) ?? fail(`${arg}: option requires an argument`);
      else {
        const isAttached = /^-(s[A-Za-z]|n\d)/.test(arg) && signalNumber(arg.slice(1)) === null;
        signal = arg.slice(isAttached ? 2 : 1);
      }
      next++;
    }
    const number = signal === null ? Signal.TERM : (numberOf(shell, signal) ?? badSignal(signal));
    if (next === args.length) usage('a process or job is needed');
    let sent = false;
    eachOperand(shell, args.slice(next), (target) => {
      signalTarget(shell, target, number);
      sent = true;
      return true;
    });
    return sent ? 0 : 1;
  },
});
