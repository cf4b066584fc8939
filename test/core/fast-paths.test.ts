import fc from 'fast-check';
import { expect, it } from 'vitest';
import { converterTo } from '../support/mapping.js';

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
