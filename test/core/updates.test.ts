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

  it("treats null as absent at every depth with nulls: 'skip'", async () => {
    const fields = { note: null, tags: null, address: { city: null, floor: 2 } };
    expect(await update(fields, stored(), { nulls: 'skip' })).toEqual({
      ...stored(),
      address: { city: 'Oslo', floor: 2 },
    });
    await expect(update({}, stored(), { nulls: 'drop' })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
    });
  });

  const fail = () => {
    throw new Error('refused');
  };
  it.each<[string, (api: any) => unknown]>([
    ['an after hook', (api) => api.mapping(Patch, Order).after(fail)],
    [
      'a nested after hook',
      (api) => [
        api.mapping(Patch, Order),
        api.mapping(AddressPatch, Address).after((from) => from.floor === 2 && fail()),
      ],
    ],
    [
      'a function, after a before hook',
      (api) =>
        api
          .mapping(Patch, Order)
          .before((_, it) => it.stops.push((it.note = 'hooked')))
          .field('total', fail),
    ],
  ])('leaves the destination as it was when %s throws', async (_, profile) => {
    const order = stored();
    const fields = { note: 'new', address: { floor: 2 }, ...collections };
    await expect(update(fields, order, {}, mapperWith(profile))).rejects.toMatchObject({
      code: 'FUNCTION_FAILED',
    });
    expect(order).toStrictEqual(stored());
  });

  it('leaves the destination as it was when a setter throws, and does not hash a hash', async () => {
    class Login {
      _password = 'hash(old)';
      #name = 'old';
      get password() {
        return this._password;
      }
      set password(it) {
        this._password = `hash(${it})`;
      }
      get name() {
        return this.#name;
      }
      set name(it) {
        this.#name = it;
      }
      set age(_) {
        fail();
      }
    }
    const login = new Login();
    const call = async () =>
      mapperWith((api) => api.mapping(Object, Login))[method](
        { password: 'new', name: 'new', age: 1 },
        login,
      );
    await expect(call()).rejects.toMatchObject({ code: 'FUNCTION_FAILED', path: 'age' });
    expect([login.password, login.name]).toEqual(['hash(old)', 'old']);
  });

  it('refuses a frozen destination, and leaves what it holds as it was', async () => {
    const order = Object.freeze(stored());
    await expect(
      update({ address: { city: 'Rome' }, ...collections, total: 6 }, order),
    ).rejects.toMatchObject({ code: 'READ_ONLY_FIELD' });
    expect(order).toStrictEqual(stored());
  });

  it('does not write into an object or a list that the source holds too', async () => {
    const shouting = mapperWith((api) => [
      api.mapping(Patch, Order).field('address', 'address'),
      api.mapping(Address, Address).field('city', (it) => it.city.toUpperCase()),
    ]);
    const order = stored();
    const { address, stops } = order;
    await update({ address, stops }, order, { collections: 'append' }, shouting);
    expect([order.address!.city, order.stops.map((it) => it.city)]).toEqual([
      'OSLO',
      ['Bergen', 'BERGEN'],
    ]);
    expect([address, stops]).toStrictEqual([stored().address, stored().stops]);
  });

  it('does not write into what the source holds under another name', async () => {
    const order = stored();
    const { address, stops } = order;
    await update(
      { address: { city: 'Rome' }, stops: [], oldAddress: address, oldStops: stops },
      order,
    );
    expect([order.address, order.stops]).toEqual([{ city: 'Rome', floor: 1 }, []]);
    expect([address, stops]).toStrictEqual([stored().address, stored().stops]);
  });

  it("hides null from functions too, with nulls: 'skip'", async () => {
    const shouted = mapperWith((api) =>
      api.mapping(Patch, Order).field('note', (it) => `${it.address!.city}!`),
    );
    expect(
      (await update({ address: { city: null } }, stored(), { nulls: 'skip' }, shouted)).note,
    ).toBe('kept');
  });

  it("lets a collection's setter see the new contents, and puts a bag of props back", async () => {
    class Basket {
      props = { tags: ['a'], changes: 0 };
      get tags() {
        return this.props.tags;
      }
      set tags(tags) {
        this.props.changes++;
        if (tags.length > 1) fail();
        this.props.tags = tags;
      }
    }
    const basket = new Basket();
    const call = async (tags: string[]) =>
      mapperWith((api) => api.mapping(Object, Basket))[method]({ tags }, basket);
    await expect(call(['b', 'c'])).rejects.toMatchObject({ code: 'FUNCTION_FAILED' });
    expect((await call(['b'])).props).toEqual({ tags: ['b'], changes: 1 });
  });

  it('never writes "undefined" for a field that is absent', async () => {
    const joined = mapperWith((api) =>
      api.mapping(Patch, Order).field('note', (it) => `${it.note} ${it.total}`),
    );
    expect((await update({}, stored(), {}, joined)).note).toBe('kept');
    expect((await update({ note: 'undefined', total: 1 }, stored(), {}, joined)).note).toBe(
      'undefined 1',
    );
    await expect(update({ note: 'a' }, stored(), {}, joined)).rejects.toThrow('send total too');
  });

  it('does nothing for a null source, and refuses a null destination', async () => {
    expect(await mapper[method](null, stored())).toEqual(stored());
    await expect(update({}, null as any)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});

it('loses no write of an async update that runs beside another', async () => {
  const slow = mapperWith((api) =>
    api
      .mapping(Patch, Order)
      .before(() => {})
      .field('note', 'note', {
        convert: async (note) => (note === 'bad' ? Promise.reject(new Error()) : note),
      }),
  );
  const order = stored();
  const sent = [
    { note: 'b', stops: [{ city: 'b' }] },
    { note: 'c', stops: [{ city: 'c' }] },
    { note: 'bad' },
  ];
  await Promise.allSettled(
    sent.map((it) => slow.mapIntoAsync(make(Patch, it), order, { collections: 'append' })),
  );
  expect([order.note, order.stops.map((it) => it.city)]).toEqual(['c', ['Bergen', 'b', 'c']]);
});

it('undoes what a hook writes while it waits, when another field has failed', async () => {
  const slow = mapperWith((api) => [
    api.mapping(Patch, Order),
    api.mapping(AddressPatch, Address).before(async (_, address) => {
      await new Promise(setImmediate);
      address.city = 'late';
    }),
  ]);
  const order = stored();
  await expect(
    slow.mapIntoAsync(make(Patch, { address: {}, total: 'x' }), order),
  ).rejects.toMatchObject({ path: 'total' });
  await new Promise(setImmediate);
  expect(order).toStrictEqual(stored());
});
