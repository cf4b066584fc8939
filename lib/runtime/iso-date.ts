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
