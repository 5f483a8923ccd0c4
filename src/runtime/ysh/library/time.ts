/** Times and dates. A time is a count of seconds since 1970; the C library knows the zones. */

import { Access } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { setting } from '../../state/environment.ts';
import { toDouble, toNumber } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import { Float, type Value } from '../../value/value.ts';
import { badData } from '../core/errors.ts';
import type { Ysh } from '../core/interpreter.ts';
import { any, int, native, type NativeTable, optional, str } from '../functions/native.ts';

/** A value of TZ, or null for the system's zone. */
type Zone = string | null;

const DAY = 86400;
/** JavaScript's dates end about here. */
const LATEST = 8e12;

function zoneOf(given: string | null, { shell }: Ysh): Zone {
  const zone = given ?? setting(shell, 'TZ') ?? null;
  if (zone === null || /^(?:UTC|GMT)?$|^(?:[A-Za-z]{3,}|<.+>)[+-]?\d/.test(zone)) return zone;
  // The C library would take an unknown name for UTC, without a word.
  const name = zone.replace(/^:/, '');
  const path = name.startsWith('/') ? name : `/usr/share/zoneinfo/${name}`;
  if (sys.access(path, Access.Read) === 0) return zone;
  throw exprError(`unknown time zone '${zone}'`, undefined, `there is no file ${path}`);
}

function secondsOf(value: Value): number {
  const seconds = toDouble(toNumber(value));
  if (Math.abs(seconds) < LATEST) return seconds;
  throw exprError('the time is out of range');
}

/** Counts a reading of the clock as if it were in UTC. Months start at 1, and may overflow. */
function reading(year: number, month: number, day: number, secondOfDay = 0): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + secondOfDay;
}

function daysInMonth(year: number, month: number): number {
  return (reading(year, month + 1, 1) - reading(year, month, 1)) / DAY;
}

function offsetAt(time: number, zone: Zone): number {
  return sys.utcOffset(Math.floor(time), zone);
}

/** A reading that occurs twice means the first; one that the clocks skip moves forward. */
function timeOfReading(local: number, zone: Zone): number {
  const [before, after] = [offsetAt(local - DAY, zone), offsetAt(local + DAY, zone)];
  const fits = (offset: number): boolean => offsetAt(local - offset, zone) === offset;
  return local - (before === after || fits(before) || !fits(after) ? before : after);
}

const iso8601 =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[Tt ](\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?([Zz]|[+-]\d\d(?::?\d\d)?)?)?$/;

function parseOffset(text: string): number {
  if (text.length === 1) return 0;
  const digits = text.replace(/\D/g, '');
  const [hours, minutes] = [Number(digits.slice(0, 2)), Number(digits.slice(2))];
  if (hours > 23 || minutes > 59) throw badData(`there is no offset ${text}`);
  return (text.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60);
}

function parseTime(text: string, zone: () => Zone): Value {
  const parts: (string | undefined)[] | null = iso8601.exec(text.trim());
  if (parts === null) throw badData(`'${text}' is not a time such as 2024-01-31T12:00:00Z`);
  const field = (index: number): number => parseInt(parts[index] ?? '0', 10);
  const [year, month, day] = [field(1), field(2), field(3)];
  const [hour, minute, second] = [field(4), field(5), field(6)];
  const [fraction, offset] = [parts[7], parts[8]];
  const secondOfDay = hour * 3600 + minute * 60 + second;
  const isDate =
    month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  if (!isDate || minute > 59 || second > 60 || secondOfDay > DAY)
    throw badData(`there is no such time as '${text}'`);
  const local = reading(year, month, day, secondOfDay);
  const time = offset === undefined ? timeOfReading(local, zone()) : local - parseOffset(offset);
  return fraction === undefined ? time : new Float(time + Number(`0.${fraction}`));
}

function formatTime(time: number, format: string | null, zone: Zone): string {
  const text = sys.strftime(format ?? '%04Y-%m-%dT%H:%M:%S%z', Math.floor(time), zone);
  return format === null ? text.replace(/[+-]0000$/, 'Z').replace(/\d\d$/, ':$&') : text;
}

/** Moves a reading of the clock. It stops at the last day of a month that is too short. */
function monthsLater(local: number, months: number): number {
  if (months === 0) return local;
  const date = new Date(local * 1000);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1 + months];
  const day = Math.min(date.getUTCDate(), daysInMonth(year, month));
  return reading(year, month, day, local - Math.floor(local / DAY) * DAY);
}

function addToCalendar(time: number, months: number, days: number, zone: Zone): number {
  if (months === 0 && days === 0) return time;
  const local = monthsLater(Math.floor(time) + offsetAt(time, zone), months) + days * DAY;
  if (!(Math.abs(local) < LATEST)) throw exprError('the time is out of range');
  return timeOfReading(local, zone) + (time - Math.floor(time));
}

/** Each unit has its usual length, and on the calendar, the months and days that it stands for. */
const units = new Map([
  ['seconds', { length: 1, months: 0, days: 0 }],
  ['minutes', { length: 60, months: 0, days: 0 }],
  ['hours', { length: 3600, months: 0, days: 0 }],
  ['days', { length: DAY, months: 0, days: 1 }],
  ['months', { length: 30.436875 * DAY, months: 1, days: 0 }],
  ['years', { length: 365.2425 * DAY, months: 12, days: 0 }],
]);

function diffTime(end: number, start: number, name: string, zone: Zone): number {
  const unit = units.get(name);
  if (unit === undefined) throw exprError(`the unit is one of ${[...units.keys()].join(', ')}`);
  const estimate = Math.trunc((end - start) / unit.length) + 0;
  if (unit.length < DAY || end === start) return estimate;
  const sign = Math.sign(end - start);
  const overshoots = (count: number): boolean =>
    sign * (addToCalendar(start, count * unit.months, count * unit.days, zone) - end) > 0;
  let count = estimate + 2 * sign;
  while (overshoots(count)) count -= sign;
  return count;
}

const tz = optional(str('tz'), null);

export const timeFunctions: NativeTable = {
  parseTime: native('read ISO 8601', [str('text'), tz], (text, zone, ysh) =>
    parseTime(text, () => zoneOf(zone, ysh)),
  ),
  formatTime: native(
    'write a time',
    [any('t'), optional(str('format'), null), tz],
    (time, format, zone, ysh) => formatTime(secondsOf(time), format, zoneOf(zone, ysh)),
  ),
  addTime: native(
    'move a time along the calendar, and then along the clock',
    [any('t'), int('months'), int('days'), any('seconds'), tz],
    (time, months, days, seconds, zone, ysh) => {
      const moved = addToCalendar(secondsOf(time), months, days, zoneOf(zone, ysh));
      const sum = moved + secondsOf(seconds);
      const isWhole = Number.isInteger(sum) && !(time instanceof Float);
      return isWhole ? sum : new Float(sum);
    },
  ),
  diffTime: native(
    'count the whole units between two times',
    [any('a'), any('b'), str('unit'), tz],
    (a, b, unit, zone, ysh) => diffTime(secondsOf(a), secondsOf(b), unit, zoneOf(zone, ysh)),
  ),
};
