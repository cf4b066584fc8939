import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  attribute,
  ConfigurationError,
  conversion,
  createMapper,
  JMapper,
  JMapperAPI,
  JMapType,
  mappedClass,
} from 'nestjs-jmapper/core';
import { expect, it } from 'vitest';

const SEED = Number(process.env.SEED ?? 20261220);
const CLEAN = readFileSync(join(import.meta.dirname, '../jmapper/fixtures/every-element.xml'));
const FRAGMENTS = [
  '<',
  '>',
  '</',
  '/>',
  '"',
  "'",
  '&',
  '&#',
  '&#x110000;',
  ';',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?',
  '?>',
  '<!DOCTYPE',
  '=',
  ':',
  '\0',
  '\n',
  '\uFEFF',
  '__proto__',
  '<constructor/>',
  ' toString="x"',
  '<class>',
  '${',
  '(',
  '\\',
];

it('reads mutated XML or refuses it with a place, and never throws a foreign error', () => {
  class ItemDto {
    größe;
    secret;
    title;
    label;
    setLabel() {}
  }
  const insertion = fc.oneof(
    fc.constantFrom(...FRAGMENTS).map((it) => Buffer.from(it)),
    fc.uint8Array({ maxLength: 3 }),
  );
  const edit = fc.record({
    at: fc.nat(CLEAN.length),
    remove: fc.oneof(fc.nat(2), fc.nat(80)),
    insert: insertion,
  });
  const counts = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const xml = edits.reduce(
        (bytes, { at, remove, insert }) =>
          Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + remove)]),
        CLEAN,
      );
      try {
        createMapper({ xml, classes: [ItemDto] });
        counts.read++;
      } catch (error) {
        if (!(error instanceof ConfigurationError)) throw error;
        expect(error.diagnostics[0]?.message).toMatch(/^XML text:\d+: /);
        counts.refused++;
      }
    }),
    { seed: SEED, numRuns: Number(process.env.RUNS ?? 5000) },
  );
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(50);
});

it("keeps any text in an XML attribute as data, also where a body's placeholder shows it", () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '"',
      "'",
      '`',
      '\\',
      '${',
      '}',
      '<',
      '&',
      '\n',
      '\u2028',
      '*/',
      ');throw 1;//',
      '$&',
    ),
    fc.string({ maxLength: 3 }),
  );
  const text = fc
    .array(piece, { minLength: 1, maxLength: 5 })
    .map((pieces) => `a${pieces.join('')}z`);
  fc.assert(
    fc.property(text, text, text, (from, to, getter) => {
      class From {}
      class To {}
      Object.defineProperty(From.prototype, getter, { value: () => 'value' });
      JMapType(() => String)(To.prototype, to);
      const body =
        'return [${source}, "${source.name}", \'${source.get}\', `${destination.name}`].join();';
      const rule = attribute(from, getter).value(to);
      const xml = new JMapperAPI()
        .add(mappedClass(From).add(rule).add(conversion(to).body(body)))
        .toXStream();
      expect(Object.entries(new JMapper(To, From, xml).getDestination(new From()))).toEqual([
        [to, ['value', from, getter, to].join()],
      ]);
    }),
    { seed: SEED, numRuns: 300 },
  );
});
