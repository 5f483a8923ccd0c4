/**
 * The builtins on dates. A broken-down time is an array: the year, the month from 0, the day, the
 * hour, the minute, the second, the day of the week and the day of the year.
 */

import { sys } from '../../../os/sys.ts';
import { civilOf, secondsIn, secondsInUtc, type Zone } from '../../time/moments.ts';
import type { Native } from '../syntax/tree.ts';
import { doubleOf, isNumber, type Json, raise } from '../values/value.ts';

const GMT = 'GMT0';
/** Beyond this many seconds, the year does not fit in C's `int`. */
const FURTHEST = 6.7e16;

function checked(seconds: number): number {
  return Math.abs(seconds) < FURTHEST
    ? seconds
    : raise('error converting number of seconds since epoch to datetime');
}

function breakDown(input: Json, zone: Zone, name: string): Json {
  if (!isNumber(input)) return raise(`${name}() requires numeric inputs`);
  const seconds = checked(doubleOf(input));
  const whole = Math.trunc(seconds);
  const [year, month, day, hour, minute, second] = civilOf(whole, zone);
  const [weekday, yearDay] = sys.strftime('%w %j', whole, zone).split(' ').map(Number);
  return [
    year,
    month - 1,
    day,
    hour,
    minute,
    second + (seconds - Math.floor(seconds)),
    weekday,
    yearDay - 1,
  ];
}

/** Parts that are missing count as they do in a zeroed `struct tm`. */
function civilFrom(time: Json, name: string): number[] {
  const isPart = (part: Json): part is number => isNumber(part) && !Number.isNaN(part);
  const parts = Array.isArray(time) ? time.slice(0, 8) : [null];
  if (!parts.every(isPart)) return raise(`${name} requires parsed datetime inputs`);
  const [year = 1900, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts.map((part) =>
    Math.trunc(doubleOf(part)),
  );
  return [year, month + 1, day, hour, minute, second];
}

function makeTime(time: Json): Json {
  if (!Array.isArray(time)) raise('mktime requires array inputs');
  const seconds = secondsInUtc(civilFrom(time, 'mktime'));
  return Number.isNaN(seconds) ? raise('invalid gmtime representation') : seconds;
}

function formatter(name: string, zone: Zone): Native {
  return (time, format) => {
    const seconds = checked(
      isNumber(time) ? doubleOf(time) : secondsIn(civilFrom(time, name), zone),
    );
    return typeof format === 'string'
      ? sys.strftime(format, Math.trunc(seconds), zone)
      : raise(`${name} requires a string format`);
  };
}

function parseTime(text: Json, format: Json): Json {
  if (typeof text !== 'string' || typeof format !== 'string')
    return raise('strptime/1 requires string inputs and arguments');
  const parsed = sys.strptime(text, format);
  const rest = typeof parsed === 'number' ? null : text.slice(parsed[0]);
  if (typeof parsed === 'number' || /^\S/.test(rest ?? ''))
    return raise(`date "${text}" does not match format "${format}"`);
  return [...parsed.slice(1), ...(rest ? [rest] : [])];
}

export function dateNatives(zone: Zone): Record<string, Native> {
  return {
    'now/0': () => sys.now() / 1e6,
    'gmtime/0': (input) => breakDown(input, GMT, 'gmtime'),
    'localtime/0': (input) => breakDown(input, zone, 'localtime'),
    'mktime/0': makeTime,
    'strftime/1': formatter('strftime/1', GMT),
    'strflocaltime/1': formatter('strflocaltime/1', zone),
    'strptime/1': parseTime,
  };
}
