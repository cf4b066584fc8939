// findAs against find. The interop suite runs the same tests on PostgreSQL, and with TypeORM 0.3.
import fc from 'fast-check';
import { JMapType } from 'nestjs-jmapper';
import { findAndCountAs, findAs } from 'nestjs-jmapper/typeorm';
import { DataSource, type DataSourceOptions, In, IsNull, Like, MoreThan, Not } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { mapperWith } from '../support/mapping.js';
import { loggerInto } from './query-log.js';
import { Customer, dtoOf, ENTITIES, fill, Line, Part, Sale, SnakeNames, Tag } from './shop.js';

const SEED = Number(process.env.SEED ?? 20_240_325);
const RUNS = Number(process.env.RUNS ?? 60);

/** For each entity: conditions, the starts of an order, and the key that makes an order total. */
const queriesOf = (): [any, object[], object[], object][] => [
  [
    Sale,
    [
      { isPaid: true },
      { totalPrice: MoreThan(0.25) },
      { customer: IsNull() },
      { customer: { home: { cityName: Like('O%') } } },
      [{ id: In([1, 2]) }, { invoice: { id: Not(IsNull()) } }],
      { lines: { quantity: 1 } },
      { tags: { id: In([0, 1]) } },
      { lines: MoreThan(1) },
      { totalPrice: Not(In([0.25])), lines: { quantity: Not(0) } },
    ],
    [
      { dueOn: 'DESC' },
      { customer: { home: { cityName: { direction: 'asc', nulls: 'last' } } } },
      { invoice: { id: -1 }, isPaid: 1 },
    ],
    { id: 'ASC' },
  ],
  [
    Customer,
    [{ id: "c'1" }, { sales: { isPaid: false } }],
    [{ home: { cityName: 'DESC' } }],
    { id: 'DESC' },
  ],
  [
    Line,
    [{ sale: { customer: { code: MoreThan(48) } } }],
    [{ sale: { placedAt: 'DESC' } }],
    { position: 'DESC', saleId: 'ASC' },
  ],
  [Tag, [{ sales: { id: MoreThan(3) } }], [], { id: 'ASC' }],
];

/** `find` leaves the order of a list to the database. */
function withListsByKey(value: any): any {
  const keyOf = (it) => it.position ?? it.id;
  if (Array.isArray(value) && typeof value[0] === 'object')
    value.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  if (value && typeof value === 'object') Object.values(value).forEach(withListsByKey);
  return value;
}
const unordered = (value: any): any =>
  Array.isArray(value)
    ? value.map((it) => JSON.stringify(unordered(it))).sort()
    : value && typeof value === 'object' && !(value instanceof Date)
      ? Object.entries(value).map(([name, it]) => [name, unordered(it)])
      : value;

class Id {
  @JMapType(() => Number) id: number;
}
class LineDto {
  position: number;
  @JMapType(() => [Id]) parts: Id[];
}
class SaleDto extends Id {
  @JMapType(() => [LineDto]) lines: LineDto[];
}

