import { createMapper, JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { configurationErrorOf, make, mapperWith, problemsOf } from '../support/mapping.js';

class Address {
  city: string;
}
class User {
  email: string;
  password: string;
  @JMapType(() => Address) address: Address;
}
class UserDto {
  emial: string;
  town: string;
}

describe('start-up', () => {
  it('lists every problem in one error, each with its class, field and fix', () => {
    class Empty {}
    const error = configurationErrorOf(() =>
      mapperWith((api) => {
        api.mapping(User, UserDto).field('town', 'address.ctiy' as any);
        api.mapping(User, Empty);
        api.mapping(User, Empty);
      }),
    );
    expect(error.diagnostics.map((it) => it.code)).toEqual([
      'DUPLICATE_MAPPING',
      'UNKNOWN_FIELD',
      'UNMAPPED_FIELD',
      'NO_FIELDS',
    ]);
    expect(error.message).toContain('has 4 problems');
    expect(error.message).toContain(
      "User to UserDto: Address has no field 'ctiy'. Did you mean 'city'?",
    );
    expect(error.message).toContain(
      "Nothing fills UserDto.emial. Did you mean 'email'? Add field('emial', ...) or ignore('emial').",
    );
    expect(error.message).toMatch(/Empty has no fields.*api\.types/);
  });

  it.each([
    ['destination', ['To.extra']],
    ['source', ['From.spare']],
    ['both', ['To.extra', 'From.spare']],
  ] as const)("with require('%s') reports %o", (side, fields) => {
    class From {
      id: number;
      spare: string;
    }
    class To {
      id: number;
      extra: string;
    }
    expect(problemsOf((api) => api.mapping(From, To).require(side))).toEqual(
      fields.map((field) => expect.stringContaining(field)),
    );
  });

  it('counts paths, needs and ignoreSource as use of a source field', () => {
    const mapper = mapperWith((api) =>
      api
        .mapping(User, UserDto)
        .require('both')
        .field('emial', (user) => user.email, { needs: ['email'] })
        .field('town', 'address.city')
        .ignoreSource('password'),
    );
    expect(mapper.map(make(User, { email: 'a' }), UserDto).emial).toBe('a');
  });

  it.each<[string, (mapping: any) => unknown]>([
    ['UNKNOWN_FIELD', (it) => it.field('nope', 'email')],
    ['UNKNOWN_FIELD', (it) => it.ignore('nope')],
    ['UNKNOWN_FIELD', (it) => it.ignoreSource('nope')],
    ['UNKNOWN_FIELD', (it) => it.field('emial', () => '', { needs: ['nope'] })],
    ['UNTYPED_FIELD', (it) => it.field('emial.inner', 'email')],
    ['DUPLICATE_RULE', (it) => it.field('emial', 'email').field('emial', 'password')],
    ['DUPLICATE_RULE', (it) => it.field('emial', 'email').ignore('emial')],
    ['INVALID_CONFIGURATION', (it) => it.field('__proto__', 'email')],
    ['INVALID_CONFIGURATION', (it) => it.field('emial', 'email.__proto__')],
    ['INVALID_CONFIGURATION', (it) => it.field('emial', 'email', { defualt: 1 })],
    ['INVALID_CONFIGURATION', (it) => it.field('emial', undefined)],
    ['INVALID_CONFIGURATION', (it) => it.require('all')],
  ])('reports %s (case %#)', (code, rule) => {
    const problems = problemsOf((api) =>
      rule(api.mapping(User, UserDto).require('none').field('town', 'email')),
    );
    expect(problems).toEqual([expect.stringMatching(new RegExp(`^${code} User to UserDto`))]);
  });

  it('refuses a mapping that would move nothing', () => {
    expect(problemsOf((api) => api.mapping(Address, UserDto).require('none'))).toEqual([
      expect.stringContaining('ABSENT_RELATIONSHIP'),
    ]);
  });

  it('names a circular import as the likely cause of an undefined class or type', () => {
    class Broken {
      @JMapType(() => undefined as any) address: unknown;
    }
    expect(problemsOf((api) => api.mapping(undefined as any, User))[0]).toContain(
      'circular import',
    );
    expect(problemsOf((api) => api.mapping(User, Broken))[0]).toMatch(
      /Broken\.address.*circular import/,
    );
  });

  it('checks its own options', () => {
    class Profile {
      configure() {}
    }
    const { message } = configurationErrorOf(() =>
      createMapper({ profile: [], maxDepth: 0, profiles: [Profile, async () => {}, 5] } as any),
    );
    for (const part of [
      "Did you mean 'profiles'?",
      'maxDepth',
      'pass an instance',
      'returned a promise',
      'configure(api)',
    ]) {
      expect(message).toContain(part);
    }
  });

  it('keeps failing for a pair that is first planned on a call', () => {
    class Holder {
      @JMapType(() => UserDto) user: UserDto;
    }
    const mapper = mapperWith((api) => api.mapping(Object, Holder));
    for (let call = 0; call < 2; call++) {
      expect(configurationErrorOf(() => mapper.map({ user: new User() }, Holder)).code).toBe(
        'UNMAPPED_FIELD',
      );
    }
  });
});
