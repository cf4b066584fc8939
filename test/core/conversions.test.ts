import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, problemsOf } from '../support/mapping.js';

class Decimal {
  constructor(private readonly text = '0') {}
  toFixed() {
    return this.text;
  }
  toString() {
    return this.text;
  }
}
enum Color {
  Red = 'red',
  Green = 'green',
}
enum Level {
  Low,
  High,
}
const moment = new Date('2024-03-25T14:30:00.123Z');

const TABLE: [name: string, type: any, converts: [unknown, unknown][], refuses: unknown[]][] = [
  [
    'number',
    Number,
    [
      [0, 0],
      [' 1.50 ', 1.5],
      ['-2e3', -2000],
      ['.5', 0.5],
      ['9007199254740991', 9007199254740991],
      [12n, 12],
      [true, 1],
      [false, 0],
      [moment, moment.getTime()],
      [new Decimal('12.5'), 12.5],
      ['', undefined],
      ['  ', undefined],
    ],
    [
      '12abc',
      'seven',
      '1,5',
      '0x10',
      'Infinity',
      '9007199254740993',
      '1e999',
      '1e-999',
      2n ** 53n + 1n,
      NaN,
      new Date(NaN),
      [1],
      {},
      new Decimal('NaN'),
    ],
  ],
  [
    'bigint',
    BigInt,
    [
      [0n, 0n],
      ['9007199254740993', 9007199254740993n],
      [' -7 ', -7n],
      [12, 12n],
      [new Decimal('5'), 5n],
      ['', undefined],
    ],
    ['1.5', 1.5, '1e3', '0x10', 2 ** 53, true, '9'.repeat(5000), NaN],
  ],
  [
    'boolean',
    Boolean,
    [
      [false, false],
      ['false', false],
      ['TRUE', true],
      ['1', true],
      ['0', false],
      ['Yes', true],
      ['no', false],
      ['ON', true],
      ['off', false],
      [0, false],
      [-3, true],
      ['', undefined],
    ],
    ['maybe', '2', NaN, {}, [], moment],
  ],
  [
    'Date',
    Date,
    [
      ['2024-03-25T14:30:00.123Z', moment],
      ['2024-03-25 14:30:00.123456', moment],
      ['2024-03-25T16:00:00.123+01:30', moment],
      ['2024-03-25 09:30:00.123-05', moment],
      ['2024-02-29', new Date('2024-02-29T00:00:00Z')],
      ['0050-01-01', new Date('0050-01-01T00:00:00Z')],
      [moment.getTime(), moment],
      [0, new Date(0)],
      [' ', undefined],
    ],
    [
      '2023-02-30',
      '2023-02-29',
      '2024-13-01',
      '2024-01-01T24:00',
      '2024-01-01T10:60',
      '03/04/2024',
      'March 3',
      '1700000000000',
      9e15,
      NaN,
      new Date(NaN),
      true,
    ],
  ],
  [
    'string',
    String,
    [
      ['', ''],
      [' a ', ' a '],
      [1.5, '1.5'],
      [0, '0'],
      [2n ** 70n, '1180591620717411303424'],
      [false, 'false'],
      [moment, '2024-03-25T14:30:00.123Z'],
      [new Decimal('1.50'), '1.50'],
      [new URL('https://example.com/a'), 'https://example.com/a'],
    ],
    [
      {},
      ['a', 'b'],
      new Uint8Array(2),
      new Map(),
      Object.create(null),
      { toString: 'x' },
      new Date(NaN),
      NaN,
      () => 1,
      Symbol('s'),
      Buffer.from([0xff]),
    ],
  ],
  [
    'string enum',
    Color,
    [
      ['red', 'red'],
      ['Green', 'green'],
      ['', undefined],
    ],
    ['blue', 'RED', 0, 'constructor', {}],
  ],
  [
    'numeric enum',
    Level,
    [
      [0, 0],
      ['1', 1],
      ['High', 1],
    ],
    [2, 'Medium', true],
  ],
];

describe.each(TABLE)('to %s', (_, type, converts, refuses) => {
  const convert = converterTo(type);

  it.each(converts)('converts %o', (value, expected) => expect(convert(value)).toEqual(expected));

  it.each(refuses.map((value) => [value]))('refuses case %#, naming the field', (value) => {
    expect(failureOf(() => convert(value))).toMatchObject({ code: 'INVALID_VALUE', path: 'value' });
  });

  it('keeps null, and leaves absent out', () => {
    expect([convert(null), convert(undefined)]).toEqual([null, undefined]);
  });
});

describe('conversions', () => {
  it('go by the value, not by the declared source type', () => {
    expect(converterTo(Number, Number)('1.50')).toBe(1.5);
  });

  it('call a local date ambiguous', () => {
    expect(failureOf(() => converterTo(Date)('03/04/2024')).message).toContain('ambiguous');
  });

  it('never put the value in a message', () => {
    for (const type of [Number, BigInt, Boolean, Date, Color]) {
      expect(failureOf(() => converterTo(type)('hunter2')).message).not.toContain('hunter2');
    }
  });

  it("give an enum's value, and a numeric enum's name as text", () => {
    expect(converterTo(String, Color)(Color.Red)).toBe('red');
    expect(converterTo(Number, Level)(Level.High)).toBe(1);
    expect(converterTo(String, Level)(Level.Low)).toBe('Low');
  });

  it("prefer a member's value to another member's name", () => {
    expect(converterTo({ A: 'B', B: 'C' })('B')).toBe('B');
  });

  it.each<[any, any]>([
    [Date, Boolean],
    [Boolean, Date],
    [[String], String],
    [String, [String]],
    [Color, Number],
    [
      class Box {
        size = 1;
      },
      String,
    ],
  ])('that can never work fail at start-up (case %#)', (from, to) => {
    class From {
      value: any;
    }
    class To {
      value: any;
    }
    const problems = problemsOf((api) =>
      api.types(From, { value: from }).types(To, { value: to }).mapping(From, To),
    );
    expect(problems).toEqual([expect.stringMatching(/^INCOMPATIBLE_TYPES .*To\.value/)]);
  });
});

describe('converter()', () => {
  it('gets the original value, ahead of the table', () => {
    const seen: unknown[] = [];
    const convert = converterTo(Number, undefined, (api) =>
      api.converter(
        Decimal,
        Number,
        (decimal) => (seen.push(decimal), Number(decimal.toFixed()) * 100),
      ),
    );
    const price = new Decimal('12.5');
    expect([convert(price), convert('3'), convert(null)]).toEqual([1250, 3, null]);
    expect(seen).toEqual([price]);
  });

  it("gets a driver's text as the declared type", () => {
    const convert = converterTo(String, Number, (api) =>
      api.converter(Number, String, (n) => n.toFixed(2)),
    );
    expect(convert('1.5')).toBe('1.50');
  });

  it('makes value classes, also as items', () => {
    const convert = converterTo([Decimal], [String], (api) =>
      api.converter(String, Decimal, (text) => new Decimal(text)),
    );
    expect(convert(['1', null])).toStrictEqual([new Decimal('1'), null]);
  });

  it('has its result checked', () => {
    const convert = converterTo(Number, String, (api) =>
      api.converter(String, Number, (text) => Number(text)),
    );
    expect(failureOf(() => convert('x')).code).toBe('INVALID_VALUE');
  });

  it('cannot be given twice for one pair', () => {
    const problems = problemsOf((api) =>
      api.converter(String, Number, Number).converter(String, Number, Number),
    );
    expect(problems).toEqual([expect.stringContaining('DUPLICATE_RULE')]);
  });
});
