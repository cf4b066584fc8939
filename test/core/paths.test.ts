import { JMapType } from 'nestjs-jmapper/core';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { describe, expect, it } from 'vitest';
import { make, mapperWith, warningsOf } from '../support/mapping.js';

@Entity()
class Writer {
  @PrimaryColumn() id: number;
  @Column() name: string;
  @JMapType(() => [String]) tags: string[];
}
class Address {
  city: string | null = 'default';
  zip: string | null = 'default';
}
class Book {
  title: string;
  @JMapType(() => Writer) writer: Writer;
  @JMapType(() => Address) address: Address;
}
const RULES = {
  'writer.name': 'name',
  'writer.tags': 'tags',
  'writer.id': 'id',
  'address.city': 'city',
  'address.zip': 'zip',
};
const stored = () =>
  make(Book, { title: 'old', writer: make(Writer, { id: 1, name: 'Al', tags: ['a'] }) });

describe.each([
  ['mapInto', Object.entries(RULES)],
  ['mapInto', Object.entries(RULES).reverse()],
  ['mapIntoAsync', Object.entries(RULES)],
] as const)('paths in %s (order %#)', (method, rules) => {
  const mapper = mapperWith((api) =>
    rules.reduce((it, [to, from]) => it.field(to as any, from), api.mapping(Object, Book)),
  );
  const update = async (source: object, book: object, options?: object): Promise<Book> =>
    mapper[method](source, book as Book, options);

  it('write into the row that is there if the key is the same or absent', async () => {
    const book = stored();
    const { writer } = book;
    await update({ id: 1, name: 'Bo' }, book);
    await update({ tags: ['b'] }, book);
    expect(book.writer).toBe(writer);
    expect(writer).toEqual({ id: 1, name: 'Bo', tags: ['b'] });
  });

  it.each([
    [
      { id: 2, name: 'Bo', tags: ['b'] },
      { id: 2, name: 'Bo', tags: ['b'] },
    ],
    [
      { id: 2, writer: { name: 'Bo', tags: ['b'] } },
      { id: 2, name: 'Bo', tags: ['b'] },
    ],
    [{ id: null, name: 'Bo', tags: ['b'] }, null],
  ])('leave the old row alone for %j', async (source, expected) => {
    const book = stored();
    const { writer } = book;
    expect((await update(source, book)).writer).toEqual(expected);
    expect(writer).toStrictEqual(stored().writer);
  });

  it('write a null into a parent that another value makes, and make none for nulls alone', async () => {
    for (const source of [
      { city: null, zip: '1' },
      { city: 'Rome', zip: null },
    ]) {
      expect((await update(source, stored())).address).toEqual(source);
      expect(mapper.map(source, Book).address).toEqual(source);
    }
    expect((await update({ city: null }, stored())).address).toBeUndefined();
  });

  it('change nothing if a parent is no object, and do not look at one that gets no value', async () => {
    const broken = () => make(Book, { ...stored(), address: [] });
    const book = broken();
    await expect(update({ title: 'new', name: 'Bo', city: 'Rome' }, book)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      path: 'city',
    });
    expect(book).toStrictEqual(broken());
    expect((await update({ title: 'new' }, book)).title).toBe('new');
  });

  it("copy a parent that is frozen or the source's, with what is inside it", async () => {
    const frozen = Object.freeze(stored().writer);
    const shared = stored().writer;
    for (const [writer, extra] of [
      [frozen, {}],
      [shared, { other: shared }],
    ] as const) {
      const book = await update({ ...extra, name: 'Bo', tags: ['b'] }, make(Book, { writer }));
      expect(book.writer).toStrictEqual(make(Writer, { id: 1, name: 'Bo', tags: ['b'] }));
      expect(Object.isFrozen(book.writer)).toBe(writer === frozen);
      expect(writer).toStrictEqual(stored().writer);
    }
  });

  it('refuse a frozen parent whose constructor they would go past', async () => {
    class Fixed extends Address {
      constructor() {
        super();
        Object.freeze(this);
      }
    }
    await expect(
      update({ city: 'Rome' }, make(Book, { address: new Fixed() })),
    ).rejects.toMatchObject({ code: 'READ_ONLY_FIELD' });
  });

  it('store a parent that a getter handed out as a copy', async () => {
    class Guarded extends Book {
      #address = new Address();
      constructor() {
        super();
        Object.defineProperty(this, 'address', {
          get: () => make(Address, this.#address),
          set: (it) => (this.#address = it),
        });
      }
    }
    expect((await update({ city: 'Rome' }, new Guarded())).address).toEqual({
      city: 'Rome',
      zip: 'default',
    });
  });

  it("keep a relation for a null key with nulls: 'skip'", async () => {
    expect(await update({ id: null, name: null }, stored(), { nulls: 'skip' })).toStrictEqual(
      stored(),
    );
  });
});

describe('a path never writes into the source', () => {
  class Place {
    city = 'Oslo';
    toJSON() {
      return { city: this.city };
    }
  }
  class From {
    @JMapType(() => Place) place = new Place();
    town = 'Rome';
  }
  class To {
    @JMapType(() => Place) place: Place;
    constructor(place?: Place) {
      this.place = place!;
    }
  }

  it.each<[string, (mapping: any) => unknown]>([
    ['the same name', () => {}],
    ['a constructor', (it) => it.constructorArgs('place')],
    ['a factory', (it) => it.construct((from) => new To(from.place)).ignoreSource('place')],
  ])('where %s passes its object on', async (_, rule) => {
    const mapper = mapperWith((api) => rule(api.mapping(From, To).field('place.city', 'town')));
    const source = new From();
    const results = [
      mapper.map(source, To),
      await mapper.mapAsync(source, To),
      mapper.mapInto(source, new To(source.place)),
    ];
    expect(results.map((it) => it.place)).toStrictEqual(
      Array(3).fill(make(Place, { city: 'Rome' })),
    );
    expect(source).toStrictEqual(new From());
  });

  it('where the destination holds its object already', () => {
    class Mover {
      @JMapType(() => Address) address = new Address();
      town = 'Rome';
    }
    const source = new Mover();
    const mapper = mapperWith((api) =>
      api.mapping(Mover, Book).require('none').field('address.city', 'town'),
    );
    expect(mapper.mapInto(source, make(Book, { address: source.address })).address.city).toBe(
      'Rome',
    );
    expect(source).toStrictEqual(new Mover());
  });
});

describe('a path with a when, into an object that is also mapped whole', () => {
  class AddressInput {
    city = 'Rome';
    zip = 'claimed';
  }
  class Input {
    @JMapType(() => AddressInput) address = new AddressInput();
    override = 'other';
  }
  const allowed = { when: (_: unknown, isAllowed: boolean) => isAllowed };
  const books = (from: any) => (api) =>
    api.mapping(Input, Book).require('none').field('address.zip', from, allowed);

  it('decides that field alone, if it reads what the whole would', () => {
    const mapper = mapperWith(books('address.zip'));
    const results = [true, false].flatMap((context) => [
      mapper.map(new Input(), Book, { context }),
      mapper.mapInto(
        make(Input, { address: { ...new AddressInput() } }),
        make(Book, { address: new Address() }),
        { context },
      ),
    ]);
    expect(results.map(({ address }) => `${address.city} ${address.zip}`)).toEqual([
      'Rome claimed',
      'Rome claimed',
      'Rome default',
      'Rome default',
    ]);
  });

  it('only overrides it, if it reads another field', () => {
    expect(mapperWith(books('override')).map(new Input(), Book).address.zip).toBe('claimed');
  });

  it('decides it too where a function gives the whole', () => {
    const mapper = mapperWith((api) =>
      books('address.zip')(api).field('address', (it) => it.address),
    );
    const zipFor = (context) => mapper.map(new Input(), Book, { context }).address.zip;
    expect([true, false].map(zipFor)).toEqual(['claimed', 'default']);
  });

  it.each([
    ['a rule', 'postcode', (mapping) => mapping.field('zip', 'postcode')],
    ['a naming', 'ZIP', (mapping) => mapping.naming({ source: 'snake_case' })],
  ])('decides it too where the nested mapping renames it by %s', (_, name, rename) => {
    class Renamed {
      constructor() {
        this[name] = 'claimed';
      }
    }
    const mapper = mapperWith((api) => [
      rename(api.mapping(Renamed, Address).require('none')),
      books(`address.${name}`)(api.types(Input, { address: Renamed })),
    ]);
    const input = make(Input, { address: new Renamed() });
    const zipFor = (context) => mapper.map(input, Book, { context }).address.zip;
    expect([true, false].map(zipFor)).toEqual(['claimed', 'default']);
  });

  it.each([
    ['a function reads that field', books((it) => it.address.zip.trim())],
    [
      'the whole is built',
      (api) => [
        books('address.zip')(api),
        api.mapping(AddressInput, Address).build((it) => make(Address, it)),
      ],
    ],
  ])('is a warning where %s', (_, profile) => {
    expect(warningsOf(profile)).toEqual([expect.stringMatching(/^BYPASSED_GUARD .*address\.zip/)]);
  });

  it('leaves a placeholder that the function for the whole has set', () => {
    const mapper = mapperWith(
      (api) =>
        books('address.zip')(api).field('address', (it) => ({ ...it.address, zip: 'hidden' })),
      { strict: true },
    );
    const zipFor = (context) => mapper.map(new Input(), Book, { context }).address.zip;
    expect([true, false].map(zipFor)).toEqual(['claimed', 'hidden']);
  });

  it('is no warning where the nested mapping hides that field', () => {
    const profile = (api) => [
      books((it) => it.address.zip.trim())(api),
      api.mapping(AddressInput, Address).require('none').ignore('zip'),
    ];
    expect(warningsOf(profile)).toEqual([]);
  });

  it('can be an override with no warning, by a function that may return nothing', () => {
    const override = (_, context) => (context ? 'other' : undefined);
    const mapper = mapperWith(
      (api) => api.mapping(Input, Book).require('none').field('address.zip', override),
      { strict: true },
    );
    const zipFor = (context) => mapper.map(new Input(), Book, { context }).address.zip;
    expect([true, false].map(zipFor)).toEqual(['other', 'claimed']);
  });

  it('is a warning where the whole is JSON', () => {
    expect(warningsOf((api) => books('address.zip')(api.types(Book, { address: Object })))).toEqual(
      [expect.stringMatching(/^BYPASSED_GUARD .*address\.zip/)],
    );
  });
});
