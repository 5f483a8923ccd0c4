/** Dates as people write them for `date -d` and `touch`. Each function gives null for a text that is none. */

import { type Civil, civilOf, type Moment, secondsIn, secondsInUtc, type Zone } from './moments.ts';

const monthNames =
  'jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?';
const dayNames =
  'sun(?:day)?|mon(?:day)?|tue(?:s|sday)?|wed(?:nesday)?|thu(?:rs?|rsday)?|fri(?:day)?|sat(?:urday)?';
const indexIn = (names: string, name: string): number =>
  names.split('|').findIndex((each) => each.startsWith(name.slice(0, 3)));

/** Hours east of Greenwich. */
const zones: Record<string, number> = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  bst: 1,
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  jst: 9,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

/** For each unit, the part of a civil time that it moves, and by how much. */
const units: Record<string, [part: number, size: number]> = {
  year: [0, 1],
  month: [1, 1],
  fortnight: [2, 14],
  week: [2, 7],
  day: [2, 1],
  hour: [5, 3600],
  minute: [5, 60],
  min: [5, 60],
  second: [5, 1],
  sec: [5, 1],
};
const unitNames = Object.keys(units).join('|');
const ordinals: Record<string, number | undefined> = {
  last: -1,
  this: 0,
  next: 1,
  yesterday: -1,
  today: 0,
  now: 0,
  tomorrow: 1,
};

function fullYear(digits: string): number {
  return Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2000 : 1900);
}

function nanosOf(fraction: string | undefined): number {
  return Number((fraction ?? '').padEnd(9, '0').slice(0, 9));
}

function isValid(civil: Civil): boolean {
  return civilOf(secondsInUtc(civil), 'UTC0').every((part, index) => part === civil[index]);
}

/** What the items of a text have said so far. */
class Reading {
  readonly shift = [0, 0, 0, 0, 0, 0];
  nanos = 0;
  /** Seconds east of Greenwich, if the text names a zone. */
  offset: number | null = null;
  weekday: { day: number; ordinal: number } | null = null;
  dates = 0;
  times = 0;
  hasYear = false;
  isRelative = false;

  constructor(readonly civil: Civil) {}

  date(year: string | undefined, month: number, day: string): void {
    this.civil.splice(
      0,
      3,
      year === undefined ? this.civil[0] : fullYear(year),
      month,
      Number(day),
    );
    this.dates++;
    this.hasYear = year !== undefined;
  }

  time(hour: string, minute = '0', second = '0', fraction?: string, half?: string): void {
    const hours =
      half === undefined
        ? Number(hour)
        : Number(hour) > 12
          ? 99
          : (Number(hour) % 12) + (half === 'p' ? 12 : 0);
    this.civil.splice(3, 3, hours, Number(minute), Number(second));
    this.nanos = nanosOf(fraction);
    this.times++;
  }

  move(count: number, unit: string): void {
    const [part, size] = units[unit];
    this.shift[part] += count * size;
    this.isRelative = true;
  }

  /** A number by itself is a year, a date or a time, by what is still missing. */
  number(digits: string): void {
    if (this.dates > 0 && (this.times > 0 || digits.length > 2) && !this.hasYear)
      this.civil[0] = fullYear(digits);
    else if (digits.length > 4)
      this.date(digits.slice(0, -4), Number(digits.slice(-4, -2)), digits.slice(-2));
    else if (digits.length > 2) this.time(digits.slice(0, -2), digits.slice(-2));
    else this.time(digits);
  }
}

type Item = [pattern: string, read: (reading: Reading, ...groups: string[]) => void];

