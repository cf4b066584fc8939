import { createMapper, JMapperAPI, JMapperError, JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { failureOf, make, mapperWith } from '../support/mapping.js';

class User {
  id: number;
  name: string;
  passwordHash: string;
}
class Admin extends User {}
class Robot {
  id: number;
  name: string;
}
class UserDto {
  @JMapType(() => Number) id: number;
  name: string;
}
const ada = make(User, { id: 1, name: 'Ada', passwordHash: 'h' });
const adaDto = make(UserDto, { id: 1, name: 'Ada' });
const mapper = mapperWith((api) => api.mapping(User, UserDto));

describe('map', () => {
  it('makes an instance, and hands null and undefined back', () => {
    expect(mapper.map(ada, UserDto)).toStrictEqual(adaDto);
    expect([mapper.map(null, UserDto), mapper.map(undefined, UserDto)]).toEqual([null, undefined]);
  });

  it("takes the nearest ancestor's mapping", () => {
    class Root extends Admin {}
    const both = mapperWith((api) => {
      api.mapping(User, UserDto);
      api.mapping(Admin, UserDto).field('name', () => 'admin');
    });
    expect([ada, new Admin(), new Root()].map((it) => both.map(it, UserDto).name)).toEqual([
      'Ada',
      'admin',
      'admin',
    ]);
  });

  it('maps a plain object from Object, else by the only mapping, else asks for from', () => {
    const two = (api: JMapperAPI) => {
      api.mapping(User, UserDto);
      api.mapping(Robot, UserDto).field('name', () => 'robot');
    };
    expect(mapper.map({ ...ada }, UserDto)).toStrictEqual(adaDto);
    expect(failureOf(() => mapperWith(two).map({}, UserDto)).message).toMatch(
      /User, Robot.*from: User/,
    );
    expect(mapperWith(two).map({}, UserDto, { from: Robot }).name).toBe('robot');
    const withObject = createMapper({
      profiles: [two, (api) => api.mapping(Object, UserDto).field('name', () => 'row')],
    });
    expect(withObject.map(Object.create(null), UserDto).name).toBe('row');
  });

  it("is not misled by a client's constructor key", () => {
    expect(mapper.map({ ...ada, constructor: { name: 'Robot' } }, UserDto)).toStrictEqual(adaDto);
  });

  it('copies an instance of the destination by name', () => {
    const copy = mapper.map(make(UserDto, ada), UserDto);
    expect(copy).toStrictEqual(adaDto);
  });

  it('refuses anything else, and says what to do', () => {
    const error = failureOf(() => mapper.map(new Robot(), UserDto));
    expect(error).toBeInstanceOf(JMapperError);
    expect(error.code).toBe('MAPPING_NOT_FOUND');
    expect(error.message).toContain('api.mapping(Robot, UserDto)');
    expect(failureOf(() => mapper.map([ada], UserDto)).message).toContain('mapArray');
    expect(failureOf(() => mapper.map('Ada', UserDto)).code).toBe('INVALID_VALUE');
    expect(failureOf(() => mapper.map(ada, undefined as any)).code).toBe('INVALID_ARGUMENT');
  });

  it('keys mappings by class, not by name, and shares nothing between mappers', () => {
    const Twin = (() =>
      class User {
        id = 2;
        name = 'twin';
      })();
    expect(failureOf(() => mapper.map(new Twin(), UserDto)).code).toBe('MAPPING_NOT_FOUND');
    expect(failureOf(() => createMapper().map(ada, UserDto)).code).toBe('MAPPING_NOT_FOUND');
  });
});

describe('mapArray', () => {
  it('takes any iterable, and judges each item by itself', () => {
    const both = mapperWith((api) => {
      api.mapping(User, UserDto);
      api.mapping(Robot, UserDto).field('name', () => 'robot');
    });
    const items = new Set([undefined, null, ada, new Robot()]);
    expect(both.mapArray(items, UserDto)).toStrictEqual([
      undefined,
      null,
      adaDto,
      make(UserDto, { name: 'robot' }),
    ]);
    expect(both.mapArray([{ id: 1 }, new Robot()], UserDto, { from: User })).toEqual([
      { id: 1 },
      {},
    ]);
    expect(both.mapArray([], UserDto)).toEqual([]);
  });

  it('names the item that fails', () => {
    expect(failureOf(() => mapper.mapArray([ada, make(User, { id: 'x' })], UserDto)).path).toBe(
      '[1].id',
    );
    expect(failureOf(() => mapper.mapArray([null, new Robot()], UserDto))).toMatchObject({
      code: 'MAPPING_NOT_FOUND',
      path: '[1]',
    });
    expect(failureOf(() => mapper.mapArray(ada as any, UserDto)).code).toBe('INVALID_VALUE');
  });
});

describe('mapperFor', () => {
  it('does not take the index of Array.prototype.map for a context', () => {
    const withContext = mapperWith((api) =>
      api.mapping(User, UserDto).field('name', (_, context) => String(context)),
    );
    expect([ada, ada].map(withContext.mapperFor(User, UserDto)).map((it) => it.name)).toEqual([
      'undefined',
      'undefined',
    ]);
  });
});

describe('profiles', () => {
  it('are API objects, functions or instances, in any order', () => {
    class Team {
      @JMapType(() => User) lead: User;
    }
    class TeamDto {
      lead: UserDto;
    }
    const api = new JMapperAPI();
    api.mapping(Team, TeamDto);
    const profiles = [
      api,
      (it: JMapperAPI) => it.types(TeamDto, { lead: UserDto }),
      { configure: (it: JMapperAPI) => void it.mapping(User, UserDto).field('name', () => 'own') },
    ];
    for (const order of [profiles, profiles.toReversed()]) {
      expect(
        createMapper({ profiles: order }).map(make(Team, { lead: ada }), TeamDto).lead.name,
      ).toBe('own');
    }
  });
});

describe('explain', () => {
  it('says where each field comes from, and shows the code', () => {
    class Card {
      id: number;
      label: string;
      note: string;
    }
    const explanation = mapperWith((api) =>
      api.mapping(User, Card).field('label', 'name', { default: '?' }).ignore('note'),
    ).explain(User, Card);
    expect(explanation.fields).toEqual([
      { destination: 'id', source: 'id', rule: 'same name', type: 'unknown', steps: [] },
      {
        destination: 'label',
        source: 'name',
        rule: 'profile',
        type: 'unknown',
        steps: ['default'],
      },
      { destination: 'note', rule: 'not mapped', steps: [] },
    ]);
    expect(String(explanation).split('\n')).toEqual([
      'User to Card',
      'field  from  rule        type     steps',
      'id     id    same name   unknown',
      'label  name  profile     unknown  default',
      'note   -     not mapped',
    ]);
    expect(explanation.code).toContain('function UserToCard(');
    expect(explanation.warnings).toEqual([]);
  });

  it('warns of a source field that a getter cannot take', () => {
    class Frozen {
      id: number;
      get name() {
        return 'fixed';
      }
    }
    expect(mapperWith((api) => api.mapping(User, Frozen)).explain(User, Frozen).warnings).toEqual([
      expect.stringContaining('Frozen.name has no setter'),
    ]);
  });
});
