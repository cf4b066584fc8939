import { Controller, Get, Patch, Post } from '@nestjs/common';
import {
  JMapperModule,
  JMapType,
  MapBody,
  MapResponse,
  shapeOf,
  type TypeSpec,
  unionOf,
} from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { allEqual, everyWay } from '../models/calls.js';
import { startApp } from '../support/app.js';
import {
  converterTo,
  failureOf,
  make,
  mapperWith,
  problemsOf,
  typesOf,
} from '../support/mapping.js';

const Place = shapeOf({ city: String, floor: Number });
class Address {
  city = 'Oslo';
  floor = '2';
  gateCode = 'secret';
}

describe('shapeOf', () => {
  it.each([undefined, Address, shapeOf({ city: String, floor: String, gateCode: String }), Place])(
    'is a plain object with just its fields, from %o',
    (from) => {
      for (const value of [new Address(), { ...new Address() }])
        expect(converterTo(Place, from)(value)).toStrictEqual({ city: 'Oslo', floor: 2 });
    },
  );

  it('works in every kind of call, and shows in explain', async () => {
    class Site {
      @JMapType(() => Address) place = new Address();
    }
    class SiteDto {
      @JMapType(() => Place) place: object;
    }
    const { results, explained } = await everyWay(
      Site,
      SiteDto,
      () => new Site(),
      (api) => api.mapping(Site, SiteDto),
    );
    expect(results).toEqual(allEqual(results, { place: { city: 'Oslo', floor: 2 } }));
    expect(explained).toContain('{ city, floor }');
  });

  it('is updated in place, and written into by a path', () => {
    class Site {
      @JMapType(() => Place) place: any;
    }
    const mapper = mapperWith((api) => api.mapping(Object, Site).field('place.floor', 'floor'));
    const site = mapper.map({ floor: '1' }, Site);
    const { place } = site;
    expect(mapper.mapInto({ place: { city: 'Rome' } }, site).place).toBe(place);
    expect(place).toStrictEqual({ floor: 1, city: 'Rome' });
  });

  it('is checked and flattened at start-up as a class is', () => {
    class From {
      @JMapType(() => Place) place = { city: 'Oslo' };
    }
    class Flat {
      placeCity: string;
    }
    class Wide {
      @JMapType(() => shapeOf({ city: String, zip: String })) place: object;
    }
    expect(mapperWith((api) => api.mapping(From, Flat)).map(new From(), Flat).placeCity).toBe(
      'Oslo',
    );
    expect(
      problemsOf((api) => [
        api.mapping(From, Flat).field('placeCity', 'place.ctiy' as any),
        api.mapping(From, Wide),
      ]),
    ).toEqual([
      expect.stringContaining("Did you mean 'city'?"),
      expect.stringContaining('Nothing fills { city, zip }.zip'),
    ]);
  });

  it("as a source takes the mapping from Object, with that one's guards", () => {
    const convert = converterTo(Address, Place, (api) =>
      api.mapping(Object, Address).ignore('city'),
    );
    expect(convert({ city: 'Rome', floor: 3 })).toStrictEqual(make(Address, { floor: 3 }));
  });

  it('may hold itself, and then finds cycles', () => {
    const Tree: TypeSpec = shapeOf({ id: Number, children: () => [Tree] });
    const loop: any = { id: '1', children: [{ id: '2', other: 1 }] };
    expect(converterTo(Tree)(loop)).toStrictEqual({ id: 1, children: [{ id: 2 }] });
    loop.children.push(loop);
    expect(failureOf(() => converterTo(Tree)(loop)).code).toBe('CYCLE');
  });
});

