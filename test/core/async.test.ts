import { setTimeout as sleep } from 'node:timers/promises';
import { JMapType, recordOf, setOf } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { failureOf, make, mapperWith, unhandledIn } from '../support/mapping.js';

class Line {
  id: number;
}
class LineDto {
  @JMapType(() => String) first: string;
  @JMapType(() => String) second: string;
}
class Order {
  @JMapType(() => [Line]) lines: Line[];
}
class OrderDto {
  @JMapType(() => [LineDto]) lines: LineDto[];
}
const order = (...ids: number[]) => make(Order, { lines: ids.map((id) => make(Line, { id })) });
const withLines = (first: any, second: any = () => 'b') =>
  mapperWith((api) => {
    api.mapping(Order, OrderDto);
    api.mapping(Line, LineDto).field('first', first).field('second', second);
  });

describe('async calls', () => {
  it('start every field of every item before waiting, so that a loader batches', async () => {
    const batches: unknown[][] = [];
    let batch: unknown[] | undefined;
    const load = async (key: string) => {
      if (!batch) batches.push((batch = []));
      batch.push(key);
      await Promise.resolve();
      batch = undefined;
      return key;
    };
    const mapper = withLines(
      (line, prefix) => load(prefix + line.id),
      (line) => load(`b${line.id}`),
    );
    const dtos = await mapper.mapArrayAsync([order(1, 2), null, order(3)], OrderDto, {
      context: 'a',
    });
    expect(batches).toEqual([['a1', 'b1', 'a2', 'b2', 'a3', 'b3']]);
    expect(dtos[2]?.lines).toStrictEqual([make(LineDto, { first: 'a3', second: 'b3' })]);
  });

  it('await promises in the source, along paths, and from when, convert and converters', async () => {
    class Lazy {
      owner: Promise<{ name: string }>;
      ids: Promise<string[]>;
      scores: object;
      flag: boolean;
    }
    class Dto {
      name: string;
      @JMapType(() => setOf(Number)) ids: Set<number>;
      @JMapType(() => recordOf(Number)) scores: object;
      flag: boolean;
    }
    const mapper = mapperWith((api) =>
      api
        .converter(String, Number, async (text) => Number(text) * 2)
        .mapping(Lazy, Dto)
        .field('name', 'owner.name', { convert: async (name) => `${name}!` })
        .field('flag', 'flag', { when: async () => false }),
    );
    const lazy = make(Lazy, {
      owner: Promise.resolve({ name: 'Ada' }),
      ids: Promise.resolve(['1']),
      scores: { a: '2' },
      flag: true,
    });
    expect(await mapper.mapAsync(lazy, Dto)).toEqual({
      name: 'Ada!',
      ids: new Set([2]),
      scores: { a: 4 },
    });
  });

  it('give a rejection its path, and leave none unhandled', async () => {
    const cause = new Error('down');
    const mapper = withLines(
      (line) =>
        line.id === 1
          ? sleep(5).then(() => Promise.reject(new Error('later')))
          : Promise.reject(cause),
      (line) => (line.id === 3 ? {} : 'b'),
    );
    await expect(mapper.mapAsync(order(1, 2), OrderDto)).rejects.toMatchObject({
      code: 'FUNCTION_FAILED',
      path: 'lines[1].first',
      cause,
    });
    await expect(mapper.mapAsync(order(1, 3), OrderDto)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      path: 'lines[1].second',
    });
    // Vitest fails the run if the late rejection goes unhandled.
    await sleep(20);
  });

  it('keep concurrent contexts apart', async () => {
    const mapper = withLines((_, context) => sleep(context).then(() => context));
    const dtos = await Promise.all(
      [9, 1, 5].map((context) => mapper.mapAsync(order(1), OrderDto, { context })),
    );
    expect(dtos.map((dto) => dto.lines[0]?.first)).toEqual(['9', '1', '5']);
  });
});