export function describeFindAs(name: string, options: () => DataSourceOptions) {
  describe(`findAs on ${name}`, () => {
    let database: DataSource;
    const queries: string[] = [];
    const mapper = mapperWith((api) => api.mapping(Sale, SaleDto));
    const logger = loggerInto(queries);

    beforeAll(async () => {
      database = await new DataSource({
        ...options(),
        entities: ENTITIES,
        namingStrategy: new SnakeNames(),
        synchronize: true,
        logger,
      }).initialize();
      await fill(database, SEED);
    });
    afterAll(() => database.destroy());

    it.each(queriesOf().map((it, index) => [it[0].name, index, ...it] as const))(
      'equals find and mapArrayAsync, for any DTO of %s',
      async (_, index, entity, wheres, orders, key) => {
        const repository = database.getRepository(entity);
        const query = fc.record(
          {
            where: fc.nat(wheres.length),
            order: fc.constantFrom({}, ...orders),
            skip: fc.nat(3),
            take: fc.integer({ min: 1, max: 5 }),
            withDeleted: fc.boolean(),
          },
          { requiredKeys: ['order'] },
        );
        let [raw, rows] = [0, 0];
        const property = fc.asyncProperty(
          dtoOf(entity.name),
          query,
          async ({ Dto, relations }, given) => {
            const random = mapperWith((api) => api.mapping(entity, Dto));
            // Anew for each call, since find changes an operator's value.
            const options = (): any => ({
              ...given,
              where: queriesOf()[index]![1][given.where ?? -1],
              order: { ...given.order, ...key },
            });
            // To page, find needs the relations of its order.
            const ordered = ['customer', 'invoice', 'sale']
              .filter((it) => it in given.order)
              .map((it) => [it, true]);
            const [entities, count] = await repository.findAndCount({
              ...options(),
              relations: { ...Object.fromEntries(ordered), ...relations },
            });
            entities.forEach(withListsByKey);
            const expected = await random.mapArrayAsync(entities, Dto);

            queries.length = 0;
            const [actual, actualCount] = await findAndCountAs(random, repository, Dto, options());
            expect(actualCount).toBe(count);
            if (queries[0]!.includes('jm_0')) {
              raw++;
              expect(actual).toStrictEqual(expected);
            } else {
              expect(actual.map(unordered)).toEqual(expected.map(unordered));
            }
            rows += actual.length;
          },
        );
        await fc.assert(property, { seed: SEED, numRuns: RUNS });
        expect([raw > RUNS / 5, rows > RUNS / 2]).toEqual([true, true]);
      },
    );

    it('takes one query for each list, and no column that the DTO does not show', async () => {
      queries.length = 0;
      await findAs(mapper, database.getRepository(Sale), SaleDto, {
        where: { dueOn: Not('1999-12-31') },
        take: 9,
      });
      expect(queries).toHaveLength(3);
      expect(queries.join()).not.toMatch(/quantity|is_paid|1999/);
    });

    it('orders lists too, and pages by their owners', async () => {
      const sales = database.getRepository(Sale);
      const relations = { lines: { parts: true } };
      const inLists = {
        id: 'DESC',
        lines: { position: 'DESC', saleId: 'ASC', parts: { id: 'DESC' } },
      } as const;
      const byLists = {
        lines: { quantity: 'DESC', position: 'ASC', parts: { id: 'ASC' } },
        id: 'ASC',
      } as const;
      const expected = async (order: any) =>
        mapper.mapArrayAsync(await sales.find({ order, relations }), SaleDto);
      expect(
        await findAs(mapper, sales, SaleDto, { order: inLists as any, skip: 1, take: 4 }),
      ).toEqual((await expected(inLists)).slice(1, 5));
      expect(await findAs(mapper, sales, SaleDto, { order: byLists as any })).toEqual(
        await expected(byLists),
      );
    });

    it("sees a transaction's rows, and more keys than one query takes", async () => {
      const ids = Array.from({ length: 2000 }, (_, index) => 100 + index);
      const run = database.transaction(async (manager) => {
        for (let start = 0; start < ids.length; start += 500) {
          const part = ids.slice(start, start + 500);
          await manager.insert(
            Sale,
            part.map((id) => ({ id, isPaid: true, dueOn: '2024-01-01', placedAt: new Date(0) })),
          );
          await manager.insert(
            Line,
            part.map((saleId) => ({ saleId, position: 7, quantity: 1 })),
          );
          await manager.insert(
            Part,
            part.map((id) => ({ id, line: { saleId: id, position: 7 } })),
          );
        }
        const found = await findAs(mapper, manager.getRepository(Sale), SaleDto, {
          where: { id: MoreThan(99) },
          order: { id: 'ASC' },
        });
        expect(found).toEqual(ids.map((id) => ({ id, lines: [{ position: 7, parts: [{ id }] }] })));
        throw new Error('Roll back');
      });
      await expect(run).rejects.toThrow('Roll back');
    });
  });
}
