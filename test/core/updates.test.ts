import { JMapType, mapOf, recordOf, setOf } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { make, mapperWith } from '../support/mapping.js';

class Address {
  city: string;
  @JMapType(() => Number) floor: number;
}
class AddressPatch {
  city: string;
  floor: unknown;
}
class Order {
  note: string | null;
  @JMapType(() => Address) address: Address | null;
  @JMapType(() => [Address]) stops: Address[];
  @JMapType(() => setOf(String)) tags: Set<string>;
  @JMapType(() => mapOf(String, Number)) stock: Map<string, number>;
  @JMapType(() => recordOf(Number)) prices: Record<string, number>;
  @JMapType(() => Number) total: number;
}
class Patch {
  note: string | null;
  @JMapType(() => AddressPatch) address: AddressPatch | null;
  @JMapType(() => [AddressPatch]) stops: AddressPatch[];
  tags: string[];
  stock: object;
  prices: object;
  total: unknown;
}
const stored = () =>
  make(Order, {
    note: 'kept',
    address: make(Address, { city: 'Oslo', floor: 1 }),
    stops: [make(Address, { city: 'Bergen' })],
    tags: new Set(['a']),
    stock: new Map([['a', 1]]),
    prices: { a: 1 },
    total: 5,
  });
const collections = {
  stops: [{ city: 'Rome' }],
  tags: ['b'],
  stock: { b: '2' },
  prices: { b: '2' },
};
const mapper = mapperWith((api) => api.mapping(Patch, Order));

describe.each(['mapInto', 'mapIntoAsync'] as const)('%s', (method) => {
  const update = async (fields: object, order: Order, options?: object, using = mapper) =>
    using[method](make(Patch, fields), order, options);

  it('keeps what is absent, clears what is null, and returns the destination', async () => {
    const order = stored();
    expect(await update({ note: null, total: '6' }, order)).toBe(order);
    expect(order).toEqual({ ...stored(), note: null, total: 6 });
  });

  it('updates a nested object in place, or creates it', async () => {
    const order = stored();
    const { address } = order;
    await update({ address: { floor: '2' } }, order);
    expect(order.address).toBe(address);
    expect(address).toEqual({ city: 'Oslo', floor: 2 });
    expect((await update({ address: null }, order)).address).toBeNull();
    expect((await update({ address: { city: 'Rome' } }, order)).address).toStrictEqual(
      make(Address, { city: 'Rome' }),
    );
  });

  it("keeps each collection's identity and gives it the new contents", async () => {
    const order = stored();
    const before = { ...order };
    await update(collections, order);
    for (const name of Object.keys(collections)) expect(order[name]).toBe(before[name]);
    expect(order).toEqual({
      ...stored(),
      stops: [{ city: 'Rome' }],
      tags: new Set(['b']),
      stock: new Map([['b', 2]]),
      prices: { b: 2 },
    });
  });

  it('appends on request', async () => {
    expect(await update(collections, stored(), { collections: 'append' })).toEqual({
      ...stored(),
      stops: [{ city: 'Bergen' }, { city: 'Rome' }],
      tags: new Set(['a', 'b']),
      stock: new Map([
        ['a', 1],
        ['b', 2],
      ]),
      prices: { a: 1, b: 2 },
    });
  });

  it.each([
    ['total', { total: 'x' }],
    ['stops[1].floor', { stops: [{}, { floor: 'x' }] }],
    ['address.floor', { address: { city: 'Rome', floor: 'x' } }],
  ])('leaves the destination as it was when %s is bad', async (path, bad) => {
    const order = stored();
    const fields = { note: 'new', address: { city: 'Rome' }, ...collections, ...bad };
    await expect(update(fields, order)).rejects.toMatchObject({ code: 'INVALID_VALUE', path });
    expect(order).toStrictEqual(stored());
  });

  it('uses a default for null only', async () => {
    const withDefault = mapperWith((api) =>
      api.mapping(Patch, Order).field('note', 'note', { default: 'none' }),
    );
    expect((await update({}, stored(), {}, withDefault)).note).toBe('kept');
    expect((await update({ note: null }, stored(), {}, withDefault)).note).toBe('none');
  });

  it('skips a function whose needs are all absent', async () => {
    const computed = mapperWith((api) =>
      api.mapping(Patch, Order).field('note', (it) => `total ${it.total}`, { needs: ['total'] }),
    );
    expect((await update({}, stored(), {}, computed)).note).toBe('kept');
    expect((await update({ total: 2 }, stored(), {}, computed)).note).toBe('total 2');
  });

  it('stores a collection that a getter handed out as a copy', async () => {
    class Guarded {
      #tags = ['a'];
      get tags() {
        return [...this.#tags];
      }
      set tags(tags) {
        this.#tags = tags;
      }
    }
    const guarded = await mapperWith((api) => api.mapping(Patch, Guarded))[method](
      make(Patch, { tags: ['b'] }),
      new Guarded(),
    );
    expect(guarded.tags).toEqual(['b']);
  });

  it('updates a subclass, and a plain object where one mapping fits', async () => {
    class Rush extends Order {}
    expect((await update({ total: '2' }, new Rush())).total).toBe(2);
    expect(await update({ total: '2' }, { note: 'a' } as Order)).toEqual({ note: 'a', total: 2 });
  });

  it('does nothing for a null source, and refuses a null destination', async () => {
    expect(await mapper[method](null, stored())).toEqual(stored());
    await expect(update({}, null as any)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});