describe('unionOf', () => {
  it.each<[TypeSpec, unknown[], unknown[], unknown]>([
    [unionOf('draft', 'live'), ['live', null, ''], ['live', null, undefined], 'gone'],
    [unionOf(1, 2), [2, '1'], [2, 1], 3],
    [unionOf(String, Number), ['7', 7, true, ''], ['7', 7, 'true', ''], {}],
    [unionOf(Number, 'auto'), ['auto', 7, '7'], ['auto', 7, 7], 'other'],
    [
      unionOf(Boolean, Date),
      [false, new Date(0), '1970-01-01'],
      [false, new Date(0), new Date(0)],
      NaN,
    ],
    [unionOf(String, [String]), ['a', [1]], ['a', ['1']], [{}]],
    [unionOf([Number], [String]), [[1], ['1']], [[1], ['1']], 'a'],
    [unionOf(String, Place), ['Oslo', { city: 'Oslo', more: 1 }], ['Oslo', { city: 'Oslo' }], [1]],
  ])('keeps what fits %j, converts what can, and refuses the rest', (type, sent, expected, bad) => {
    expect(sent.map(converterTo(type))).toStrictEqual(expected);
    expect(failureOf(() => converterTo(type)(bad)).code).toBe('INVALID_VALUE');
  });

  it('as a source goes by the value', () => {
    expect(['7', 7].map(converterTo(Number, unionOf(String, Number)))).toEqual([7, 7]);
    expect(
      problemsOf((api) =>
        api
          .types(Address, { city: unionOf('a', 'b') })
          .types(Home, { pet: unionOf('a', 'c') })
          .mapping(Address, Home)
          .field('pet', 'city'),
      ),
    ).toEqual([expect.stringContaining('UNMAPPED_ENUM_MEMBER')]);
  });

  class Cat {
    name = 'Tom';
    lives = 9;
    chip = 'secret';
  }
  class Dog {
    name = 'Rex';
    tricks = 2;
    chip = 'secret';
  }
  class CatDto {
    name: string;
    lives: number;
  }
  class DogDto {
    name: string;
    tricks: number;
  }
  class Home {
    pet: any;
  }
  const Pet = unionOf(CatDto, DogDto);
  const pets = (api) => [api.mapping(Cat, CatDto), api.mapping(Dog, DogDto).ignore('name')];
  const [cat, dog] = [make(CatDto, { name: 'Tom', lives: 9 }), make(DogDto, { tricks: 2 })];

  it.each([undefined, [unionOf(Cat, Dog)]] as any[])(
    'gives each object the class that it has a mapping to, from %j',
    (from) => {
      class Kitten extends Cat {}
      const all = [new Cat(), new Dog(), new Kitten(), { ...new Dog() }, cat, null];
      expect(converterTo([Pet], from, pets)(all)).toStrictEqual([cat, dog, cat, dog, cat, null]);
    },
  );

  it('refuses an object that could be either, and at start-up a class that maps to both', () => {
    expect(failureOf(() => converterTo(Pet, undefined, pets)({ name: 'a' })).message).toContain(
      'CatDto | DogDto',
    );
    expect(() =>
      converterTo(Pet, Cat, (api) => [pets(api), api.mapping(Cat, DogDto).ignore('tricks')]),
    ).toThrow('Cat has a mapping to CatDto and DogDto');
  });

  it.each(['mapInto', 'mapIntoAsync'] as const)(
    'in %s updates the member that is there, and replaces another',
    async (method) => {
      const mapper = mapperWith((api) => [
        pets(api),
        api.types(Home, { pet: Pet }).mapping(Object, Home),
      ]);
      const home = make(Home, { pet: make(CatDto, cat) });
      const { pet } = home;
      expect((await mapper[method]({ pet: { name: 'Tim' } }, home)).pet).toBe(pet);
      expect((await mapper[method]({ pet: new Dog() }, home)).pet).toStrictEqual(dog);
      expect(pet).toEqual({ name: 'Tim', lives: 9 });
    },
  );

  it('is awaited, and shows in explain', async () => {
    const types = (api) => api.types(Home, { pet: [Pet] });
    const mapper = mapperWith((api) => [pets(api), types(api).mapping(Object, Home)]);
    expect((await mapper.mapAsync({ pet: [Promise.resolve(new Dog())] }, Home)).pet).toStrictEqual([
      dog,
    ]);
    expect(typesOf(Home, types)).toEqual({ pet: '(CatDto | DogDto)[]' });
  });
});

it('lets only the fields of shapes and of tagged members in and out of routes', async () => {
  const Payment = unionOf(
    shapeOf({ kind: unionOf('card'), last4: String }),
    shapeOf({ kind: unionOf('bank'), iban: String }),
  );
  class Input {
    @JMapType(() => Place) place: object;
    @JMapType(() => Payment) payment: object;
  }
  class Order extends Input {}
  @Controller()
  class Routes {
    @Post() add(@MapBody(Input, Order) order: Order) {
      return order;
    }
    @Patch() edit(@MapBody(Input, Order, { partial: true }) changes: object) {
      return changes;
    }
    @Get() @MapResponse(Input) find() {
      return make(Order, {
        place: new Address(),
        payment: { kind: 'card', last4: '1', token: 'secret' },
      });
    }
  }
  const profile = (api) => [api.mapping(Input, Order), api.mapping(Order, Input)];
  const app = await startApp({
    imports: [JMapperModule.forRoot({ profiles: [profile], strict: true })],
    controllers: [Routes],
  });
  const sent = {
    place: { floor: '2', more: 1 },
    payment: { kind: 'bank', iban: 'NO1', last4: '1' },
  };
  for (const method of ['POST', 'PATCH']) {
    expect((await app.call(method, '/', sent)).body).toEqual({
      place: { floor: 2 },
      payment: { kind: 'bank', iban: 'NO1' },
    });
    for (const payment of [{ kind: 'cash' }, {}, 'text'])
      expect((await app.call(method, '/', { payment })).status).toBe(400);
  }
  expect((await app.call('GET', '/')).body).toEqual({
    place: { city: 'Oslo', floor: 2 },
    payment: { kind: 'card', last4: '1' },
  });
  await app.close();
});

describe('a plain object for a union', () => {
  class CardInput {
    @JMapType(() => unionOf('card')) kind: string;
  }
  class Card {
    @JMapType(() => unionOf('card')) kind: string;
    isVerified = false;
  }
  class Bank {
    @JMapType(() => unionOf('bank')) kind: string;
    iban: string;
  }
  const Payment = unionOf(Card, Bank);

  it.each([CardInput, unionOf(CardInput, Bank)])(
    'offers only the fields of its declared class (%#)',
    (from) => {
      const convert = converterTo(Payment, from, (api) =>
        api.mapping(CardInput, Card).require('source'),
      );
      expect(convert({ kind: 'card', isVerified: true })).toEqual({
        kind: 'card',
        isVerified: false,
      });
    },
  );

  it('offers only the fields of its declared shape', () => {
    const convert = converterTo(Payment, shapeOf({ kind: String, iban: String }));
    expect(failureOf(() => convert({ kind: 'x' })).path).toBe('value');
    expect(() => convert({ kind: 'card', isVerified: true })).toThrow(
      'Nothing fills Card.isVerified',
    );
  });

  it('needs the tag of a new member', () => {
    expect(failureOf(() => converterTo(Payment)({ iban: '1' })).path).toBe('value.kind');
  });
});
