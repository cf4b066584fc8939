import {
  Body,
  Controller,
  Get,
  Inject,
  Injectable,
  Module,
  type OnModuleInit,
  Post,
  Scope,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { IsInt, IsObject, IsOptional } from 'class-validator';
import {
  type JMapperAPI,
  JMapperModule,
  JMapType,
  MapBody,
  MapperService,
  MapPipe,
  MapResponse,
  Profile,
} from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { bootFailure, startApp } from '../support/app.js';
import { make } from '../support/mapping.js';

class User {
  name: string;
}
class UserDto {
  name: string;
}
const ada = make(User, { name: 'Ada' });

@Injectable()
class Shouter {
  shout(text: string) {
    return text.toUpperCase();
  }
}
@Module({ providers: [Shouter], exports: [Shouter] })
class ShouterModule {}

@Profile()
class UserProfile {
  constructor(private readonly shouter: Shouter) {}
  configure(api: JMapperAPI) {
    api
      .mapping(User, UserDto)
      .field('name', 'name', { convert: (name) => this.shouter.shout(name) });
  }
}

const moduleOf = (metadata) => {
  @Module(metadata)
  class FeatureModule {}
  return FeatureModule;
};
const mappedName = async (metadata) =>
  (await Test.createTestingModule(metadata).compile()).get(MapperService).map(ada, UserDto).name;

describe('JMapperModule', () => {
  @Injectable()
  class Options {
    createJMapperOptions() {
      return { profiles: [UserProfile] };
    }
  }
  const forAsync = (options) => ({
    imports: [JMapperModule.forRootAsync({ imports: [ShouterModule], ...options })],
  });

  it.each<[string, () => object]>([
    [
      'a provider of any module',
      () => ({
        imports: [JMapperModule.forRoot(), moduleOf({ providers: [UserProfile, Shouter] })],
      }),
    ],
    [
      'a provider of two modules',
      () => ({
        imports: [JMapperModule.forRoot(), moduleOf({ providers: [UserProfile, Shouter] })],
        providers: [UserProfile, Shouter],
      }),
    ],
    [
      'a provider beside scoped ones',
      () => ({
        imports: [JMapperModule.forRoot()],
        providers: [
          UserProfile,
          Shouter,
          { provide: 'user', useFactory: () => 1, inject: [REQUEST] },
          { provide: 'name', useFactory: () => 1, inject: ['user'] },
          { provide: 'log', useClass: Shouter, scope: Scope.TRANSIENT },
        ],
      }),
    ],
    [
      'a factory provider',
      () => ({
        imports: [JMapperModule.forRoot()],
        providers: [{ provide: 'profile', useFactory: () => new UserProfile(new Shouter()) }],
      }),
    ],
    [
      'a class in forRoot',
      () => ({
        imports: [JMapperModule.forRoot({ profiles: [UserProfile] })],
        providers: [Shouter],
      }),
    ],
    [
      'a class in forRoot that is a provider too',
      () => ({
        imports: [JMapperModule.forRoot({ profiles: [UserProfile] })],
        providers: [Shouter, UserProfile],
      }),
    ],
    [
      'a class in forFeature',
      () => ({
        imports: [
          JMapperModule.forRoot(),
          moduleOf({ imports: [JMapperModule.forFeature([UserProfile])], providers: [Shouter] }),
        ],
      }),
    ],
    [
      'a class in forRoot and forFeature',
      () => ({
        imports: [
          JMapperModule.forRoot({ profiles: [UserProfile] }),
          JMapperModule.forFeature([UserProfile]),
        ],
        providers: [Shouter],
      }),
    ],
    [
      'useFactory',
      () =>
        forAsync({
          inject: [Shouter],
          useFactory: async (shouter) => ({ profiles: [new UserProfile(shouter)] }),
        }),
    ],
    ['useClass', () => forAsync({ useClass: Options })],
    [
      'useExisting',
      () =>
        forAsync({
          imports: [ShouterModule, moduleOf({ providers: [Options], exports: [Options] })],
          useExisting: Options,
        }),
    ],
  ])('takes a profile as %s', async (_, metadata) =>
    expect(await mappedName(metadata())).toBe('ADA'),
  );

  it('serves MapperService from any onModuleInit, and says why not from a constructor', async () => {
    @Injectable()
    class Early implements OnModuleInit {
      name: string;
      error: unknown;
      constructor(@Inject(MapperService) private readonly mapper: MapperService) {
        try {
          mapper.map(ada, UserDto);
        } catch (error) {
          this.error = error;
        }
      }
      onModuleInit() {
        this.name = this.mapper.map(ada, UserDto).name;
      }
    }
    const early = { module: moduleOf({ providers: [Early] }), global: true };
    const module = await Test.createTestingModule({
      imports: [early, JMapperModule.forRoot()],
      providers: [UserProfile, Shouter],
    }).compile();
    await module.init();
    expect(module.get(Early)).toMatchObject({ name: 'ADA', error: { code: 'NOT_READY' } });
  });

  it('keeps two apps in one process apart', async () => {
    const named = (name: string) =>
      mappedName({
        imports: [
          JMapperModule.forRoot({
            profiles: [(api) => api.mapping(User, UserDto).field('name', () => name)],
          }),
        ],
      });
    expect(await Promise.all([named('one'), named('two')])).toEqual(['one', 'two']);
  });
});

describe('boot', () => {
  it('stops with every problem of the profiles and the routes', async () => {
    class Wide {
      name: string;
      missing: string;
    }
    @Controller()
    class BadController {
      @Post() create(@MapBody(UserDto, User) user: User) {
        return user;
      }
      @Get() @MapResponse(UserDto, { from: Wide }) find() {
        return new Wide();
      }
      @Post('any') any(@MapBody(Object, User) user: User) {
        return user;
      }
    }
    const message = await bootFailure({
      imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(User, Wide)] })],
      controllers: [BadController],
    });
    expect(message).toContain('4 problems');
    expect(message).toContain('Nothing fills Wide.missing');
    expect(message).toMatch(/BadController\.create: .*api\.mapping\(UserDto, User\)/);
    expect(message).toMatch(/BadController\.find: .*api\.mapping\(Wide, UserDto\)/);
    expect(message).toMatch(/BadController\.any: .*Declare a DTO class/);
  });

  it.each([[IsOptional()], [IsObject()]])(
    'stops where a client would choose the fields of a nested entity (case %#)',
    async (Decorate) => {
      class TeamDto {
        @Decorate lead: object;
      }
      class Team {
        @JMapType(() => User) lead: User;
      }
      @Controller()
      class TeamsController {
        @Post() create(@MapBody(TeamDto, Team) team: Team) {
          return team;
        }
      }
      const message = await bootFailure({
        imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(TeamDto, Team)] })],
        controllers: [TeamsController],
      });
      expect(message).toMatch(/UNTYPED_FIELD.*TeamDto\.lead.*@Type/);
    },
  );

  it('stops where a route would have to call a constructor that needs arguments', async () => {
    class Strict {
      @JMapType(() => String) name: string;
      constructor(name: string) {
        name.trim();
      }
    }
    @Controller()
    class StrictController {
      @Post() create(@MapBody(UserDto, Strict) strict: Strict) {
        return strict;
      }
    }
    const message = await bootFailure({
      imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(UserDto, Strict)] })],
      controllers: [StrictController],
    });
    expect(message).toMatch(/CONSTRUCTION_FAILED\] StrictController\.create: .*constructorArgs/);
  });

  it('stops for a request-scoped profile', async () => {
    const providers = [UserProfile, { provide: Shouter, useClass: Shouter, scope: Scope.REQUEST }];
    expect(await bootFailure({ imports: [JMapperModule.forRoot()], providers })).toMatch(
      /UserProfile is request-scoped/,
    );
  });
});

describe('MapPipe', () => {
  it("has the DTO validated by the route's pipes, though the parameter is not declared as it", async () => {
    class CountDto {
      @IsInt() count: number;
    }
    class Count {
      count: number;
    }
    @Controller()
    class CountsController {
      @Post() @UsePipes(ValidationPipe) create(
        @Body('inner', MapPipe(CountDto, Count)) count: Readonly<Count>,
      ) {
        return { isMapped: count instanceof Count, count };
      }
    }
    const app = await startApp({
      imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(CountDto, Count)] })],
      controllers: [CountsController],
    });
    expect((await app.call('POST', '/', { inner: { count: 2, extra: 1 } })).body).toEqual({
      isMapped: true,
      count: { count: 2 },
    });
    expect((await app.call('POST', '/', { inner: { count: 2.5 } })).body.message).toEqual([
      'count must be an integer number',
    ]);
    await app.close();
  });
});
