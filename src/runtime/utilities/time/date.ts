import { sys } from '../../os/sys.ts';
import { flag, option, optional } from '../flags.ts';
import { fatal, reason, usage } from '../io.ts';
import { quote, quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';
import { formatMoment, type Moment, now, zoneOf } from './moments.ts';
import { parseDate } from './parse-date.ts';

const clockFormats = {
  date: '',
  hours: '%H%:z',
  minutes: '%H:%M%:z',
  seconds: '%T%:z',
  ns: '%T,%N%:z',
};

function standardFormat(precision: string, joint: string): string {
  const clock = Object.entries(clockFormats).find(([name]) => name.startsWith(precision))?.[1];
  if (clock === undefined) usage(`invalid precision ${quote(precision)}`);
  return clock === '' ? '%F' : `%F${joint}${joint === ' ' ? clock.replace(',', '.') : clock}`;
}

function modified(path: string): Moment {
  const stat = sys.stat(path);
  if (typeof stat === 'number') fatal(`${quoteIfNeeded(path)}: ${reason(stat)}`);
  return { seconds: stat.mtime, nanos: stat.mtimeNanos };
}

export const date = utility({
  summary: "Print the date and time. FORMAT is strftime's, with %N, %:z and %q.",
  operands: '[+FORMAT]',
  flags: {
    date: option(
      '-d --date',
      'DATE',
      "use DATE, such as '2030-01-31 12:00', @86400 or '2 days ago'",
    ),
    reference: option('-r --reference', 'FILE', 'use the time when FILE was modified'),
    utc: flag('-u --utc --universal', 'use UTC'),
    iso: optional(
      '-I --iso-8601',
      'PRECISION',
      'follow ISO 8601, to the date, hours, minutes, seconds or ns',
    ),
    rfc3339: option('--rfc-3339', 'PRECISION', 'follow RFC 3339'),
    email: flag('-R --rfc-email --rfc-2822', 'follow RFC 5322'),
  },
  arity: [0, 1],
  standsInWith: ['utc'],
  run(io, { flags, operands }) {
    const given = operands.at(0);
    if (given?.startsWith('+') === false)
      usage(`invalid format ${quote(given)}: it must start with +, and the clock cannot be set`);
    if (
      !/^\+(?:[^%]|%[YmdHMSsNFTzy%])*$/.test(given ?? '') ||
      io.host.variable('TZDIR') !== undefined
    )
      io.host.doubt();
    const formats = [
      given?.slice(1) ?? null,
      flags.iso === null ? null : standardFormat(flags.iso, 'T'),
      flags.rfc3339 === null ? null : standardFormat(flags.rfc3339, ' '),
      flags.email ? '%a, %d %b %Y %T %z' : null,
    ].filter((format) => format !== null);
    if (formats.length > 1) fatal('multiple output formats specified');
    if (flags.date !== null && flags.reference !== null)
      usage('the options to specify dates for printing are mutually exclusive');
    const zone = flags.utc ? 'UTC0' : zoneOf(io);
    const base = flags.reference === null ? now() : modified(flags.reference);
    const moment =
      flags.date === null
        ? base
        : (parseDate(flags.date, base, zone) ?? fatal(`invalid date ${quote(flags.date)}`));
    io.print(`${formatMoment(formats.at(0) ?? '%a %b %e %T %Z %Y', moment, zone)}\n`);
  },
});
