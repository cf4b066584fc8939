import fc from 'fast-check';
import { expect, it } from 'vitest';
import { converterTo, make, mapperWith } from '../support/mapping.js';

const RUNS = { seed: 20261220, numRuns: 20_000 };

it('writes dates exactly as toISOString does', () => {
  const toText = converterTo(String);
  const edges = [
    '1970-01-01',
    '2000-02-29',
    '2100-03-01',
    '2400-12-31',
    '9999-12-31T23:59:59.999Z',
  ].map((it) => Date.parse(it));
  const times = fc.oneof(fc.integer({ min: -1e12, max: 3e14 }), fc.integer({ min: 0, max: 5e12 }));
  const examples = edges.flatMap((time): [number][] => [[time - 1], [time], [time + 1]]);
  fc.assert(
    fc.property(times, (time) => toText(new Date(time)) === new Date(time).toISOString()),
    { ...RUNS, examples },
  );
});

it('reads decimal text exactly as Number does', () => {
  const toNumber = converterTo(Number);
  fc.assert(
    fc.property(
      fc.stringMatching(/^\d{1,9}(\.\d{0,9})?$/),
      (text) => toNumber(text) === Number(text),
    ),
    RUNS,
  );
  for (const text of ['.', '1..2', '1.2.3', '1/2', '1:2'])
    expect(() => toNumber(text)).toThrow('expected a number');
});

it.each([Infinity, -Infinity])('takes %d as the number that it is', (number) => {
  const byValue = converterTo(String, undefined, (api) =>
    api.converter(Number, String, (it) => `number ${it}`),
  );
  expect(converterTo(Number)(number)).toBe(number);
  expect(converterTo(undefined)(number)).toBe(number);
  expect(byValue(number)).toBe(`number ${number}`);
});

it.each(['Array', 'Date', 'Number', 'Object', 'Promise'])(
  'does not take a class named %s for the global',
  async (name) => {
    class Source {
      counts = [1];
      since = new Date(0);
      label = '';
    }
    class Dto extends Source {}
    Object.defineProperty(Dto, 'name', { value: name });
    const mapper = mapperWith((api) => {
      api.types(Dto, { counts: [Number], since: Date });
      api.mapping(Source, Dto).after(() => undefined);
    });
    const source = make(Source, { counts: [2], since: new Date(1), label: Promise.resolve('a') });
    const expected = make(Dto, { counts: [2], since: new Date(1), label: 'a' });
    expect(await mapper.mapAsync(source, Dto)).toStrictEqual(expected);
    expect(mapper.map(make(Source, expected), Dto)).toStrictEqual(expected);
  },
);
