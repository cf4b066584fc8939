import { JMap, JMapper, JMapperAPI, JMapType, recordOf } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, make, mapperWith, problemsOf } from '../support/mapping.js';

class User {
  id = 1;
  email = 'ada@example.com';
  cents = 250;
}
class Minor extends User {}
class UserDto {
  id: number;
  email: string;
  price: number;
}
const users = (api) =>
  api
    .mapping(User, UserDto)
    .field('email', 'email', { when: () => false })
    .field('price', (it) => it.cents / 100);
const minors = (api) => api.mapping(Minor, UserDto).ignore('id', 'email', 'price');
const shown = make(UserDto, { id: 1, price: 2.5 });

/** Maps one value through a field with this rule. */
function through(to: any, rule: (mapping: any) => unknown, more: (api) => unknown) {
  class From {
    value: any;
  }
  class To {
    value: any;
  }
  const mapper = mapperWith((api) => [
    more(api),
    rule(api.types(To, { value: to }).mapping(From, To)),
  ]);
  return (value: unknown) => mapper.map(make(From, { value }), To).value;
}
const byFunction = (mapping) => mapping.field('value', (it) => it.value);
const byConvert = (mapping) => mapping.field('value', 'value', { convert: (it) => it });

describe('an instance', () => {
  it("takes its own class's mapping, whatever class the call names", async () => {
    const api = new JMapperAPI();
    users(api);
    minors(api);
    const mapper = mapperWith((it) => [users(it), minors(it)]);
    const from = { from: User };
    expect([
      mapper.map(new Minor(), UserDto, from),
      await mapper.mapAsync(new Minor(), UserDto, from),
      mapper.mapArray([new User(), new Minor()], UserDto, from)[1],
      mapper.mapperFor(User, UserDto)(new Minor()),
      mapper.mapInto(new Minor(), new UserDto(), from),
      new JMapper(UserDto, User, api).getDestination(new Minor()),
    ]).toStrictEqual(Array(6).fill(new UserDto()));
  });

  it('of an unrelated class keeps its own mapping in a field, and against from if that hides a field', () => {
    class Guest {
      id = 2;
      email = 'guest@example.com';
    }
    const both = (api) => [
      api.mapping(User, UserDto).ignore('price'),
      api.mapping(Guest, UserDto).ignore('email', 'price'),
    ];
    expect(converterTo(UserDto, User, both)(new Guest())).toEqual({ id: 2 });
    expect(mapperWith(both).map(new Guest(), UserDto, { from: User })).toEqual({ id: 2 });
  });

  it("takes a subclass's decorators in a field of the base class", () => {
    class Renamed extends User {
      @JMap('id') other = 9;
    }
    class IdDto {
      id: number;
    }
    expect(converterTo([IdDto], [User])([new User(), new Renamed()])).toEqual([
      { id: 1 },
      { id: 9 },
    ]);
  });

  it('with no mapping has the guards of the one from Object in a field of unknown type', () => {
    expect(
      converterTo(UserDto, undefined, (api) => api.mapping(Object, UserDto).ignore('email'))(
        new User(),
      ),
    ).toEqual({ id: 1 });
  });

  it('with no mapping takes the one from Object at the top, unless it is no record', () => {
    const mapper = mapperWith((api) =>
      api.mapping(Object, UserDto).field('price', 'cents').ignore('email'),
    );
    expect(mapper.map(new User(), UserDto)).toEqual({ id: 1, price: 250 });
    expect(mapper.mapInto(new User(), new UserDto())).toEqual({ id: 1, price: 250 });
    for (const value of [new Date(), [new User()], new Map(), Buffer.from('a')])
      expect(failureOf(() => mapper.map(value, UserDto)).code).toBe('MAPPING_NOT_FOUND');
  });

  it('of the destination is not mapped again, though it extends the source', () => {
    class Halved extends User {}
    const halve = (api) => api.mapping(User, Halved).field('cents', (it) => it.cents / 2);
    const once = mapperWith(halve).map(new User(), Halved);
    expect([
      mapperWith(halve).map(once, Halved).cents,
      mapperWith(halve).map(once, Halved, { from: User }).cents,
      converterTo(Halved, User, halve)(once).cents,
      converterTo(Halved, undefined, halve)(once).cents,
    ]).toEqual([125, 125, 125, 125]);
  });

  it('of the destination keeps its subtype and is not converted again when it is copied', () => {
    class Pay {
      @JMapType(() => String) note = '<';
    }
    class Card extends Pay {
      last4 = '1';
    }
    const mapper = mapperWith((api) => {
      api.converter(String, String, (it) => `${it}!`);
      api.mapping(Object, Pay).subtype(Object, Card, { kind: 'card' });
    });
    expect(mapper.map(new Card(), Pay)).toStrictEqual(new Card());
  });
});

