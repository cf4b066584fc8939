// The conversion table. Generated code tests for the right type inline and comes here otherwise.
import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { hasMethod, isObject } from './class.js';
import { invalid } from './failures.js';
import { formatIsoDate, parseIsoDate } from './iso-date.js';
import { isDecimal, isMongooseDocument, standIn } from './orm-values.js';
import { bytesOf, isDateLike, isoTextOf, plainDigits, scalarJsonOf } from './value-objects.js';

type Maybe<T> = T | null | undefined;

export const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INTEGER = /^([+-]?\d+)(?:\.0*)?$/;
/** Parsing a bigint takes more than linear time, so its text is bounded. */
const LONGEST_BIGINT = 4096;
const ZERO = '0'.charCodeAt(0);
const POINT = '.'.charCodeAt(0);
const TRUE = /^(?:true|1|yes|on)$/i;
const FALSE = /^(?:false|0|no|off)$/i;

export function toNumber(value: unknown): Maybe<number> {
  if (value === null || value === undefined) return value;
  if (typeof value === 'string') return shortDecimal(value) ?? parseNumber(value.trim());
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (typeof value === 'bigint') return exact(Number(value));
  if (isValidDate(value)) return value.getTime();
  if (isDecimal(value)) return parseNumber(ownText(value) ?? 'NaN');
  return byStandIn(value, toNumber, 'a number');
}

/**
 * Text such as '12.50', which is most of what drivers send. Up to 15 digits are exact as an integer,
 * and one division of exact numbers rounds as `Number()` does.
 */
function shortDecimal(text: string): number | undefined {
  if (text.length > 15) return undefined;
  let digits = 0;
  let scale = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === POINT - ZERO && scale === 0 && index > 0) {
      scale = 1;
    } else {
      return undefined;
    }
  }
  return text === '' ? undefined : digits / (scale || 1);
}

function parseNumber(text: string): number | undefined {
  if (text === '') return undefined;
  const digits = DECIMAL.exec(text)?.[1];
  if (digits === undefined) throw invalid('a number such as 12 or 12.5', text, 'other text');
  const number = exact(Number(text));
  if (number === 0 && /[1-9]/.test(digits))
    throw invalid('a number', text, 'one too small to hold');
  return number;
}

function exact(number: number): number {
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  throw invalid(
    'a number below 2^53',
    number,
    'a larger one, which only a bigint or text can hold',
  );
}

export function toBigInt(value: unknown): Maybe<bigint> {
  if (value === null || value === undefined || typeof value === 'bigint') return value;
  if (typeof value === 'number') {
    if (Number.isSafeInteger(value)) return BigInt(value);
    throw invalid('an exact integer', value, 'a fraction or a number past 2^53');
  }
  if (typeof value !== 'string' && !isDecimal(value))
    return byStandIn(value, toBigInt, 'an integer');
  const text = typeof value === 'string' ? value.trim() : (ownText(value) ?? 'NaN');
  if (text === '') return undefined;
  const digits = text.length <= LONGEST_BIGINT ? INTEGER.exec(text)?.[1] : undefined;
  if (digits !== undefined) return BigInt(digits);
  throw invalid(`an integer of up to ${LONGEST_BIGINT} digits`, text, 'other text');
}

export function toBoolean(value: unknown): Maybe<boolean> {
  if (value === null || value === undefined || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return value !== 0n;
  if (typeof value === 'number' && !Number.isNaN(value)) return value !== 0;
  if (typeof value !== 'string') return byStandIn(value, toBoolean, 'a boolean');
  const text = value.trim();
  if (text === '') return undefined;
  if (TRUE.test(text)) return true;
  if (FALSE.test(text)) return false;
  throw invalid('true/false, 1/0, yes/no or on/off', text, 'other text');
}

export function toDate(value: unknown): Maybe<Date> {
  if (value === null || value === undefined || isValidDate(value)) return value;
  if (typeof value === 'string') return isBlank(value) ? undefined : parseIsoDate(value.trim());
  if (isDateLike(value)) return parseIsoDate(isoTextOf(value));
  if (typeof value !== 'number') return byStandIn(value, toDate, 'a date');
  const date = new Date(value);
  if (isValidDate(date)) return date;
  throw invalid('epoch milliseconds', value, 'a number outside the range of dates');
}

export function toText(value: unknown): Maybe<string> {
  if (typeof value === 'number' && !Number.isNaN(value)) return `${value}`;
  if (value === null || value === undefined || typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'boolean') return `${value}`;
  if (isValidDate(value)) return formatIsoDate(value);
  const other = standIn(value);
  const text = Object.is(other, value) ? ownText(value) : toText(other);
  if (text === undefined && other !== undefined) throw invalid('text', value);
  return text;
}

/** Arrays would join their items, and a Mongoose document would print all its fields. */
function ownText(value: unknown): string | undefined {
  const bytes = bytesOf(value);
  // Zeros are valid UTF-8, but in a bare array they are binary data.
  if (bytes)
    return isUtf8(bytes) && (Buffer.isBuffer(bytes) || !bytes.includes(0))
      ? Buffer.from(bytes).toString()
      : undefined;
  if (isDateLike(value)) return isoTextOf(value);
  if (!hasMethod(value, 'toString') || Array.isArray(value) || ArrayBuffer.isView(value)) return;
  if (types.isDate(value) || isMongooseDocument(value)) return;
  const text: unknown = (value as { toString(): unknown }).toString();
  if (typeof text !== 'string' || text.startsWith('[object '))
    return scalarJsonOf(value)?.toString();
  return isDecimal(value) ? plainDigits(text) : text;
}

/** Looks a value up among an enum's members, which may arrive as text from a query or a driver. */
export function toMember(
  value: unknown,
  members: ReadonlyMap<unknown, unknown>,
  expected: string,
): unknown {
  const member = members.get(value);
  if (member !== undefined) return member;
  if (value === null || value === undefined) return value;
  if (isBlank(value)) return undefined;
  throw invalid(expected, value, isObject(value) ? undefined : 'another value');
}

export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

function isValidDate(value: unknown): value is Date {
  return (
    isObject(value) &&
    (value instanceof Date || types.isDate(value)) &&
    !Number.isNaN(value.getTime())
  );
}

function byStandIn<T>(value: unknown, convert: (key: unknown) => T, expected: string): T {
  const key = standIn(value);
  if (Object.is(key, value)) throw invalid(expected, value);
  return convert(key);
}

export const TO_SCALAR = {
  string: toText,
  number: toNumber,
  bigint: toBigInt,
  boolean: toBoolean,
  Date: toDate,
};
