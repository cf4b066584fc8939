// A day has no time zone, but drivers and ORMs hand it around as text, as UTC midnight or as local midnight.
import { hasMethod } from './class.js';
import { formatIsoDate, parseIsoDate } from './iso-date.js';
import { toDate } from './scalars.js';
import { isDateLike, isoTextOf } from './value-objects.js';

const DAY_MS = 86_400_000;
const STARTS_WITH_DAY = /^\d{4}-\d\d-\d\d(?![^T ])/i;
const WITH_OFFSET = /:\d\d(?:[.,]\d+)? ?[+-]\d\d/;
const AT_MIDNIGHT = /^.{10}(?:$|[T ]00:00(?::00(?:[.,]0+)?)?(?![:.,\d]))/i;

/** The day that a value names, or else the instant that it is. */
function dayOrInstant(value: unknown): string | Date | undefined {
  const text = isDateLike(value) ? isoTextOf(value) : typeof value === 'string' ? value.trim() : '';
  const date = toDate(value) ?? undefined;
  if (!date || AT_MIDNIGHT.test(text)) return date && text.slice(0, 10);
  if (date.getTime() % DAY_MS === 0) return utcDayOf(date);
  return new Date(date).setHours(0, 0, 0, 0) === date.getTime() ? localDayOf(date) : date;
}

/** `'2024-03-25'`. A time in a zone keeps the day that it writes, as a database would. */
export function toDayText(value: unknown): string | undefined {
  const day = dayOrInstant(value);
  if (typeof value === 'string' && WITH_OFFSET.test(value)) return value.trim().slice(0, 10);
  if (!(day instanceof Date)) return day;
  if (typeof value === 'string') return value.trim().slice(0, 10);
  if (!isDateLike(value)) return utcDayOf(day);
  // moment and Day.js write their JSON in UTC, whatever their own offset.
  return hasMethod(value, 'format')
    ? (value as { format(form: string): string }).format('YYYY-MM-DD')
    : isoTextOf(value).slice(0, 10);
}

/** The same where only a description says that it is a day, and so other text stays. */
export function toShownDay(value: unknown): string | undefined {
  return typeof value === 'string' && !STARTS_WITH_DAY.test(value) ? value : toDayText(value);
}

/** A day as UTC midnight. */
export function toUtcDay(value: unknown): Date | undefined {
  const day = dayOrInstant(value);
  return typeof day === 'string' ? parseIsoDate(day) : day;
}

/** The later of a day's two midnights is that day both locally and in UTC, so it is stored rightly whichever an ORM reads. */
export function toStoredDay(value: unknown): Date | undefined {
  const day =
    typeof value === 'string' || isDateLike(value) ? toDayText(value) : dayOrInstant(value);
  if (typeof day !== 'string') return day;
  const utc = parseIsoDate(day);
  const local = new Date(utc);
  local.setFullYear(utc.getUTCFullYear(), utc.getUTCMonth(), utc.getUTCDate());
  return new Date(Math.max(utc.getTime(), local.setHours(0, 0, 0, 0)));
}

function utcDayOf(date: Date): string {
  return formatIsoDate(date).replace(/T.*/, '');
}

function localDayOf(date: Date): string {
  const day = new Date(0);
  day.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return utcDayOf(day);
}
