import { Controller, Get } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { JMapType, MapResponse, NotMapped } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { failureOf, make, mapperWith, problemsOf, warningsOf } from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

class SignUp {
  @JMapType(() => String) email = 'A@Example.com';
  @JMapType(() => String) password = 'plain';
}
class Account {
  constructor(
    public email: string,
    public password: string,
  ) {}
  static create(email: string, password: string) {
    return new Account(email.toLowerCase(), `hash of ${password.length}`);
  }
}
const accountOf = (it: SignUp) => Account.create(it.email, it.password);
const CREATED = { email: 'a@example.com', password: 'hash of 5' };

describe('build', () => {
  it('makes the whole destination, and nothing is written afterwards', async () => {
    const { results } = await everyWay(
      SignUp,
      Account,
      () => new SignUp(),
      (api) => api.mapping(SignUp, Account).build(accountOf),
      {
        immutable: () => new Account('old', 'old'),
        strict: true,
      },
    );
    expect(results).toEqual(allEqual(results, CREATED));
  });

  it('gets the context, and may be async', async () => {
    const mapper = mapperWith((api) =>
      api.mapping(SignUp, Account).build(async (it, salt: string) => new Account(it.email, salt)),
    );
    expect((await mapper.mapAsync(new SignUp(), Account, { context: 'salt' })).password).toBe(
      'salt',
    );
    expect(failureOf(() => mapper.map(new SignUp(), Account)).code).toBe('ASYNC_VALUE');
  });

  it("counts its needs for require('source')", () => {
    expect(
      problemsOf((api) =>
        api
          .mapping(SignUp, Account)
          .require('source')
          .build(accountOf, { needs: ['email'] }),
      ),
    ).toEqual([expect.stringMatching(/^UNMAPPED_FIELD .*password/)]);
  });

  it("lets only the DTO's visible fields out of a route, at any depth", async () => {
    class Owner {
      @JMapType(() => String) email: string;
    }
    class View {
      @Exclude() note: string;
      @JMapType(() => Owner) owner: Owner;
    }
    for (const wrap of [(it) => it, (it) => Object.assign(new View(), it)]) {
      @Controller()
      class Views {
        @Get() @MapResponse(View) get() {
          return [new SignUp()];
        }
      }
      const profile = (api) =>
        api.mapping(SignUp, View).build(async (it) => wrap({ ...it, note: 'hidden', owner: it }));
      expect((await (await serve(Views, { profile })).call('GET', '/')).body).toEqual([
        { owner: { email: 'A@Example.com' } },
      ]);
    }
  });

  it('is not passed by a subtype, an include or reverse(), which would copy by name', () => {
    class Masked {
      password: string;
    }
    class MaskedMore extends Masked {}
    class Staff extends SignUp {}
    const built = (api) => api.mapping(SignUp, Masked).build(() => make(Masked, { password: '*' }));
    for (const more of [
      (api) => built(api).subtype(Staff, MaskedMore),
      (api) => [built(api), api.mapping(Staff, MaskedMore).include(SignUp, Masked)],
      (api) => built(api).reverse(),
    ])
      expect(problemsOf(more)).toContainEqual(expect.stringMatching(/^UNMAPPED_FIELD .*password/));
  });

  it('refuses a field rule beside it, which could never run', () => {
    expect(
      problemsOf((api) => api.mapping(SignUp, Account).build(accountOf).field('email', 'email')),
    ).toEqual([expect.stringContaining('build')]);
  });
});

describe('construct', () => {
  const declare = (api) => api.mapping(SignUp, Account).construct(accountOf);

  it('warns where a field that its factory reads is then overwritten by name', () => {
    expect(warningsOf(declare)).toEqual([
      expect.stringMatching(/^OVERWRITTEN_FIELD Account.email, Account.password/),
    ]);
  });

  it('does not warn of what is ignored, ruled or unread', () => {
    expect(warningsOf((api) => declare(api).ignore('password').field('email', 'email'))).toEqual(
      [],
    );
    expect(
      warningsOf((api) => api.mapping(SignUp, Account).construct(() => new Account('', ''))),
    ).toEqual([]);
  });
});

it('puts what an update sends through the constructor, and has no warning for unread fields', async () => {
  class Login {
    readonly password: string;
    constructor({ password }: { password: string }) {
      if (password.length < 3) throw new Error('Too short');
      this.password = `hash of ${password.length}`;
    }
  }
  const mapper = mapperWith((api) => api.mapping(SignUp, Login).constructorProps('password'), {
    strict: true,
  });
  const login = new Login({ password: 'old' });
  expect(mapper.mapInto(new SignUp(), login).password).toBe('hash of 5');
  await expect(mapper.mapIntoAsync(make(SignUp, { password: 'x' }), login)).rejects.toMatchObject({
    code: 'FUNCTION_FAILED',
  });
  expect(login.password).toBe('hash of 5');
});

