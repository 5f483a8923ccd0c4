/** Points in time, and their dates in a time zone. */

import { sys } from '../../os/sys.ts';
import type { Io } from '../io.ts';

export interface Moment {
  seconds: number;
  nanos: number;
}

/** A value of TZ, or null for the system's zone. */
export type Zone = string | null;

/** The year, the month from 1, the day, the hour, the minute and the second. */
export type Civil = number[];

export function zoneOf(io: Io): Zone {
  return io.host.variable('TZ') ?? null;
}

export function now(): Moment {
  const micros = sys.now();
  return { seconds: Math.floor(micros / 1e6), nanos: (micros % 1e6) * 1000 };
}

export function civilOf(seconds: number, zone: Zone): Civil {
  return sys.strftime('%Y %m %d %H %M %S', seconds, zone).split(' ').map(Number);
}

/** Parts that are out of range carry over. */
export function secondsInUtc([year, month, day, hour, minute, second]: Civil): number {
  return (
    new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + hour * 3600 + minute * 60 + second
  );
}

export function secondsIn(civil: Civil, zone: Zone): number {
  const wanted = secondsInUtc(civil);
  const offsetAt = (seconds: number): number => secondsInUtc(civilOf(seconds, zone)) - seconds;
  return wanted - offsetAt(wanted - offsetAt(wanted));
}

/** C's `strftime`, with GNU's `%N`, `%:z`, `%::z` and `%q`. */
export function formatMoment(format: string, { seconds, nanos }: Moment, zone: Zone): string {
  const expanded = format.replace(
    /%%|%-?(\d?)N|%(::?)z|%q/g,
    (directive, digits?: string, colons?: string) => {
      if (directive === '%%') return directive;
      if (directive === '%q') return String(Math.ceil(civilOf(seconds, zone)[1] / 3));
      if (colons === undefined)
        return String(nanos)
          .padStart(9, '0')
          .slice(0, Number(digits) || 9);
      const offset = sys.strftime('%z', seconds, zone);
      return `${offset.slice(0, 3)}:${offset.slice(3)}${colons === '::' ? ':00' : ''}`;
    },
  );
  return sys.strftime(expanded, seconds, zone);
}
