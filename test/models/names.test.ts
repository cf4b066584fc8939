import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { make, mapperWith, problemsOf, warningsOf } from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

class Country {
  isoCode: string;
}
class Address {
  city: string;
  @JMapType(() => Country) country: Country;
}
class User {
  id: number;
  firstName: string;
  cents: number;
  @JMapType(() => Address) homeAddress: Address;
}
const user = () =>
  make(User, {
    id: 1,
    firstName: 'Ada',
    cents: 150,
    homeAddress: make(Address, { city: 'Oslo', country: make(Country, { isoCode: 'NO' }) }),
  });

describe('naming', () => {
  it.each([
    ['snake_case', ['first_name', 'home_address', 'iso_code']],
    ['PascalCase', ['FirstName', 'HomeAddress', 'IsoCode']],
    ['kebab-case', ['first-name', 'home-address', 'iso-code']],
  ] as const)('reads %s from a plain object, at every depth', (source, [name, address, code]) => {
    const mapper = mapperWith((api) => api.mapping(Object, User).naming({ source }));
    const row = {
      [name]: 'Ada',
      [address]: { [source === 'PascalCase' ? 'Country' : 'country']: { [code]: 'NO' } },
    };
    expect(mapper.map(row, User)).toEqual({
      firstName: 'Ada',
      homeAddress: { country: { isoCode: 'NO' } },
    });
  });

  it('writes another convention, with flattening, in every kind of call', async () => {
    class Row {
      first_name: string;
      home_address_country_iso_code: string;
    }
    const { results, explained } = await everyWay(User, Row, user, (api) =>
      api.mapping(User, Row).naming({ destination: 'snake_case' }),
    );
    expect(results).toStrictEqual(
      allEqual(results, make(Row, { first_name: 'Ada', home_address_country_iso_code: 'NO' })),
    );
    expect(explained).toMatch(/homeAddress\.country\.isoCode +flattening/);
  });

  it.each(['address_line1', 'address_line_1'])('finds %s in a plain object', (name) => {
    class Dto {
      addressLine1: string;
    }
    expect(
      mapperWith((api) => api.mapping(Object, Dto).naming({ source: 'snake_case' })).map(
        { [name]: 'a' },
        Dto,
      ).addressLine1,
    ).toBe('a');
  });

  it('matches digits and acronyms between classes', () => {
    class Row {
      address_line_1 = 'a';
      user_id = 2;
      _id = 3;
    }
    class Dto {
      addressLine1: string;
      userID: number;
      _id: number;
    }
    expect(
      mapperWith((api) => api.mapping(Row, Dto).naming({ source: 'snake_case' })).map(
        new Row(),
        Dto,
      ),
    ).toEqual({ addressLine1: 'a', userID: 2, _id: 3 });
  });
});

describe('flattening', () => {
  class Flat {
    homeAddressCity: string;
  }

  it('comes after the same name, and is null-safe', () => {
    class Both extends User {
      homeAddressCity = 'own';
    }
    const mapper = mapperWith((api) => [api.mapping(User, Flat), api.mapping(Both, Flat)]);
    expect(
      [user(), make(Both, user()), make(User, { homeAddress: null })].map(
        (it) => mapper.map(it, Flat).homeAddressCity,
      ),
    ).toEqual(['Oslo', 'own', null]);
  });

  it('does not go through an ignored source field', () => {
    expect(problemsOf((api) => api.mapping(User, Flat).ignoreSource('homeAddress'))).toEqual([
      expect.stringContaining('Nothing fills Flat.homeAddressCity'),
    ]);
  });
});

