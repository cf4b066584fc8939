// Compares with the peer: a route without the serializer sends what the serializer would, and nothing that it would hide.
import { Controller, Get } from '@nestjs/common';
import { Exclude, Expose, instanceToPlain } from 'class-transformer';
import fc from 'fast-check';
import { JMapType, MapResponse } from 'nestjs-jmapper';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';

const MARKS = [
  undefined,
  Expose(),
  Exclude(),
  Exclude({ toPlainOnly: true }),
  Exclude({ toClassOnly: true }),
  Expose({ groups: ['admin'] }),
  Expose({ toClassOnly: true }),
  Expose({ toPlainOnly: true }),
];
const mark = fc.nat(MARKS.length - 1);
const { model } = fc.letrec((tie) => ({
  model: fc.record({
    classMark: fc.constantFrom(0, 0, 1, 2),
    baseMark: fc.constantFrom(0, 0, 2),
    getterMark: mark,
    fields: fc.array(
      fc.record({
        own: mark,
        inherited: mark,
        holds: fc.oneof({ maxDepth: 2 }, fc.constant(undefined), tie('model')),
        place: fc.constantFrom('one', 'list'),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  }),
}));

/** A class with these marks, and an instance of it. */
function build({ classMark, baseMark, getterMark, fields }: any): { Dto: any; value: any } {
  class Base {
    get computed() {
      return 'computed';
    }
  }
  class Dto extends Base {}
  MARKS[classMark]?.(Dto);
  MARKS[baseMark]?.(Base);
  MARKS[getterMark]?.(Base.prototype, 'computed');
  const value = new Dto();
  fields.forEach(({ own, inherited, holds, place }, index) => {
    const name = `field${index}`;
    const inner = holds && build(holds);
    MARKS[inherited]?.(Base.prototype, name);
    MARKS[own]?.(Dto.prototype, name);
    JMapType(() => (!inner ? String : place === 'list' ? [inner.Dto] : inner.Dto))(
      Dto.prototype,
      name,
    );
    value[name] = !inner ? 'text' : place === 'list' ? [inner.value] : inner.value;
  });
  return { Dto, value };
}

it('hides whatever the serializer hides, at the top, in lists and in pages', async () => {
  const models = fc
    .sample(model, {
      seed: Number(process.env.SEED ?? 20261221),
      numRuns: Number(process.env.RUNS ?? 150),
    })
    .map(build);
  const controllers = models.map(({ Dto, value }, index) => {
    @Controller(`${index}`)
    class Routes {
      @Get('one') @MapResponse(Dto, { from: Dto }) one() {
        return value;
      }
      @Get('page') @MapResponse([Dto], { at: 'items' }) page() {
        return { items: [value] };
      }
    }
    return Routes;
  });
  const { call } = await serve(controllers);
  for (const [index, { value }] of models.entries()) {
    const expected = instanceToPlain(value);
    expect(
      [(await call('GET', `/${index}/one`)).body, (await call('GET', `/${index}/page`)).body],
      `model ${index}`,
    ).toEqual([expected, { items: [expected] }]);
  }
});