describe('An entity with private props', () => {
  class User {
    readonly #props: { name: string; age: number };
    constructor(props: { name: string; age: number }) {
      this.#props = { ...props, name: props.name.trim() };
    }
    get name() {
      return this.#props.name;
    }
    @JMapType(() => Number) get age() {
      return this.#props.age;
    }
    getProps() {
      return { ...this.#props, hash: 'secret' };
    }
  }
  class Input {
    name = ' Ada ';
    age = '36';
    isAdmin = true;
  }

  it('takes converted fields as one object, by constructorProps', async () => {
    const { results } = await everyWay(
      Input,
      User,
      () => new Input(),
      (api) => api.mapping(Input, User).constructorProps('name', 'age'),
      {
        immutable: () => new User({ name: 'old', age: 1 }),
      },
    );
    const props = Object.fromEntries(
      Object.entries(results).map(([way, it]) => [way, (it as User).getProps()]),
    );
    expect(props).toEqual(allEqual(results, { name: 'Ada', age: 36, hash: 'secret' }));
  });

  it('gives them by flatten, which calls its function once and lets only declared fields out', async () => {
    class Bare {
      #calls = 0;
      getProps() {
        return { name: 'Ada', age: 36 + this.#calls++, hash: 'secret' };
      }
    }
    class UserDto {
      name: string;
      @JMapType(() => String) age: string;
    }
    const { results } = await everyWay(
      Bare,
      UserDto,
      () => new Bare(),
      (api) => api.mapping(Bare, UserDto).flatten((it) => it.getProps()),
    );
    expect(results).toEqual(allEqual(results, { name: 'Ada', age: '36' }));
  });
});

describe('flatten', () => {
  class Person {
    id = 1;
    name = 'Ada';
  }
  class Place {
    id = 2;
    city = 'Oslo';
  }
  class Sources {
    @JMapType(() => Person) person: Person | null = new Person();
    @JMapType(() => Place) place = new Place();
  }
  class Card {
    name: string;
    city: string;
  }
  class Keyed extends Card {
    id: number;
  }
  const both = (api, Dto) => api.mapping(Sources, Dto).flatten('person').flatten('place');

  it('maps several sources into one DTO, and gives null past a null', async () => {
    const { results } = await everyWay(
      Sources,
      Card,
      () => new Sources(),
      (api) => both(api, Card),
    );
    expect(results).toEqual(allEqual(results, { name: 'Ada', city: 'Oslo' }));
    expect(mapperWith((api) => both(api, Card)).map(make(Sources, { person: null }), Card)).toEqual(
      { name: null, city: 'Oslo' },
    );
  });

  it('refuses a name that two offer, at start-up or else in the call, unless a rule chooses', () => {
    expect(problemsOf((api) => both(api, Keyed))).toEqual([
      expect.stringMatching(/^DUPLICATE_RULE .*'person.id' and 'place.id'/),
    ]);
    const open = mapperWith((api) =>
      api
        .mapping(Sources, Keyed)
        .flatten((it) => it.person)
        .flatten((it) => it.place),
    );
    expect(failureOf(() => open.map(new Sources(), Keyed))).toMatchObject({
      code: 'DUPLICATE_RULE',
      path: 'id',
    });
    expect(
      mapperWith((api) => both(api, Keyed).field('id', 'place.id')).map(new Sources(), Keyed).id,
    ).toBe(2);
  });

  it("keeps to @NotMapped in a function's object, and to ignoreSource over an include", () => {
    class Secretive {
      @NotMapped() name = 'Ada';
      city = 'Oslo';
    }
    class Short extends Card {}
    const mapper = mapperWith((api) => [
      api.mapping(Place, Card).flatten(() => new Secretive()),
      both(api, Card),
      api.mapping(Sources, Short).include(Sources, Card).ignoreSource('person').require('none'),
    ]);
    expect([mapper.map(new Place(), Card), mapper.map(new Sources(), Short)]).toEqual([
      { city: 'Oslo' },
      { city: 'Oslo' },
    ]);
  });

  it('still reports a field that no known object offers', () => {
    expect(problemsOf((api) => api.mapping(Sources, Card).flatten('person'))).toEqual([
      expect.stringMatching(/^UNMAPPED_FIELD .*city/),
    ]);
  });
});

it("gives enumMapping's otherwise to all members that are left", () => {
  enum State {
    Open,
    Held,
    Void,
    Lost,
  }
  enum Status {
    Open = 'open',
    Cancelled = 'cancelled',
    Other = 'other',
  }
  class Row {
    @JMapType(() => [State]) all = [State.Open, State.Held, State.Void, State.Lost];
  }
  class Dto {
    @JMapType(() => [Status]) all: Status[];
  }
  const mapper = mapperWith((api) =>
    api
      .enumMapping(State, Status, { Void: Status.Cancelled }, { otherwise: Status.Other })
      .mapping(Row, Dto),
  );
  expect(mapper.map(new Row(), Dto).all).toEqual(['open', 'other', 'cancelled', 'other']);
  expect(failureOf(() => mapper.map(make(Row, { all: [9] }), Dto)).code).toBe('INVALID_VALUE');
});

it("takes the mapper's naming for each mapping that has none of its own", () => {
  class Dto {
    firstName: string;
  }
  class Other extends Dto {}
  const mapper = mapperWith(
    (api) => [
      api.mapping(Object, Dto),
      api.mapping(Object, Other).naming({ source: 'PascalCase' }),
    ],
    {
      naming: { source: 'snake_case' },
    },
  );
  expect(mapper.map({ firstName: 'own' }, Dto).firstName).toBe('own');
  const row = { first_name: 'snake', FirstName: 'Pascal' };
  expect([mapper.map(row, Dto).firstName, mapper.map(row, Other).firstName]).toEqual([
    'snake',
    'Pascal',
  ]);
});
