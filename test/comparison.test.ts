// The rows of the README's comparison that are no timings.
import { AutoMap, classes } from '@automapper/classes';
import { createMap, createMapper } from '@automapper/core';
import { Expose, plainToInstance, Type } from 'class-transformer';
import { expect, it } from 'vitest';
import { configurationErrorOf, failureOf, make, mapperWith } from './support/mapping.js';

class Row {
  @AutoMap() isActive: string;
  @AutoMap() until: string;
}
class Dto {
  @AutoMap() @Expose() @Type(() => Boolean) isActive: boolean;
  @AutoMap() @Expose() @Type(() => Date) until: Date;
}
function peers<T extends object>(Destination: new () => T, fields: object): T[] {
  const automapper = createMapper({
    strategyInitializer: classes(),
    errorHandler: { handle() {} },
  });
  createMap(automapper, Row, Destination);
  const row = make(Row, fields);
  return [
    automapper.map(row, Row, Destination),
    plainToInstance(Destination, row, { excludeExtraneousValues: true }),
  ];
}
const ours = (fields: object) =>
  mapperWith((api) => api.mapping(Row, Dto)).map(make(Row, fields), Dto);

it("'false' for a boolean", () => {
  const fields = { isActive: 'false' };
  expect([ours(fields), ...peers(Dto, fields)].map((it) => it.isActive)).toEqual([
    false,
    'false',
    true,
  ]);
});

it('30 February for a Date', () => {
  const fields = { until: '2024-02-30' };
  expect(failureOf(() => ours(fields)).path).toBe('until');
  expect(peers(Dto, fields).map((it) => it.until)).toEqual(['2024-02-30', new Date('2024-03-01')]);
});

it('a field that nothing fills', () => {
  class More extends Dto {
    @AutoMap() @Expose() name: string;
  }
  expect(configurationErrorOf(() => mapperWith((api) => api.mapping(Row, More))).code).toBe(
    'UNMAPPED_FIELD',
  );
  expect(peers(More, {}).map((it) => it.name)).toEqual([undefined, undefined]);
});
