import { Controller, Get, Logger, Post } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  BuildMethod,
  ConversionMethod,
  Converter,
  ConverterMethod,
  createMapper,
  FieldMappings,
  JGlobalMap,
  JMap,
  JMapAccessor,
  JMapConversion,
  JMapper,
  JMapperModule,
  JMapType,
  MapBody,
  MapInterceptor,
  Mapping,
  MappingField,
  MapPipe,
  MapQuery,
  MapResponse,
  NotMapped,
  Profile,
  RelationalJMapper,
} from 'nestjs-jmapper';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { bootFailure } from '../support/app.js';
import {
  configurationErrorOf,
  failureOf,
  mapperWith,
  problemsOf,
  warningsOf,
} from '../support/mapping.js';

class User {
  id = 1;
  email = 'ada@example.com';
}
class Guest extends class {
  id = 2;
  email = '';
} {}
class UserDto {
  id: number;
  email: string;
}
const guarded = (api) => api.mapping(User, UserDto).field('email', 'email', { when: () => false });
const bypassed = (api) => [guarded(api), api.mapping(Guest, UserDto)];
const warning = (code: string, text: string) =>
  expect.stringMatching(new RegExp(`^${code} .*${text}`));

async function warningsOfApp(controller: any, profile: (api) => unknown) {
  const warnings: string[] = [];
  const onWarning = (it) => warnings.push(`${it.code} ${it.message}`);
  const imports = [JMapperModule.forRoot({ profiles: [profile], onWarning })];
  expect(await bootFailure({ imports, controllers: [controller] })).toBe('The app booted');
  return warnings;
}

afterEach(() => void vi.restoreAllMocks());

describe('a warning', () => {
  it("goes to onWarning, else to Nest's logger, else to the process", async () => {
    const emitted = vi.spyOn(process, 'emitWarning').mockReturnValue();
    const logged = vi.spyOn(Logger.prototype, 'warn').mockReturnValue();
    const boot = async (options: object) =>
      (
        await Test.createTestingModule({
          imports: [JMapperModule.forRoot({ profiles: [bypassed], ...options })],
        }).compile()
      ).init();
    const onWarning = vi.fn();
    await boot({ onWarning });
    await boot({});
    createMapper({ profiles: [bypassed] });
    const message = expect.stringContaining('guards email');
    expect(onWarning.mock.calls).toEqual([[{ code: 'BYPASSED_GUARD', message }]]);
    expect(logged.mock.calls).toEqual([[message]]);
    expect(emitted.mock.calls).toEqual([
      [message, { type: 'JMapperWarning', code: 'BYPASSED_GUARD' }],
    ]);
  });

  it('is an error with strict, at start-up and on the call that reveals it', async () => {
    expect(problemsOf(bypassed, { strict: true })).toEqual([warning('BYPASSED_GUARD', 'email')]);
    expect(
      await bootFailure({
        imports: [JMapperModule.forRoot({ profiles: [bypassed], strict: true })],
      }),
    ).toContain('BYPASSED_GUARD');
    @JGlobalMap({ excluded: ['secrte'] })
    class Typo {
      id: number;
    }
    const mapper = createMapper({ strict: true });
    for (let call = 0; call < 2; call++)
      expect(configurationErrorOf(() => mapper.map(new User(), Typo)).code).toBe('UNUSED_RULE');
  });

  it('is told once for a cause that several pairs meet, also for a class that is only listed', () => {
    @JGlobalMap({ excluded: ['secrte'] })
    class Typo {
      id: number;
    }
    const expected = [warning('UNUSED_RULE', 'secrte')];
    expect(
      warningsOf((api) => [api.mapping(User, Typo), api.mapping(Guest, Typo)], { classes: [Typo] }),
    ).toEqual(expected);
    expect(warningsOf(() => {}, { classes: [Typo] })).toEqual(expected);
  });

  it('is told and explained by JMapper and RelationalJMapper', () => {
    @JGlobalMap({ excluded: ['secrte'], classes: [User] })
    class Typo {
      id: number;
    }
    const emitted = vi.spyOn(process, 'emitWarning').mockReturnValue();
    const [one, relational] = [new JMapper(Typo, User), new RelationalJMapper(Typo)];
    const text = expect.stringContaining('secrte');
    expect(emitted.mock.calls.map(([message]) => message)).toEqual([text, text]);
    for (const explained of [
      one.explain(),
      relational.explain(User, Typo),
      relational.explain(Typo, User),
    ])
      expect(explained).toMatchObject({
        warnings: [text],
        fields: expect.arrayContaining([expect.objectContaining({ source: 'id' })]),
      });
    expect(failureOf(() => relational.explain(User, Guest)).code).toBe('INVALID_ARGUMENT');
  });

  it('needs options of the right type', () => {
    expect(problemsOf(guarded, { strict: 'false', onWarning: 1 } as any)).toEqual([
      expect.stringContaining('strict'),
      expect.stringContaining('onWarning'),
    ]);
  });
});

