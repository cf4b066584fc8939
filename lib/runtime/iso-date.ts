import { invalid } from './failures.js';

const DAY = /(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)/.source;
const TIME = /(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?/.source;
const OFFSET = /Z|([+-])(\d\d)(?::?(\d\d))?/.source;
const ISO_DATE = new RegExp(`^${DAY}(?:[T ]${TIME}(?: ?(?:${OFFSET}))?)?$`, 'i');
const LOCAL_DATE = /^\d\d?[/.-]\d\d?[/.-]\d\d/;
const EXPECTED = 'an ISO 8601 date such as 2024-03-25 or 2024-03-25T14:30:00Z';

/** Unlike `new Date(text)`, it never rolls 30 February over and never reads local time. */
export function parseIsoDate(text: string): Date {
  const match = ISO_DATE.exec(text);
  if (!match) {
    const got = LOCAL_DATE.test(text) ? 'a date whose day and month are ambiguous' : 'other text';
    throw invalid(EXPECTED, text, got);
  }
  const part = (group: number): number => Number(match[group] ?? 0);
  const [month, day, hour, minute, second] = [part(2) - 1, part(3), part(4), part(5), part(6)];
  const millisecond = Number((match[7] ?? '').slice(0, 3).padEnd(3, '0'));
  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10));

  const date = new Date(0);
  date.setUTCFullYear(part(1), month, day);
  const isRealDay = date.getUTCMonth() === month && date.getUTCDate() === day;
  const isRealTime = hour < 24 && minute < 60 && second < 60 && part(9) < 24 && part(10) < 60;
  const time = date.setUTCHours(hour, minute - offset, second, millisecond);
  if (isRealDay && isRealTime && !Number.isNaN(time)) return date;
  throw invalid(EXPECTED, text, 'a day or time that does not exist');
}

const DAY_MS = 86_400_000;
const YEAR_10000_MS = 253_402_300_800_000;
const [DASH, COLON, POINT, T, Z] = ['-', ':', '.', 'T', 'Z'].map((it) => it.charCodeAt(0)) as [
  number,
  number,
  number,
  number,
  number,
];

/** What `toISOString()` gives, several times faster: that one call outweighs a whole mapping. */
export function formatIsoDate(date: Date): string {
  const time = date.getTime();
  if (time < 0 || time >= YEAR_10000_MS) return date.toISOString();
  const days = Math.floor(time / DAY_MS);
  const ms = (time - days * DAY_MS) | 0;
  // Counted from 1 March of year 0, each leap day ends its year and months have a regular length.
  const quarterDays = 4 * (days + 719_468) + 3;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const fifthDays = 5 * ((inCentury % 1461) >> 2) + 2;
  const sinceMarch = (fifthDays / 153) | 0;
  const year = 100 * century + ((inCentury / 1461) | 0) + (sinceMarch >= 10 ? 1 : 0);
  const month = ((sinceMarch + 2) % 12) + 1;
  const day = (((fifthDays % 153) / 5) | 0) + 1;
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH, digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), POINT, digit(ms, 100), digit(ms, 10), digit(ms, 1), Z,
  );
}

const digit = (value: number, place: number): number => 48 + (((value / place) | 0) % 10);
