import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it, vi } from 'vitest';
import { failureOf, make, mapperWith } from '../support/mapping.js';

class Address {
  city: string | null;
  street: string;
}
class User {
  name: string | null;
  age: number;
  @JMapType(() => Address) address: Address | null;
}
class View {
  text: string | null = 'initial';
}
const viewOf = (rule: (mapping: any) => unknown) => {
  const mapper = mapperWith((api) => rule(api.mapping(User, View)));
  return (fields: object, context?: unknown) =>
    mapper.map(make(User, fields), View, { context }).text;
};

describe('field()', () => {
  it('writes null and falsy values, and never undefined', () => {
    const text = viewOf((it) => it.field('text', 'name'));
    expect([null, '', 0, false, undefined].map((name) => text({ name }))).toEqual([
      null,
      '',
      0,
      false,
      'initial',
    ]);
  });

  it('reads a path: null on the way gives null, and undefined is absent', () => {
    const text = viewOf((it) => it.field('text', 'address.city'));
    expect([{ city: 'Oslo' }, null, undefined].map((address) => text({ address }))).toEqual([
      'Oslo',
      null,
      'initial',
    ]);
  });

  it.each(['Oslo', 5, [[{ city: 'Oslo' }]]])(
    'refuses a path through %o, which has no such field',
    (address) => {
      expect(
        failureOf(() => viewOf((it) => it.field('text', 'address.city'))({ address })),
      ).toMatchObject({ code: 'INVALID_VALUE', path: 'address.city' });
    },
  );

  it('calls a function with the source and the context', () => {
    expect(
      viewOf((it) => it.field('text', (user, prefix) => prefix + user.name))(
        { name: 'Ada' },
        'Dr ',
      ),
    ).toBe('Dr Ada');
  });

  it('calls convert for values only', () => {
    const convert = vi.fn((name, suffix) => name + suffix);
    const text = viewOf((it) => it.field('text', 'name', { convert }));
    expect(['Ada', null, undefined].map((name) => text({ name }, '!'))).toEqual([
      'Ada!',
      null,
      'initial',
    ]);
    expect(convert).toHaveBeenCalledOnce();
  });

  it('leaves the field out, default and all, unless when() holds', () => {
    const text = viewOf((it) =>
      it.field('text', 'name', { when: (user, limit) => user.age >= limit, default: 'none' }),
    );
    expect([
      text({ name: 'Ada', age: 36 }, 18),
      text({ name: 'Bo', age: 9 }, 18),
      text({ age: 9 }, 18),
    ]).toEqual(['Ada', 'initial', 'initial']);
  });

  it('uses the default for null and absent, and not for falsy values', () => {
    const text = viewOf((it) => it.field('text', 'name', { default: 'none' }));
    expect([null, undefined, ''].map((name) => text({ name }))).toEqual(['none', 'none', '']);
  });

  it('gives each result its own copy of a default', () => {
    class Tags {
      tags: string[];
    }
    const mapper = mapperWith((api) =>
      api.mapping<Tags, Tags>(Object, Tags).field('tags', 'tags', { default: [] }),
    );
    expect(mapper.map({}, Tags).tags).not.toBe(mapper.map({}, Tags).tags);
  });

  it("maps a function's object on, so that it cannot leak", () => {
    class CityDto {
      city: string;
    }
    class Card {
      @JMapType(() => CityDto) home: CityDto;
    }
    const mapper = mapperWith((api) =>
      api.mapping(User, Card).field('home', (user) => user.address ?? undefined),
    );
    const card = mapper.map(
      make(User, { address: make(Address, { city: 'Oslo', street: 'Secret' }) }),
      Card,
    );
    expect(card.home).toStrictEqual(make(CityDto, { city: 'Oslo' }));
  });

  it("wraps a function's error with the field and the cause", () => {
    const cause = new TypeError('hunter2');
    const error = failureOf(() =>
      viewOf((it) =>
        it.field('text', () => {
          throw cause;
        }),
      )({}),
    );
    expect(error).toMatchObject({ code: 'FUNCTION_FAILED', path: 'text', cause });
    expect(error.message).not.toContain('hunter2');
    expect(error.stack).toContain('UserToView');
  });
});

describe('writing through a path', () => {
  class Form {
    city: string | null;
  }

  it('makes parents only for a non-null value', () => {
    const mapper = mapperWith((api) =>
      api.mapping(Form, User).require('source').field('address.city', 'city'),
    );
    const addresses = ['Oslo', null, undefined].map(
      (city) => mapper.map(make(Form, { city }), User).address,
    );
    expect(addresses).toStrictEqual([make(Address, { city: 'Oslo' }), undefined, undefined]);
  });

  it('never changes the source, even where the parent has its class', () => {
    class Move extends Form {
      @JMapType(() => Address) address: Address;
    }
    const mapper = mapperWith((api) =>
      api.mapping(Move, User).require('source').field('address.city', 'city'),
    );
    const move = make(Move, {
      city: 'Rome',
      address: Object.freeze(make(Address, { city: 'Oslo', street: 'Main' })),
    });
    expect(mapper.map(move, User).address).toEqual({ city: 'Rome', street: 'Main' });
    // A frozen source could not show a write.
    move.address = make(Address, move.address);
    expect([mapper.map(move, User).address?.city, move.address.city]).toEqual(['Rome', 'Oslo']);
  });

  it('cannot reach a prototype through JSON', () => {
    class Settings {
      @JMapType(() => Object) data: any;
    }
    const mapper = mapperWith((api) =>
      api.mapping(Form, Settings).field('data.constructor.prototype.city', 'city'),
    );
    expect(JSON.stringify(mapper.map(make(Form, { city: 'x' }), Settings))).toBe(
      '{"data":{"constructor":{"prototype":{"city":"x"}}}}',
    );
    expect(({} as any).city).toBeUndefined();
  });
});

describe('reading the source', () => {
  it('touches its class and declared fields only, by ordinary access', () => {
    class Name {
      name: string;
    }
    const read: unknown[] = [];
    const source = new Proxy(make(User, { name: 'Ada', age: 3 }), {
      get: (target, key) => (read.push(key), target[key]),
    });
    const mapper = mapperWith((api) => api.mapping(User, Name));
    expect(mapper.mapperFor(User, Name)(source).name).toBe('Ada');
    expect(read).toEqual(['constructor', 'name']);
    expect([
      mapper.map(source, Name),
      ...mapper.mapArray([source], Name),
      mapper.mapInto(source, new Name()),
    ]).toEqual(Array(3).fill({ name: 'Ada' }));
    expect(read).not.toContain('age');
  });

  it('leaves ignored fields out on both sides', () => {
    class Copy {
      name: string;
      age: number;
    }
    const mapper = mapperWith((api) =>
      api.mapping(User, Copy).ignore('age').ignoreSource('name').require('none'),
    );
    expect(mapper.map(make(User, { name: 'Ada', age: 3 }), Copy)).toEqual({});
  });
});