describe('a nested plain object', () => {
  it('takes the only mapping into its class, in a field, a list and a record', () => {
    const row = { ...new User() };
    expect([
      converterTo(UserDto, undefined, users)(row),
      converterTo([UserDto], undefined, users)([row])[0],
      converterTo(recordOf(UserDto), undefined, users)({ row }).row,
      converterTo(UserDto, Object, users)(row),
    ]).toStrictEqual(Array(4).fill(shown));
  });

  it("is copied if it has the destination's names, and mapped if it has the source's too", () => {
    const convert = converterTo(UserDto, undefined, users);
    expect(convert({ id: 1, price: 7 })).toEqual({ id: 1, price: 7 });
    expect(convert({ ...new User(), price: 7 })).toStrictEqual(shown);
  });

  it("of a declared class takes that class's mapping, whatever names it has", () => {
    expect(
      converterTo(UserDto, User, (api) => users(api).field('id', 'id', { convert: () => 0 }))({
        id: 1,
        cents: 0,
        price: 7,
      }),
    ).toEqual({ id: 0, price: 0 });
  });

  it('has only the guards where both classes have the same names', () => {
    class Twin {
      id: number;
      email: string;
      cents: number;
    }
    const convert = converterTo(Twin, undefined, (api) =>
      api
        .mapping(User, Twin)
        .ignore('id')
        .field('email', 'email', { when: () => false })
        .field('cents', () => 0),
    );
    expect(convert({ ...new User() })).toStrictEqual(make(Twin, { cents: 250 }));
  });

  it('keeps its guards when it has been given a field of the destination', () => {
    class Counted extends User {
      posts: number;
    }
    const convert = converterTo(Counted, undefined, (api) =>
      api
        .mapping(User, Counted)
        .ignore('posts')
        .field('email', 'email', { when: () => false }),
    );
    expect(convert({ ...new User(), email: 'secret', posts: 3 })).toEqual({
      ...new User(),
      posts: 3,
    });
  });

  it("keeps its guards in the destination's shape, but for a when that needs the source", () => {
    const mapped = { id: 1, email: 'a', price: 7 };
    const after = (rule) =>
      converterTo(UserDto, undefined, (api) =>
        rule(api.mapping(User, UserDto).field('price', 'cents')),
      )(mapped);
    expect(after((it) => it.ignore('id').field('email', 'email', { when: () => false }))).toEqual({
      price: 7,
    });
    expect(
      after((it) => it.field('email', 'email', { when: (user) => user.cents.toFixed() === '1' })),
    ).toEqual(mapped);
  });

  it('is told of, also with strict, if it is mapped though its names cannot tell', () => {
    class Cheaper {
      cents: number;
    }
    class Holder {
      @JMapType(() => Cheaper) value: Cheaper;
    }
    const warnings: string[] = [];
    const mapper = mapperWith(
      (api) => [
        api.mapping(User, Cheaper).field('cents', (it) => it.cents / 2),
        api.mapping(Object, Holder),
      ],
      { strict: true, onWarning: ({ code }) => warnings.push(code) },
    );
    expect([mapper.map({ value: { ...new User() } }, Holder).value, warnings.length]).toEqual([
      { cents: 125 },
      0,
    ]);
    expect([mapper.map({ value: { cents: 8 } }, Holder).value, warnings]).toEqual([
      { cents: 4 },
      ['UNKNOWN_SOURCE_TYPE'],
    ]);
  });

  it('of a class with no mapping has the guards of the one from Object', () => {
    const convert = converterTo(UserDto, User, (api) => [
      api.types(User, { price: Number } as any),
      api.mapping(Object, UserDto).ignore('email'),
    ]);
    expect(convert({ ...new User() })).toEqual({ id: 1 });
  });

  it('is copied by name where several mappings lead to its class', () => {
    const convert = converterTo(UserDto, undefined, (api) => [users(api), minors(api)]);
    expect(convert({ id: 1, email: 'a' })).toEqual({ id: 1, email: 'a' });
  });
});

