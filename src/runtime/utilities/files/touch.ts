import { Errno, Nanos, Open } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag, option } from '../flags.ts';
import { fatal, reason, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { type Moment, now, zoneOf } from '../time/moments.ts';
import { parseDate, parseStamp } from '../time/parse-date.ts';
import { utility } from '../utility.ts';
import { statusOf } from './status.ts';

function timesOfFile(path: string, follow: boolean): Moment[] {
  const status = statusOf(path, follow);
  if (typeof status === 'number')
    fatal(`failed to get attributes of ${quote(path)}: ${reason(status)}`);
  return [
    { seconds: status.atime, nanos: status.atimeNanos },
    { seconds: status.mtime, nanos: status.mtimeNanos },
  ];
}

export const touch = utility({
  summary: 'Set the times of files to now, and create those that are missing.',
  operands: 'FILE...',
  flags: {
    access: flag('-a', 'set the time of access alone'),
    modification: flag('-m', 'set the time of modification alone'),
    noCreate: flag('-c --no-create', 'create no file'),
    date: option('-d --date', 'DATE', 'use this time, as for date -d'),
    stamp: option('-t', '[[CC]YY]MMDDhhmm[.ss]', 'use this time'),
    reference: option('-r --reference', 'FILE', 'use the times of FILE'),
    linkItself: flag('-h --no-dereference', 'change a symlink, not the file that it leads to'),
    ignored: flag('-f', 'ignored'),
  },
  arity: [1, Infinity],
  standsInWith: [],
  run(io, { flags, operands }) {
    const { date, stamp, reference } = flags;
    if (operands.length > 1 || operands[0] === '-') io.host.doubt();
    if (stamp !== null && (date ?? reference) !== null)
      usage('cannot specify times from more than one source');
    const follow = !flags.linkItself;
    const text = stamp ?? date;
    const start = text === null ? { seconds: 0, nanos: Nanos.Now } : now();
    const times = (reference === null ? [start, start] : timesOfFile(reference, follow)).flatMap(
      (base, index) => {
        const moment =
          text === null ? base : (stamp === null ? parseDate : parseStamp)(text, base, zoneOf(io));
        if (moment === null) fatal(`invalid date format ${quote(text ?? '')}`);
        const isSkipped = flags.access !== flags.modification && (index === 0) !== flags.access;
        return [moment.seconds, isSkipped ? Nanos.Unchanged : moment.nanos];
      },
    );
    for (const path of operands.map((operand) => (operand === '-' ? '/dev/stdout' : operand))) {
      let result = io.changed(sys.setTimes(path, times, follow));
      if (result === -Errno.ENOENT && flags.noCreate) continue;
      if (result === -Errno.ENOENT && follow) {
        const fd = io.changed(
          sys.open(path, Open.Write | Open.Create | Open.NonBlocking | Open.CloseOnExec, 0o666),
        );
        result = fd < 0 ? fd : sys.close(fd) || sys.setTimes(path, times, true);
      }
      if (result < 0) io.error(`cannot touch ${quote(path)}`, result);
    }
  },
});
