import fc from 'fast-check';
import { MappingError } from 'nestjs-jmapper/core';
import { expect, it } from 'vitest';
import { mergeConfigs } from '../../lib/config/model.js';
import { readBrackets } from '../../lib/nest/request/brackets.js';
import { InputFields } from '../../lib/nest/request/input-fields.js';
import { Schema } from '../../lib/schema/schema.js';

const SETTINGS = {
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: Number(process.env.RUNS ?? 1000),
};
const fields = new InputFields(new Schema(mergeConfigs([]), () => {}));
const read = (sent: object) =>
  readBrackets(sent, { kind: 'record', item: { kind: 'unknown' } }, fields);

const name = fc.constantFrom('a', 'b', 'c d', 'constructor', 'prototype', 'toString', 'length');
const { tree } = fc.letrec((tie) => ({
  tree: fc.dictionary(name, tie('value'), { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
  value: fc.oneof(
    { maxDepth: 4 },
    fc.string(),
    tie('tree'),
    fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
  ),
}));
const pairsOf = (value: unknown, key = ''): [string, unknown][] =>
  typeof value === 'string'
    ? [[key, value]]
    : Object.entries(value as object).flatMap(([step, inner]) =>
        pairsOf(inner, key ? `${key}[${step}]` : step),
      );

it('reads back any tree from its bracket keys, in any order', () => {
  const shuffled = tree.chain((it) =>
    fc.tuple(fc.constant(it), fc.shuffledSubarray(pairsOf(it), { minLength: pairsOf(it).length })),
  );
  const textOf = (value: unknown) => JSON.stringify(pairsOf(value).sort());
  fc.assert(
    fc.property(shuffled, ([value, pairs]) => {
      const result = read(Object.fromEntries(pairs));
      expect(textOf(result)).toBe(textOf(value));
      expect(JSON.stringify(result).length).toBe(JSON.stringify(value).length);
    }),
    SETTINGS,
  );
});

it('keeps every value of any keys or refuses them, and never reaches a prototype', () => {
  const part = fc.constantFrom(
    '[',
    ']',
    '[]',
    '[0]',
    '[7]',
    '[4294967295]',
    '[a]',
    'a',
    'b',
    '__proto__',
    '[__proto__]',
    '[constructor]',
    '[prototype]',
  );
  const keys = fc.uniqueArray(
    fc.array(part, { maxLength: 6 }).map((it) => it.join('')),
    { maxLength: 6 },
  );
  const before = Object.getOwnPropertyNames(Object.prototype);
  const hasOwnPrototypes = (value: unknown): boolean =>
    typeof value === 'string' ||
    ([Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value)) &&
      Object.values(value as object).every(hasOwnPrototypes));
  fc.assert(
    fc.property(keys, (sent) => {
      let result: unknown;
      try {
        result = read(Object.fromEntries(sent.map((key) => [key, 'value'])));
      } catch (error) {
        return void expect(error).toBeInstanceOf(MappingError);
      }
      expect([pairsOf(result).length, hasOwnPrototypes(result)]).toEqual([sent.length, true]);
    }),
    SETTINGS,
  );
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
});

it.each([
  ['values', Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`a[k${index}]`, '']))],
  ['values', { 'a[]': Array(1001).fill('') }],
  ['levels', { [`a${'[b]'.repeat(500_000)}`]: '' }],
  ['indexes', { a: Object.assign([], { 4_000_000_000: '' }) }],
])('refuses too many %s', (limit, sent) => expect(() => read(sent)).toThrow(limit));