describe('include', () => {
  class Full {
    name: string;
    town: string;
    note: string;
  }
  class Short {
    name: string;
    note: string;
  }
  const full = (api) =>
    api
      .mapping(User, Full)
      .field('name', 'firstName')
      .field('town', 'homeAddress.city')
      .ignore('note')
      .after((_, dto) => (dto.town += '!'));

  it('takes the rules for the fields that exist here, in every kind of call', async () => {
    const { results, explained } = await everyWay(User, Short, user, (api) => [
      api.mapping(User, Short).include(User, Full),
      full(api),
    ]);
    expect(results).toStrictEqual(allEqual(results, make(Short, { name: 'Ada' })));
    expect(explained).toMatch(/name +firstName/);
  });

  it("yields to the mapping's own rules, and takes hooks only for a subclass", () => {
    class Fuller extends Full {}
    const mapper = mapperWith((api) => [
      full(api),
      api
        .mapping(User, Fuller)
        .include(User, Full)
        .field('note', () => 'own')
        .ignore('name'),
    ]);
    expect(mapper.map(user(), Fuller)).toEqual({ town: 'Oslo!', note: 'own' });
  });

  it('does not fall back to the same name where an included function cannot run', () => {
    class Masked {
      firstName: string;
    }
    class Guest {
      firstName: string;
    }
    const profile = (api) => [
      api.mapping(User, Masked).field('firstName', () => '***', { needs: ['id'] }),
      api.mapping(Guest, Masked).include(User, Masked),
    ];
    expect(problemsOf(profile)).toEqual([
      expect.stringContaining('Guest to Masked: Nothing fills Masked.firstName'),
    ]);
  });

  it('refuses a mapping that is not declared, and a circle', () => {
    expect(problemsOf((api) => full(api).include(User, Short))).toEqual([
      expect.stringContaining('MAPPING_NOT_FOUND'),
    ]);
    expect(
      problemsOf((api) => [
        full(api).include(User, Short),
        api.mapping(User, Short).include(User, Full),
      ])[0],
    ).toContain('inherits from itself');
  });
});

describe('reverse', () => {
  it('inverts renames, paths, flattening and naming, in every kind of call', async () => {
    class Row {
      id: number;
      given: string;
      cents: number;
      town: string;
      home_address_country_iso_code: string;
    }
    const row = () =>
      make(Row, {
        id: 1,
        given: 'Ada',
        cents: 150,
        town: 'Oslo',
        home_address_country_iso_code: 'NO',
      });
    const profile = (api) =>
      api
        .mapping(User, Row)
        .naming({ destination: 'snake_case' })
        .field('given', 'firstName')
        .field('town', 'homeAddress.city')
        .reverse();
    const { results } = await everyWay(Row, User, row, profile);
    expect(results).toStrictEqual(allEqual(results, user()));
  });

  it('does not invert a field that has a condition', () => {
    class Dto {
      cents: number;
    }
    expect(
      problemsOf((api) =>
        api
          .mapping(User, Dto)
          .field('cents', 'cents', { when: () => false })
          .reverse()
          .require('source'),
      ),
    ).toEqual([expect.stringContaining('Dto.cents goes nowhere')]);
  });

  it('leaves what a function made for require to report, even under the same name', () => {
    class Dto {
      id: number;
      firstName: string;
      cents: number;
    }
    const forward = (api) =>
      api
        .mapping(User, Dto)
        .field('cents', 'cents', { convert: (it) => it / 100 })
        .field('firstName', () => 'x')
        .ignoreSource('homeAddress');
    expect(problemsOf((api) => forward(api).reverse())).toEqual([
      expect.stringContaining('User.firstName'),
      expect.stringContaining('User.cents'),
    ]);
    const mapper = mapperWith((api) =>
      forward(api)
        .reverse()
        .field('cents', 'cents', { convert: (it) => it * 100 })
        .ignore('firstName'),
    );
    expect(mapper.map(mapper.map(user(), Dto), User)).toEqual({ id: 1, cents: 150 });
  });
});