describe('sync calls', () => {
  const promise = () => Promise.reject(new Error('never seen'));

  it.each<[string, (mapping: any) => unknown]>([
    ['a function', (it) => it.field('value', promise)],
    ['convert', (it) => it.field('value', 'id', { convert: promise })],
    ['when', (it) => it.field('value', 'id', { when: promise })],
    ['a source field', (it) => it.field('value', 'lazy')],
    ['a source field with convert', (it) => it.field('value', 'lazy', { convert: () => 1 })],
    ['a path', (it) => it.field('value', 'lazy.name')],
  ])('throw on a promise from %s, whatever the field is', (_, rule) => {
    class From {
      id = 1;
      get lazy() {
        return promise();
      }
    }
    for (const type of [
      undefined,
      String,
      Number,
      Object,
      [String],
      Line,
      recordOf(String),
      { A: 'a' },
    ] as any[]) {
      class To {
        value: any;
      }
      const mapper = mapperWith((api) =>
        rule((type ? api.types(To, { value: type }) : api).mapping(From, To)),
      );
      const error = failureOf(() => mapper.map(new From(), To));
      expect(error.code).toBe('ASYNC_VALUE');
      expect(error.message).toContain('mapAsync');
    }
  });
});

describe('promises inside a value', () => {
  class Box {
    first: unknown;
    value: unknown;
  }
  const boxes = (type: any, rule: (mapping: any) => unknown = () => {}) =>
    mapperWith((api) => rule((type ? api.types(Box, { value: type }) : api).mapping(Object, Box)));
  const down = () => Promise.reject(new Error('down'));

  it.each([undefined, Object, [String], [[String]]])(
    'are awaited in a field of type %o',
    async (type) => {
      const isDeep = Array.isArray(type) && Array.isArray(type[0]);
      const value = (item: unknown) => (isDeep ? [[item]] : [item]);
      for (const method of ['mapAsync', 'mapIntoAsync'])
        expect(
          (
            await boxes(type)[method](
              { value: Promise.resolve(value(sleep(1, 'a'))) },
              method === 'mapAsync' ? Box : new Box(),
            )
          ).value,
        ).toEqual(value('a'));
    },
  );

  it('are awaited in JSON, where a cycle through one is found', async () => {
    expect(
      (await boxes(Object).mapAsync({ value: { a: [sleep(1, { b: sleep(1, 2) })] } }, Box)).value,
    ).toEqual({ a: [{ b: 2 }] });
    const loop: any = {};
    loop.self = Promise.resolve(loop);
    await expect(boxes(Object).mapAsync({ value: loop }, Box)).rejects.toMatchObject({
      code: 'CYCLE',
    });
  });

  it.each<[string, () => unknown]>([
    ['in an untyped list', () => boxes(undefined).mapAsync({ value: [down(), down()] }, Box)],
    ['after a bad item', () => boxes([Number]).mapAsync({ value: ['x', down()] }, Box)],
    ['after a bad field', () => boxes(undefined).mapAsync({ first: NaN, value: [down()] }, Box)],
    [
      'while a when waits',
      () =>
        boxes(undefined, (it) =>
          it.field('first', 'first', { when: () => sleep(5, true) }),
        ).mapAsync({ value: down() }, Box),
    ],
    [
      'while a hook waits',
      () =>
        boxes(undefined, (it) => it.before(() => sleep(5))).mapIntoAsync(
          { value: [down()] },
          new Box(),
        ),
    ],
    [
      'from a function, in a sync call',
      () => boxes([String], (it) => it.field('value', () => [down(), down()])).map({}, Box),
    ],
    [
      'from a function, for a scalar',
      () => boxes(String, (it) => it.field('value', () => [down()])).mapAsync({}, Box),
    ],
    [
      'in a field that a when leaves out',
      () =>
        boxes(undefined, (it) => it.field('value', 'value', { when: () => false })).mapAsync(
          { value: [down()] },
          Box,
        ),
    ],
    ['in a source that has no mapping', () => boxes(undefined).mapAsync({ value: down() }, Line)],
    [
      'among the sources',
      () => boxes(undefined).mapArrayAsync(['x', down(), { value: down() }], Box),
    ],
  ])('leave no rejection unhandled %s', async (_, call) => {
    expect(await unhandledIn(call)).toBe(0);
  });

  it('would be seen if they were left unhandled', async () => {
    expect(await unhandledIn(() => void down())).toBe(1);
  });
});