describe('a guard that another mapping goes past', () => {
  class Detail extends UserDto {}

  it('is a warning for the DTO, a subclass of it and a nested copy', () => {
    class Post {
      @JMapType(() => Guest) author: Guest;
    }
    class PostDto {
      @JMapType(() => UserDto) author: UserDto;
    }
    for (const more of [
      (api) => api.mapping(Object, UserDto),
      (api) => api.mapping(User, Detail),
      (api) => api.mapping(Post, PostDto),
    ])
      expect(warningsOf((api) => [guarded(api), more(api)])).toEqual([
        warning('BYPASSED_GUARD', 'guards email'),
      ]);
  });

  it("is one warning for a pair, also for ignoreSource and for a subclass's guard", () => {
    class Minor extends User {}
    const details = (api) => api.mapping(User, Detail);
    for (const others of [
      (api) => [guarded(api), api.mapping(Guest, UserDto).include(User, UserDto)],
      (api) => api.mapping(User, UserDto).ignoreSource('email').require('none'),
      (api) => [api.mapping(User, UserDto), api.mapping(Minor, UserDto).ignore('email')],
    ])
      expect(warningsOf((api) => [others(api), details(api)])).toEqual([
        warning('BYPASSED_GUARD', 'guards email'),
      ]);
  });

  it('is none between the inputs of a domain class', () => {
    class Update extends Guest {}
    const inputs = (api) => [
      api.mapping(Object, User),
      api.mapping(Update, User).ignore('email').ignoreSource('email'),
    ];
    expect(warningsOf((api) => [inputs(api), api.mapping(User, UserDto)])).toEqual([]);
    expect(warningsOf((api) => inputs(api).map((it) => it.require('source')))).toEqual([]);
  });

  it('is none with include or a rule, for a subclass alone, or where ignore hides nothing', () => {
    class Minor extends User {}
    class Robot {
      id = 3;
    }
    for (const profile of [
      (api) => [guarded(api), api.mapping(User, Detail).include(User, UserDto)],
      (api) => [guarded(api), api.mapping(Guest, UserDto).field('email', 'email')],
      (api) => [api.mapping(User, UserDto), api.mapping(Minor, UserDto).ignore('email')],
      (api) => [api.mapping(User, UserDto), api.mapping(Robot, UserDto).ignore('email')],
    ])
      expect(warningsOf(profile)).toEqual([]);
  });
});

describe('a field of unknown type', () => {
  class Team {
    lead: unknown;
  }
  class TeamDto {
    @JMapType(() => UserDto) lead: UserDto;
  }
  const teams = (api) => api.mapping(Team, TeamDto);
  const unknown = (text: string) => [warning('UNKNOWN_SOURCE_TYPE', `TeamDto.lead.*${text}`)];

  it('is a warning where names cannot tell, or several mappings have a say', () => {
    expect(warningsOf((api) => [guarded(api), teams(api)])).toEqual(unknown('no function runs'));
    expect(
      warningsOf((api) => [
        guarded(api),
        api.mapping(Guest, UserDto).include(User, UserDto),
        teams(api),
      ]),
    ).toEqual(unknown('several mappings'));
  });

  it('is one warning for all fields of a class', () => {
    class PairDto extends TeamDto {
      @JMapType(() => UserDto) second: UserDto;
    }
    expect(warningsOf((api) => [guarded(api), api.mapping(Object, PairDto)])).toEqual([
      warning('UNKNOWN_SOURCE_TYPE', 'PairDto.lead, PairDto.second'),
    ]);
  });

  it('is warned of at start-up also below a class that has no mapping', () => {
    class ClubDto {
      @JMapType(() => [TeamDto]) teams: TeamDto[];
    }
    expect(warningsOf((api) => [guarded(api), api.mapping(Object, ClubDto)])).toEqual(unknown(''));
  });

  it('is no warning once it has a type, or where no rule is at stake', () => {
    expect(warningsOf((api) => [guarded(api), teams(api.types(Team, { lead: User }))])).toEqual([]);
    expect(warningsOf((api) => [guarded(api), teams(api).field('lead', () => new User())])).toEqual(
      [],
    );
    expect(
      warningsOf((api) => [api.mapping(User, UserDto), api.mapping(Guest, UserDto), teams(api)]),
    ).toEqual([]);
  });
});

describe('a route', () => {
  class Input {
    email: string;
  }
  const inputs = (api) => api.mapping(Input, User).require('source');
  const trimmed = { convert: (it: string) => it.trim() };

  it("warns of a mapping from Object into its DTO, until the DTO's own has a rule", async () => {
    @Controller()
    class Routes {
      @Post() add(@MapBody(Input, User) user: User) {
        return user;
      }
    }
    const unused = (api) => api.mapping(Object, Input).field('email', 'email', trimmed);
    expect(await warningsOfApp(Routes, (api) => [inputs(api), unused(api)])).toEqual([
      warning('UNUSED_MAPPING', 'Object to Input'),
    ]);
    expect(
      await warningsOfApp(Routes, (api) => [
        inputs(api).field('email', 'email', trimmed),
        unused(api),
      ]),
    ).toEqual([]);
  });

  it('warns of an unknown option, and once of a DTO that nothing maps to', async () => {
    @Controller()
    @MapResponse(UserDto)
    class Routes {
      @Post() add(@MapBody(Input, User, { parital: true } as any) user: User) {
        return user;
      }
      @Get() find() {}
    }
    expect(await warningsOfApp(Routes, inputs)).toEqual([
      warning('UNKNOWN_OPTION', "Did you mean 'partial'"),
      warning('UNCHECKED_ROUTE', 'UserDto'),
    ]);
  });
});