describe('ignore and ignoreSource', () => {
  class Account {
    name: string;
    isAdmin = false;
  }
  class Dto {
    name: string;
    admin: boolean;
  }
  class Form extends Dto {}
  const sent = { name: 'a', admin: true };

  it('hold in reverse for a name that would flatten through the ignored field', () => {
    class Flat {
      id = 1;
      homeAddressCity = 'sent';
    }
    const mapper = mapperWith((api) =>
      api.mapping(User, Flat).ignoreSource('homeAddress').require('none').reverse().require('none'),
    );
    expect(mapper.map(new Flat(), User)).toEqual({ id: 1 });
  });

  it.each<[string, (api: any) => unknown]>([
    [
      'reverse',
      (api) => api.mapping(Account, Dto).field('admin', 'isAdmin').reverse().ignoreSource('admin'),
    ],
    [
      'include',
      (api) => [
        api.mapping(Form, Account).field('isAdmin', 'admin'),
        api.mapping(Dto, Account).include(Form, Account).ignoreSource('admin'),
      ],
    ],
    [
      'an included function',
      (api) => [
        api.mapping(Form, Account).field('isAdmin', (it) => it.admin, { needs: ['admin'] }),
        api.mapping(Dto, Account).include(Form, Account).ignoreSource('admin'),
      ],
    ],
    [
      'an earlier include',
      (api) => [
        api.mapping(Form, Account).field('isAdmin', 'admin'),
        api.mapping(Object, Account).ignore('isAdmin'),
        api.mapping(Dto, Account).include(Form, Account).include(Object, Account),
      ],
    ],
  ])('beat a rule from %s', (_, profile) => {
    expect(mapperWith(profile).map(make(Dto, sent), Account)).toEqual({
      name: 'a',
      isAdmin: false,
    });
  });
});

it('lets no ignore that only accounts for a field cancel an included rule', () => {
  class Named {
    name: string;
  }
  class Blank extends Named {}
  class Full extends Named {}
  const mapper = mapperWith((api) => [
    api.mapping(User, Named).field('name', 'firstName'),
    api.mapping(User, Blank).ignore('name'),
    api.mapping(User, Full).include(User, Named).include(User, Blank),
  ]);
  expect(mapper.map(user(), Full).name).toBe('Ada');
});

it('warns where reverse meets a converter with no way back', () => {
  class Stamp {
    @JMapType(() => Date) at: Date;
  }
  class StampDto {
    @JMapType(() => Number) at: number;
  }
  const stamps = (api) =>
    api
      .converter(Date, Number, (it) => +it / 1000)
      .mapping(Stamp, StampDto)
      .reverse();
  expect(warningsOf(stamps)).toEqual([expect.stringMatching(/^ONE_WAY_MAPPING Stamp.at/)]);
  expect(
    warningsOf((api) => stamps(api.converter(Number, Date, (it) => new Date(it * 1000)))),
  ).toEqual([]);
});

describe('reverse, with nested mappings', () => {
  class Line {
    line_id: number;
    cents: number;
  }
  class Order {
    @JMapType(() => [Line]) lines: Line[];
  }
  class LineDto {
    lineId: number;
    cents: number;
  }
  class OrderDto {
    @JMapType(() => [LineDto]) lines: LineDto[];
  }
  const orders = (api) => api.mapping(Order, OrderDto).field('lines', 'lines', { key: 'lineId' });

  it.each<[string, (api: any) => unknown]>([
    ['naming', (api) => orders(api).naming({ source: 'snake_case' }).reverse()],
    [
      'a rename',
      (api) => [
        api.mapping(Line, LineDto).field('lineId', 'line_id').reverse(),
        orders(api).reverse(),
      ],
    ],
  ])('respells a key after %s', (_, profile) => {
    const line = make(Line, { line_id: 1, cents: 1 });
    mapperWith(profile).mapInto(
      make(OrderDto, { lines: [{ lineId: 1, cents: 2 }] }),
      make(Order, { lines: [line] }),
    );
    expect(line.cents).toBe(2);
  });

  it('warns of one that has rules and no way back', () => {
    const profile = (api) => [
      api
        .mapping(Line, LineDto)
        .naming({ source: 'snake_case' })
        .field('cents', (it) => it.cents / 100),
      orders(api).naming({ source: 'snake_case' }).reverse(),
    ];
    expect(warningsOf(profile)).toEqual([
      expect.stringMatching(/^ONE_WAY_MAPPING .*Line to LineDto/),
    ]);
    expect(
      warningsOf((api) => [profile(api), api.mapping(LineDto, Line).field('line_id', 'lineId')]),
    ).toEqual([]);
  });
});
