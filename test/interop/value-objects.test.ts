import { Temporal } from '@js-temporal/polyfill';
import { ApiProperty } from '@nestjs/swagger';
import Big from 'big.js';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import moment from 'moment';
import { mongo, Types } from 'mongoose';
import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, mapperWith } from '../support/mapping.js';
import { inEachZone } from '../support/zones.js';

const INSTANT = '2024-03-25T10:00:00.123Z';

describe.each([
  ['moment', () => moment(INSTANT)],
  ['Day.js', () => dayjs(INSTANT)],
  ['Luxon', () => DateTime.fromISO(INSTANT, { zone: 'UTC' })],
  ['Temporal', () => Temporal.Instant.from(INSTANT)],
])('A date of %s', (_, make) => {
  it('gives ISO 8601 and a Date, and passes through a field of unknown type', () => {
    const value = make();
    expect([converterTo(String)(value), converterTo(Date)(value)]).toEqual([
      INSTANT,
      new Date(INSTANT),
    ]);
    expect(converterTo(undefined)(value)).toBe(value);
    expect(converterTo(undefined)([value])[0]).toBe(value);
  });
});

it('refuses an invalid date of any library', () => {
  for (const value of [moment.invalid(), dayjs('never'), DateTime.invalid('never')])
    expect(failureOf(() => converterTo(String)(value)).code).toBe('INVALID_VALUE');
});

inEachZone("Another library's day", () => {
  it('is shown as that day', () => {
    class Shown {
      @ApiProperty({ format: 'date' }) day: string;
    }
    const mapper = mapperWith((api) => api.mapping(Object, Shown));
    const day = '2024-03-25';
    const days = [
      moment(day),
      moment.utc(day),
      dayjs(day),
      DateTime.fromISO(day, { zone: 'Asia/Tokyo' }),
      moment.parseZone(`${day}T05:00+09:00`),
      Temporal.ZonedDateTime.from(`${day}T05:00[Asia/Tokyo]`),
      Temporal.PlainDate.from(day),
    ];
    expect(days.map((it) => mapper.map({ day: it }, Shown).day)).toEqual(Array(7).fill(day));
  });
});

describe.each([
  ['decimal.js', Decimal, (text) => new Decimal(text)],
  ['big.js', Big, (text) => new Big(text)],
  ['Decimal128', Types.Decimal128, (text) => Types.Decimal128.fromString(text)],
] as [string, any, (text: string) => object][])('A decimal of %s', (_, type, make) => {
  it('gives plain digits', () => {
    expect(['1e-8', '1.5e21', '-12.5'].map(make).map(converterTo(String))).toEqual([
      '0.00000001',
      '1500000000000000000000',
      '-12.5',
    ]);
  });

  it('is filled by valid text, and by no other', () => {
    const filled = converterTo(type, String)('1.123456789012345678');
    expect([filled instanceof type, String(filled)]).toEqual([true, '1.123456789012345678']);
    for (const text of ['1,5', '0x10', 'NaN'])
      expect(failureOf(() => converterTo(type, String)(text)).code).toBe('INVALID_VALUE');
  });
});

it('fills an ObjectId from 24 hex digits, also in a list', () => {
  const id = 'a'.repeat(24);
  expect(converterTo([Types.ObjectId], [String])([id])).toEqual([new Types.ObjectId(id)]);
  expect(failureOf(() => converterTo([Types.ObjectId])([id, 'twelve bytes'])).path).toBe(
    'value[1]',
  );
});

it("reads BSON's Binary as bytes", () => {
  expect(converterTo(String)(new mongo.Binary(Buffer.from('é')))).toBe('é');
  expect(failureOf(() => converterTo(String)(new mongo.Binary(Buffer.from([255])))).code).toBe(
    'INVALID_VALUE',
  );
});