describe('a conversion that one pair does not use', () => {
  it('is no warning if another pair of its class does', () => {
    class Label {
      id: number;
      @JMapConversion({ from: 'code', to: 'id' }) static parse(code: string) {
        return Number(code);
      }
    }
    class Row {
      code = '1';
    }
    const users = (api) => api.mapping(User, Label);
    expect(warningsOf(users)).toEqual([warning('UNUSED_RULE', 'parse')]);
    expect(warningsOf((api) => [users(api), api.mapping(Row, Label).field('id', 'code')])).toEqual(
      [],
    );
  });
});

describe('one cause is one error', () => {
  class Bare {}

  it('for a class that shows no fields, on either side and in several pairs', () => {
    expect(
      problemsOf((api) => [
        api.mapping(Bare, UserDto).field('id', 'key' as never),
        api.mapping(Bare, User),
      ]),
    ).toEqual([expect.stringContaining('Bare shows no fields')]);
    expect(problemsOf((api) => api.mapping(User, Bare).require('both'))).toEqual([
      warning('NO_FIELDS', 'Bare has no fields'),
    ]);
  });

  it('for another spelling', () => {
    class Row {
      first_name = '';
      last_name = '';
    }
    class Name {
      firstName = '';
      lastName = '';
    }
    expect(problemsOf((api) => api.mapping(Row, Name))).toEqual([
      expect.stringMatching(/firstName.*lastName.*naming/),
    ]);
  });

  it('for a mapping that several routes lack', async () => {
    @Controller()
    @MapResponse(UserDto, { from: User })
    class Routes {
      @Get('a') a() {}
      @Get('b') b() {}
    }
    expect(
      await bootFailure({ imports: [JMapperModule.forRoot()], controllers: [Routes] }),
    ).toMatch(/1 problem:\n.*Routes\.a, Routes\.b: /);
  });
});

describe('a wrong call throws', () => {
  it.each(['map', 'mapArray', 'mapInto', 'mapAsync', 'mapArrayAsync', 'mapIntoAsync'])(
    'with a class for the options of %s',
    async (method) => {
      const source = method.includes('Array') ? [new User()] : new User();
      const call = async () =>
        mapperWith(guarded)[method](
          source,
          method.includes('Into') ? new UserDto() : User,
          UserDto,
        );
      await expect(call()).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining('the class UserDto'),
      });
    },
  );

  it.each<[string, (options: any) => unknown]>([
    ['MapResponse', (it) => MapResponse(User, it)],
    ['MapInterceptor', (it) => MapInterceptor(User, it)],
    ['MapBody', (it) => MapBody(User, User, it)],
    ['MapPipe', (it) => MapPipe(User, User, it)],
    ['JMap', JMap],
    ['Mapping', Mapping],
    ['JGlobalMap', JGlobalMap],
    ['createMapper', createMapper],
    ['field', (it) => mapperWith((api) => api.mapping(User, UserDto).field('id', 'id', it))],
  ])('with a class for the options of %s', (_, call) => {
    expect(configurationErrorOf(() => call(UserDto)).message).toContain(
      'the class UserDto in the place of its options',
    );
  });

  it("for AutoMapper's rules as arguments, a list of names, and a bare @MapResponse on a controller", () => {
    class Routes {
      @Get() find() {}
    }
    expect(problemsOf((api: any) => api.mapping(User, UserDto, () => {}).ignore(['id']))).toEqual([
      expect.stringContaining('two classes'),
      expect.stringContaining('takes names'),
    ]);
    expect(configurationErrorOf(() => MapResponse(Routes)).message).toContain('brackets');
  });

  const onMember = [
    JMap,
    JMapType,
    JMapAccessor,
    JMapConversion,
    MappingField,
    FieldMappings,
    NotMapped,
    ConverterMethod,
    ConversionMethod,
    BuildMethod,
    MapResponse,
  ];
  it.each<[string, any, unknown[]]>([
    ...onMember.map((it): any => [it.name, it, [User.prototype, 'id', undefined]]),
    ...[Converter, Profile, Mapping, JGlobalMap].map((it): any => [it.name, it, [User]]),
    ...[MapBody, MapQuery].map((it): any => [it.name, it, [User.prototype, 'add', 0]]),
  ])('for @%s without its brackets', (name, decorator, args) => {
    expect(configurationErrorOf(() => decorator(...args)).message).toMatch(
      new RegExp(`@${name}.*brackets`),
    );
  });
});
