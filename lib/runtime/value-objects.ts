// Objects that are one value: decimals, ids, and the dates of other libraries. They are told by their shape.
import { types } from 'node:util';
import { hasMethod, isObject } from './class.js';
import { invalid } from './failures.js';
import { isMongooseDocument } from './orm-values.js';
import { attempt } from './promises.js';

const EXPONENT = /^([+-]?)(\d+)(?:\.(\d*))?e([+-]?\d+)$/i;
const BSON_UUID = 4;
const LONGEST_DIGITS = 4096;

/** What an object writes as JSON, if that is a scalar. */
export function scalarJsonOf(value: unknown): string | number | boolean | undefined {
  if (!hasMethod(value, 'toJSON') || isMongooseDocument(value)) return undefined;
  const json = attempt(() => value.toJSON());
  return typeof json === 'string' || typeof json === 'number' || typeof json === 'boolean'
    ? json
    : undefined;
}

/** moment, Day.js, Luxon and Temporal. */
export function isDateLike(value: unknown): boolean {
  if (!isObject(value)) return false;
  const tag = value[Symbol.toStringTag];
  return (
    value._isAMomentObject === true ||
    value.isLuxonDateTime === true ||
    (value.$d instanceof Date && hasMethod(value, 'toISOString')) ||
    (typeof tag === 'string' &&
      /^Temporal\.(?:Instant|ZonedDateTime|PlainDate(?:Time)?)$/.test(tag))
  );
}

/** Its ISO 8601 text, without Temporal's `[zone]`. */
export function isoTextOf(value: unknown): string {
  const json = scalarJsonOf(value);
  if (typeof json !== 'string') throw invalid('a date', value, 'an invalid one');
  return json.replace(/\[.*$/, '');
}

/** `1e-8` as `0.00000001`. */
export function plainDigits(text: string): string {
  const [, sign = '', whole = '', fraction = '', exponent] = EXPONENT.exec(text) ?? [];
  if (exponent === undefined) return text;
  if (Math.abs(Number(exponent)) > LONGEST_DIGITS)
    throw invalid(`a decimal of up to ${LONGEST_DIGITS} digits`, text, 'a longer one');
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  const before = digits
    .slice(0, point)
    .padEnd(point, '0')
    .replace(/^0+(?=\d)/, '');
  return sign + before + (point < digits.length ? `.${digits.slice(point)}` : '');
}

/** Mongoose's lean results have BSON's `Binary` in the place of a Buffer. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  const isBinary = isObject(value) && value._bsontype === 'Binary' && value.sub_type !== BSON_UUID;
  const bytes = isBinary && hasMethod(value, 'value') ? value.value() : value;
  return types.isUint8Array(bytes) ? bytes : undefined;
}

/** Other values stay. */
export function toBase64(value: unknown): unknown {
  const bytes = bytesOf(value);
  return bytes ? Buffer.from(bytes).toString('base64') : value;
}