const year = String.raw`(?:,?[\s-]*(\d{4})(?![:\d]))?`;
const items: Item[] = [
  [String.raw`(\d+)-(\d\d?)-(\d\d?)(?:t(?=\d))?`, (r, y, m, d) => r.date(y, Number(m), d)],
  [String.raw`(\d{4})/(\d\d?)/(\d\d?)`, (r, y, m, d) => r.date(y, Number(m), d)],
  [String.raw`(\d\d?)/(\d\d?)(?:/(\d+))?`, (r, m, d, y) => r.date(y, Number(m), d)],
  [
    String.raw`(\d\d?)[\s-]*(${monthNames})\b\.?${year}`,
    (r, d, m, y) => r.date(y, indexIn(monthNames, m) + 1, d),
  ],
  [
    String.raw`(${monthNames})\.?[\s-]*(\d\d?)\b${year}`,
    (r, m, d, y) => r.date(y, indexIn(monthNames, m) + 1, d),
  ],
  [
    String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?|(?=\s*[ap]m))(?:\s*([ap])m\b)?`,
    (r, ...parts) => r.time(parts[0], parts[1], parts[2], parts[3], parts[4]),
  ],
  [
    String.raw`(?:(last|this|next)|([-+]?)\s*(\d+))?\s*(${unitNames})s?\b(\s+ago\b)?`,
    (r, word, sign, digits, unit, ago) =>
      r.move((ordinals[word] ?? (digits ? Number(sign + digits) : 1)) * (ago ? -1 : 1), unit),
  ],
  [String.raw`(yesterday|today|now|tomorrow)\b`, (r, word) => r.move(ordinals[word] ?? 0, 'day')],
  [
    String.raw`(?:(last|this|next)\s+)?(${dayNames})\b`,
    (r, word, name) => {
      r.weekday = { day: indexIn(dayNames, name), ordinal: ordinals[word] ?? 0 };
    },
  ],
  [
    String.raw`(${Object.keys(zones).join('|')})\b`,
    (r, name) => {
      r.offset = zones[name] * 3600;
    },
  ],
  [
    String.raw`([-+])\s*(\d\d?)(?:\s*:\s*(\d\d?)|(\d\d))?\b`,
    (r, sign, hours, afterColon, joined) => {
      r.offset =
        (r.offset ?? 0) +
        Number(`${sign}60`) * (Number(hours) * 60 + Number(afterColon || joined || 0));
    },
  ],
  [String.raw`(\d+)\b`, (r, digits) => r.number(digits)],
];

function readItems(text: string, reading: Reading): boolean {
  for (let rest = text.toLowerCase(); ;) {
    rest = rest.replace(/^[\s,]+/, '');
    if (rest === '') return reading.dates < 2 && reading.times < 2;
    const isRead = items.some(([pattern, read]) => {
      const match = new RegExp(`^(?:${pattern})`).exec(rest);
      if (match) read(reading, ...match.slice(1));
      rest = rest.slice(match?.[0].length);
      return match !== null;
    });
    if (!isRead) return false;
  }
}

function parseEpoch(sign: string, whole: string, fraction: string | undefined): Moment {
  const [seconds, nanos] = [Number(sign + whole), nanosOf(fraction)];
  return sign === '-' && nanos > 0
    ? { seconds: seconds - 1, nanos: 1e9 - nanos }
    : { seconds, nanos };
}

/** What the text leaves out comes from `base`. */
export function parseDate(text: string, base: Moment, zone: Zone): Moment | null {
  const epoch = /^\s*@\s*([-+]?)(\d{1,16})(?:[.,](\d+))?\s*$/.exec(text);
  if (epoch) return parseEpoch(epoch[1], epoch[2], epoch.at(3));
  const zoned = /^\s*TZ="([^"]*)"(.*)$/s.exec(text);
  if (zoned) return parseDate(zoned[2], base, zoned[1]);
  const reading = new Reading(civilOf(base.seconds, zone));
  if (!readItems(text, reading)) return null;
  const { civil, shift, offset, weekday, dates, times } = reading;
  const keepsClock = times === 0 && dates === 0 && weekday === null && reading.isRelative;
  if (times === 0 && !keepsClock) civil.fill(0, 3);
  if (!isValid(civil)) return null;
  if (weekday !== null && dates === 0) {
    const ahead = (weekday.day - new Date(secondsInUtc(civil) * 1000).getUTCDay() + 7) % 7;
    shift[2] += ahead + 7 * (weekday.ordinal - (weekday.ordinal > 0 && ahead > 0 ? 1 : 0));
  }
  const moved = civil.map((part, index) => part + (index < 3 ? shift[index] : 0));
  const start = offset === null ? secondsIn(moved, zone) : secondsInUtc(moved) - offset;
  const isUnmoved =
    keepsClock && offset === null && moved.every((part, index) => part === civil[index]);
  const seconds = (isUnmoved ? base.seconds : start) + shift[5];
  return Number.isSafeInteger(seconds)
    ? { seconds, nanos: keepsClock ? base.nanos : reading.nanos }
    : null;
}

/** `[[CC]YY]MMDDhhmm[.ss]` */
export function parseStamp(text: string, base: Moment, zone: Zone): Moment | null {
  const match = /^((?:\d\d){0,2})(\d\d)(\d\d)(\d\d)(\d\d)(?:\.([0-5]\d|60))?$/.exec(text);
  if (!match) return null;
  const civil = [
    match[1] ? fullYear(match[1]) : civilOf(base.seconds, zone)[0],
    ...match.slice(2, 6).map(Number),
    0,
  ];
  return isValid(civil)
    ? { seconds: secondsIn(civil, zone) + Number(match.at(6) ?? 0), nanos: 0 }
    : null;
}