describe('what a function or a conversion returns', () => {
  class Price {
    amount: number;
    cost: number;
  }
  class PriceDto {
    amount: number;
  }
  const halve = (source) => (api) =>
    api.mapping(source, PriceDto).field('amount', (it) => it.amount / 2);

  it.each([
    ['a function', byFunction],
    ['convert', byConvert],
  ])('from %s is mapped if it is an entity, and not if it is plain', (_, rule) => {
    const convert = through([PriceDto], rule, halve(Price));
    expect(convert([make(Price, { amount: 8 }), { amount: 8 }, { amount: 8, cost: 1 }])).toEqual([
      { amount: 4 },
      { amount: 8 },
      { amount: 8 },
    ]);
  });

  it('takes the mapping from Object after a function, and not after a conversion', () => {
    expect(through(PriceDto, byFunction, halve(Object))({ amount: 8 })).toEqual({ amount: 4 });
    expect(through(PriceDto, byConvert, halve(Object))({ amount: 8 })).toEqual({ amount: 8 });
  });

  it('takes the mapping from Object after a conversion if it has names that only that reads', () => {
    const convert = through(PriceDto, byConvert, (api) =>
      api.mapping(Object, PriceDto).field('amount', 'raw'),
    );
    expect([convert({ raw: 1 }), convert({ amount: 2 })]).toEqual([{ amount: 1 }, { amount: 2 }]);
  });

  it('takes the mapping from Object after a conversion if it has any name that the destination lacks', () => {
    expect(through(PriceDto, byConvert, halve(Object))({ amount: 8, cost: 1 })).toEqual({
      amount: 4,
    });
  });

  it("keeps the guards if it may be picked from the source's own rows", () => {
    class Post {
      @JMapType(() => [PriceDto]) prices = [{ amount: 1 }, { amount: 2 }];
    }
    class Shown extends PriceDto {}
    class PostDto {
      @JMapType(() => [Shown]) prices: Shown[];
    }
    const mapper = mapperWith((api) => [
      api.mapping(PriceDto, Shown).field('amount', 'amount', { when: () => false }),
      api.mapping(Post, PostDto).field('prices', (it) => it.prices.slice(1)),
    ]);
    expect(mapper.map(new Post(), PostDto).prices).toStrictEqual([new Shown()]);
  });

  it('keeps the guards if it is a row of the source', () => {
    expect(through(UserDto, byFunction, users)({ ...new User() })).toEqual({ id: 1 });
  });

  it('is not converted again, at any depth', () => {
    class Label {
      @JMapType(() => String) text: string;
    }
    const shout = (api) => api.converter(String, String, (it) => `${it}!`);
    expect([
      through(String, byConvert, shout)('a'),
      through([String], byConvert, shout)(['a']),
      through(Label, byConvert, shout)({ text: 'a' }),
      converterTo([String], [Number], (api) =>
        shout(api).converter([Number], [String], (all) => all.map(String)),
      )([1]),
      through(String, byFunction, shout)('a'),
    ]).toEqual(['a', ['a'], { text: 'a' }, ['1'], 'a!']);
  });
});

describe('a converter', () => {
  class Money {
    cents = 5;
  }
  class Tip extends Money {}
  const both = (api) =>
    api.converter(Money, String, () => 'money').converter(Tip, String, () => 'tip');

  it.each([undefined, Money, String, Number])(
    "goes by the value's own class in a field of type %o",
    (from) => {
      const convert = converterTo(String, from, both);
      expect([convert(new Money()), convert(new Tip())]).toEqual(['money', 'tip']);
    },
  );

  it('leaves a value of the declared type to the table', () => {
    expect(converterTo(String, Number, both)(7)).toBe('7');
  });

  it.each([undefined, Array])('from a list goes by the items in a field of type %o', (from) => {
    const convert = converterTo([String], from, (api) =>
      api.converter([Number], [String], (all) => all.map((it) => `#${it}`)),
    );
    expect([convert([1, 2]), convert(['a'])]).toEqual([['#1', '#2'], ['a']]);
  });
});

describe('a path rule', () => {
  class Writer {
    id: number;
    name: string;
  }
  class Book {
    @JMapType(() => Writer) writer: Writer;
  }

  it.each([Number, undefined])(
    'replaces the same name from a field of type %o that it takes a part from',
    (type) => {
      class Input {
        writer = 7;
      }
      const mapper = mapperWith((api) =>
        (type ? api.types(Input, { writer: type }) : api)
          .mapping(Input, Book)
          .field('writer.id', 'writer'),
      );
      expect(mapper.map(new Input(), Book).writer).toStrictEqual(make(Writer, { id: 7 }));
    },
  );

  it('does not excuse an explicit rule that cannot convert', () => {
    class Input {
      @JMapType(() => Number) writer = 7;
    }
    expect(
      problemsOf((api) =>
        api.mapping(Input, Book).field('writer', 'writer').field('writer.id', 'writer'),
      ),
    ).toEqual([expect.stringContaining('INCOMPATIBLE_TYPES')]);
  });
});

describe('strict', () => {
  it('takes a row whose names only a function knows, and no unknown option', () => {
    const mapper = mapperWith(
      (api) => api.mapping(Object, UserDto).field('price', (it) => Number(it.cents)),
      { strict: true },
    );
    expect(mapper.map({ cents: 1 }, UserDto, { context: 1 })).toEqual({ price: 1 });
    expect(
      failureOf(() => mapper.mapInto({}, new UserDto(), { null: 'skip' } as any)).message,
    ).toContain("Did you mean 'nulls'?");
  });

  it.each([User, Object])(
    'refuses a plain object with none of the fields of the mapping from %o',
    async (source: any) => {
      const mapper = mapperWith((api) => api.mapping(source, UserDto).ignore('price'), {
        strict: true,
      });
      const [good, bad] = [{ id: 1 }, { user_id: 1 }];
      expect(mapper.mapArray([good, {}], UserDto)).toEqual([good, {}]);
      expect(mapper.map(good, UserDto)).toEqual(good);
      expect(failureOf(() => mapper.map(bad, UserDto)).message).toContain(
        "none of the mapping's fields",
      );
      expect(failureOf(() => mapper.mapArray([good, bad], UserDto)).path).toBe('[1]');
      expect(failureOf(() => mapper.mapperFor(source, UserDto)(bad)).code).toBe('INVALID_VALUE');
      await expect(mapper.mapAsync(bad, UserDto)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    },
  );
});
