import { JMapType, setOf } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { make, mapperWith, problemsOf } from '../support/mapping.js';

class Line {
  @JMapType(() => Number) id: number;
  @JMapType(() => Number) quantity: number;
  note: string;
}
class Order {
  @JMapType(() => [Line]) lines: Line[];
}
class LineDto {
  lineId: unknown;
  quantity: unknown;
}
class OrderDto {
  @JMapType(() => [LineDto]) lines: LineDto[];
}
const stored = () =>
  make(Order, {
    lines: [1, 2, 3].map((id) => make(Line, { id, quantity: 1, note: `kept ${id}` })),
  });
const patch = (...lines: object[]) => make(OrderDto, { lines });
const keyed = (api) => api.mapping(OrderDto, Order).field('lines', 'lines', { key: 'id' });
const lines = (api) => api.mapping(LineDto, Line).field('id', 'lineId').ignore('note');
const mapper = mapperWith((api) => [keyed(api), lines(api)]);

describe.each(['mapInto', 'mapIntoAsync'] as const)('key, in %s', (method) => {
  const update = async (source: object, order: Order, options?: object, using = mapper) =>
    using[method](source, order, options);

  it('updates matches in place, adds the new and removes the missing', async () => {
    const order = stored();
    const { lines: list } = order;
    const [first, , third] = list;
    await update(
      patch({ lineId: '3', quantity: 7 }, { quantity: 2 }, { lineId: 1 }, { lineId: 9 }),
      order,
    );
    expect(order.lines).toBe(list);
    expect([list[0] === third, list[2] === first]).toEqual([true, true]);
    expect(list).toStrictEqual(
      [
        { id: 3, quantity: 7, note: 'kept 3' },
        { quantity: 2 },
        { id: 1, quantity: 1, note: 'kept 1' },
        { id: 9 },
      ].map((it) => make(Line, it)),
    );
  });

  it('keeps the missing when appending', async () => {
    const order = await update(patch({ lineId: 4 }, { lineId: 2, quantity: 5 }), stored(), {
      collections: 'append',
    });
    expect(order.lines.map((it) => [it.id, it.quantity])).toEqual([
      [1, 1],
      [2, 5],
      [3, 1],
      [4, undefined],
    ]);
  });

  it.each([
    ['lines[1].quantity', { lineId: 2, quantity: 'x' }],
    ['lines[1].lineId', { lineId: 'x' }],
    ['lines[1]', { lineId: '1' }],
  ])('changes nothing when %s is bad or repeats a key', async (path, bad) => {
    const order = stored();
    await expect(update(patch({ lineId: 1, quantity: 9 }, bad), order)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      path,
    });
    expect(order).toStrictEqual(stored());
  });

  it('matches by an ignored key without writing it, so that a client cannot claim a row', async () => {
    class Input {
      id: number;
      quantity: number;
    }
    class Inputs {
      @JMapType(() => [Input]) lines: Input[];
    }
    const guarded = mapperWith((api) => [
      api.mapping(Inputs, Order).field('lines', 'lines', { key: 'id' }),
      api.mapping(Input, Line).ignore('id', 'note'),
    ]);
    const order = await update(
      make(Inputs, {
        lines: [
          { id: 2, quantity: 5 },
          { id: 99, quantity: 6 },
        ],
      }),
      stored(),
      {},
      guarded,
    );
    expect(order.lines).toEqual([{ id: 2, quantity: 5, note: 'kept 2' }, { quantity: 6 }]);
  });

  it('works for a set, for plain sources and for items of one class', async () => {
    class Basket {
      @JMapType(() => setOf(Line)) lines: Set<Line>;
    }
    const both = mapperWith((api) =>
      [Object, Order].map((from: any) =>
        api.mapping<Order, Basket>(from, Basket).field('lines', 'lines', { key: 'id' }),
      ),
    );
    for (const source of [
      { lines: [{ id: 1, quantity: 4 }] },
      make(Order, { lines: [make(Line, { id: 1, quantity: 4 })] }),
    ]) {
      const old = stored().lines;
      const basket = await both[method](source, make(Basket, { lines: new Set(old) }));
      expect([basket.lines.size, basket.lines.has(old[0]!), old[0]]).toEqual([
        1,
        true,
        { id: 1, quantity: 4, note: 'kept 1' },
      ]);
    }
  });

  it("reads each item's key a fixed number of times, however long the list", async () => {
    let reads = 0;
    const counted = (id: number) =>
      Object.defineProperty(new Line(), 'id', { get: () => (reads++, id), set: () => {} });
    const ids = Array.from({ length: 2000 }, (_, id) => id);
    await update(
      patch(...ids.map((lineId) => ({ lineId })).reverse()),
      make(Order, { lines: ids.map(counted) }),
    );
    expect(reads).toBe(ids.length);
  });
});

describe('key', () => {
  it('awaits an async key and async fields, and replaces an item whose subtype changes', async () => {
    class GiftDto extends LineDto {}
    class Gift extends Line {}
    const later = mapperWith((api) => [
      keyed(api),
      api
        .mapping(LineDto, Line)
        .field('id', async (it) => Number(it.lineId))
        .field('note', async () => 'new')
        .subtype(GiftDto, Gift),
    ]);
    const order = stored();
    const [first] = order.lines;
    await later.mapIntoAsync(patch({ lineId: 1 }, make(GiftDto, { lineId: 2 })), order);
    expect(order.lines[0]).toBe(first);
    expect(order.lines).toStrictEqual([
      make(Line, { id: 1, quantity: 1, note: 'new' }),
      make(Gift, { id: 2, note: 'new' }),
    ]);
  });

  it('gives an item that changes its subtype the key that it was matched by', () => {
    class GiftDto extends LineDto {}
    class Gift extends Line {}
    const hiding = mapperWith((api) => [
      keyed(api),
      api
        .types(LineDto, { id: Number } as any)
        .mapping(LineDto, Line)
        .ignore('id', 'note')
        .subtype(GiftDto, Gift),
    ]);
    expect(hiding.mapInto(patch(make(GiftDto, { id: 2 } as object)), stored()).lines).toStrictEqual(
      [make(Gift, { id: 2 })],
    );
  });

  it('plays no part in creating, and shows in explain', () => {
    expect(mapper.map(patch({ lineId: 1 }, { lineId: 1 }), Order).lines).toHaveLength(2);
    expect(mapper.explain(OrderDto, Order).fields[0]?.steps).toEqual(['key id', 'LineDto to Line']);
  });

  it('fails at start-up where it names no field of the items, or stands on no list', () => {
    expect(
      problemsOf((api) => [
        api.mapping(OrderDto, Order).field('lines', 'lines', { key: 'ids' as any }),
        lines(api),
      ]),
    ).toEqual([expect.stringContaining("Did you mean 'id'?")]);
    expect(problemsOf((api) => lines(api).field('quantity', 'quantity', { key: 'id' }))).toEqual([
      expect.stringContaining('no array or set'),
    ]);
  });
});
