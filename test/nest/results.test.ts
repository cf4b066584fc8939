import { Readable } from 'node:stream';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Inject,
  Injectable,
  Module,
  Patch,
  Post,
  Res,
  Scope,
  Sse,
  StandardSchemaValidationPipe,
  StreamableFile,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE, LazyModuleLoader, REQUEST, Reflector } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { Test } from '@nestjs/testing';
import { Exclude, Expose } from 'class-transformer';
import { IsOptional, IsString } from 'class-validator';
import {
  type JMapperAPI,
  JMapperModule,
  JMapType,
  MapBody,
  mapOf,
  MapperService,
  MapPipe,
  MapResponse,
  NotMapped,
  Profile,
  setOf,
} from 'nestjs-jmapper';
import { firstValueFrom, from, of } from 'rxjs';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { ADAPTER_NAMES, type RunningApp, serve, startApp } from '../support/app.js';
import { make } from '../support/mapping.js';

class User {
  name: string;
  role: string;
  passwordHash = 'secret';
}
class UserDto {
  name: string;
}
class Input {
  @IsOptional() @IsString() name: string;
  @IsOptional() role: string = 'guest';
}
class StatsDto {
  @JMapType(() => BigInt) id: bigint;
  @JMapType(() => setOf(BigInt)) seen: Set<bigint>;
  @JMapType(() => mapOf(Number, UserDto)) ranks: Map<number, UserDto>;
  loose: unknown;
  @JMapType(() => Object) json: unknown;
}
const users = ['Ada', 'Bo'].map((name) => make(User, { name }));
function profile(api: JMapperAPI) {
  api
    .mapping(User, UserDto)
    .field('name', async (user, suffix?: string) => user.name + (suffix ?? ''));
  api.mapping(Input, User).require('source');
  api.mapping(Object, StatsDto).after((_, dto) => dto.seen.add(dto.id + 1n));
}
const mapping = JMapperModule.forRoot({ profiles: [profile] });
const closed = vi.fn();

@Controller()
@MapResponse(UserDto)
class Results {
  @Get('generator') async *generator() {
    yield* users;
  }
  @Get('readable') readable() {
    return Readable.from(users);
  }
  @Get('broken') async *broken() {
    try {
      yield* [
        users[0],
        new (class Stranger extends Input {
          passwordHash = 'secret';
        })(),
        users[1],
      ];
    } finally {
      closed();
    }
  }
  @Get('observable') observable() {
    return from(users);
  }
  @Sse('events') events() {
    return of({ id: '1', type: 'user', data: users[0], extra: 'secret' }, { id: '2', data: users });
  }
  @Sse('bare') bare() {
    return of(users[0]);
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('bytes'));
  }
  @Get('raw') raw(@Res() response) {
    response.send('by hand');
  }
  @Get('returned') returned(@Res() response) {
    return response.send('by hand');
  }
  @Get('passthrough') passthrough(@Res({ passthrough: true }) response) {
    return (response.status(202), users[0]);
  }
  @Get('stats') @MapResponse(StatsDto, { at: 'stats' }) stats() {
    return {
      total: 3n,
      stats: {
        id: 2n ** 60n,
        seen: [1],
        ranks: { 1: users[0] },
        loose: new Map([['a', new Set([2n])]]),
        json: { deep: [3n] },
      },
    };
  }
}

describe.each(ADAPTER_NAMES)('handler results on %s', (adapter) => {
  let app: RunningApp;
  const text = async (path: string) => (await app.call('GET', path)).text;
  beforeAll(
    async () =>
      void (app = await startApp({ imports: [mapping], controllers: [Results] }, adapter)),
  );
  afterAll(() => app.close());

  it.each(['/generator', '/readable'])('map each item of %s', async (path) =>
    expect(await text(path)).toBe('{"name":"Ada"}\n{"name":"Bo"}\n'),
  );

  it('end a stream, and close its source, at an item that cannot be mapped', async () => {
    closed.mockClear();
    expect(await text('/broken').catch(() => 'aborted')).not.toMatch(/secret|Bo/);
    await vi.waitFor(() => expect(closed).toHaveBeenCalledOnce());
  });

  it("map an observable's value", async () =>
    expect(await text('/observable')).toBe('{"name":"Bo"}'));

  it("map each SSE event's data, in order, and never send a bare entity", async () => {
    expect((await text('/events')).trim()).toBe(
      'event: user\nid: 1\ndata: {"name":"Ada"}\n\nid: 2\ndata: [{"name":"Ada"},{"name":"Bo"}]',
    );
    expect(await text('/bare')).toMatch(/^(?!.*secret).*(error|500)/s);
  });

  it('pass a file and the raw response on', async () => {
    expect([await text('/file'), await text('/raw'), await text('/returned')]).toEqual([
      'bytes',
      'by hand',
      'by hand',
    ]);
    expect(await app.call('GET', '/passthrough')).toMatchObject({
      status: 202,
      text: '{"name":"Ada"}',
    });
  });

  it('send bigints, sets and maps as JSON with nothing lost, after hooks have seen them as they are', async () => {
    expect(JSON.parse(await text('/stats'))).toEqual({
      total: '3',
      stats: {
        id: '1152921504606846976',
        seen: ['1', '1152921504606846977'],
        ranks: { 1: { name: 'Ada' } },
        loose: { a: ['2'] },
        json: { deep: ['3'] },
      },
    });
  });

  it('send a Set that only a default put there', async () => {
    class TaggedDto {
      @JMapType(() => String) name: string;
      @NotMapped() tags = new Set(['a']);
    }
    @Controller()
    class Tagged {
      @Get() @MapResponse(TaggedDto) one() {
        return users[0];
      }
    }
    const tagged = await startApp(
      {
        imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(User, TaggedDto)] })],
        controllers: [Tagged],
      },
      adapter,
    );
    expect((await tagged.call('GET', '/')).body).toEqual({ name: 'Ada', tags: ['a'] });
    await tagged.close();
  });

  it('work beside a global ClassSerializerInterceptor', async () => {
    class ViewDto {
      @Exclude() name: string;
      @JMapType(() => BigInt) id: bigint;
      @Expose() get upper() {
        return this.name.toUpperCase();
      }
    }
    @Controller()
    class Views {
      @Get() @MapResponse([ViewDto]) list() {
        return [{ ...users[0], id: 1 }];
      }
    }
    const metadata = {
      imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(Object, ViewDto)] })],
      controllers: [Views],
    };
    const views = await startApp(metadata, adapter, (it) =>
      it.useGlobalInterceptors(new ClassSerializerInterceptor(it.get(Reflector))),
    );
    expect((await views.call('GET', '/')).body).toEqual([{ id: '1', upper: 'ADA' }]);
    await views.close();
  });

  it('validate with a Zod schema, while the DTO still decides what gets in', async () => {
    const schema = z.looseObject({
      name: z.string().trim().min(2),
      role: z.string().default('zod'),
    });
    @Controller()
    class Schemas {
      @Post() create(@MapBody(Input, User, { schema }) user: User) {
        return user;
      }
      @Patch() update(@MapBody(Input, User, { schema, partial: true }) user: User) {
        return user;
      }
    }
    const pipes = [
      new StandardSchemaValidationPipe(),
      new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }),
    ];
    const zod = await startApp({ imports: [mapping], controllers: [Schemas] }, adapter, (it) =>
      it.useGlobalPipes(...pipes),
    );
    expect((await zod.call('POST', '/', { name: ' Ada ', passwordHash: 'mine' })).body).toEqual({
      name: 'Ada',
      role: 'zod',
      passwordHash: 'secret',
    });
    expect((await zod.call('PATCH', '/', { name: ' Ada ' })).body).toEqual({ name: 'Ada' });
    expect((await zod.call('POST', '/', { name: 'A' })).status).toBe(400);
    await zod.close();
  });

  it('work in a request-scoped controller, with a request-scoped global pipe', async () => {
    @Controller({ scope: Scope.REQUEST })
    class Scoped {
      constructor(@Inject(REQUEST) private readonly request: any) {}
      @Post() @MapResponse([UserDto]) create(@MapBody([Input], User) all: User[]) {
        return [...all, make(User, { name: this.request.method })];
      }
    }
    const providers = [
      { provide: APP_PIPE, scope: Scope.REQUEST, useFactory: () => new ValidationPipe() },
    ];
    const scoped = await startApp(
      {
        imports: [JMapperModule.forRoot({ profiles: [profile], context: () => '!' })],
        controllers: [Scoped],
        providers,
      },
      adapter,
    );
    expect((await scoped.call('POST', '/', [{ name: 'Ada' }])).body).toEqual([
      { name: 'Ada!' },
      { name: 'POST!' },
    ]);
    expect((await scoped.call('POST', '/', [{ name: 1 }])).body.message).toEqual([
      '[0].name must be a string',
    ]);
    await scoped.close();
  });
});

it('maps the payload and the reply of a TCP microservice', async () => {
  @Controller()
  class Messages {
    @MessagePattern('create') @MapResponse(UserDto) create(
      @Payload(MapPipe(Input, User)) user: Readonly<User>,
    ) {
      return user;
    }
    @MessagePattern('patch') patch(
      @Payload(MapPipe(Input, User, { partial: true })) changes: Partial<User>,
    ) {
      return changes;
    }
  }
  const context = (call) => `@${call.getType()}`;
  const module = await Test.createTestingModule({
    imports: [JMapperModule.forRoot({ profiles: [profile], context })],
    controllers: [Messages],
  }).compile();
  const service = module.createNestMicroservice({
    transport: Transport.TCP,
    options: { host: '127.0.0.1', port: 0 },
    logger: false,
  });
  service.useGlobalPipes(new ValidationPipe({ transform: true }));
  await service.listen();
  const { port } = service.unwrap<any>().address();
  const client = ClientProxyFactory.create({
    transport: Transport.TCP,
    options: { host: '127.0.0.1', port },
  });
  const send = (pattern: string, data: object) => firstValueFrom(client.send(pattern, data));

  expect(await send('create', { name: 'Ada' })).toEqual({ name: 'Ada@rpc' });
  expect(await send('patch', { name: 'Ada', passwordHash: 'mine' })).toEqual({ name: 'Ada' });
  await expect(send('create', { name: 1 })).rejects.toMatchObject({ status: 'error' });
  await client.close();
  await service.close();
});

describe('profiles', () => {
  @Injectable()
  class Titles {
    title = 'Dr';
  }
  @Profile()
  class TitleProfile {
    constructor(private readonly titles: Titles) {}
    configure(api: JMapperAPI) {
      api.mapping(User, UserDto).field('name', (user) => `${this.titles.title} ${user.name}`);
    }
  }

  it('of a lazy-loaded module join the mapper, and a bad one leaves it working', async () => {
    @Module({ providers: [TitleProfile, Titles] })
    class Lazy {}
    @Module({ imports: [JMapperModule.forFeature([(api) => api.mapping(UserDto, User)])] })
    class BadLazy {}
    const { app, close } = await startApp({ imports: [JMapperModule.forRoot()] });
    const name = () => app.get(MapperService).map(users[0]!, UserDto).name;
    expect(name).toThrow('no such mapping');
    await app.get(LazyModuleLoader).load(() => Lazy);
    expect(name()).toBe('Dr Ada');
    await app.get(LazyModuleLoader).load(() => BadLazy);
    expect(name()).toBe('Dr Ada');
    await close();
  });

  it.each([
    [{ imports: [JMapperModule.forRoot()], providers: [TitleProfile, Titles] }],
    [{ imports: [JMapperModule.forRoot({ profiles: [TitleProfile] })], providers: [Titles] }],
  ])('get the dependencies that a test overrides (case %#)', async (metadata) => {
    const module = await Test.createTestingModule(metadata)
      .overrideProvider(Titles)
      .useValue({ title: 'Mock' })
      .compile();
    expect(module.get(MapperService).map(users[0]!, UserDto).name).toBe('Mock Ada');
  });
});

it("sends a DTO that the handler has made as it would the mapping's own", async () => {
  class Price {
    constructor(readonly cents: number) {
      if (cents === undefined) throw new Error('Needs cents');
    }
  }
  class Sealed {
    label = 'c';
    #cents = 0;
    static of(cents: number) {
      const it = new Sealed();
      it.#cents = cents;
      return it;
    }
    toJSON() {
      return { cents: this.#cents };
    }
  }
  @Controller()
  class Prices {
    @Get('price') @MapResponse([Price]) price() {
      return [Object.assign(new Price(5), { secret: 1 })];
    }
    @Get('sealed') @MapResponse([Sealed]) sealed() {
      return [Sealed.of(5)];
    }
  }
  const profile = (api) => [
    api.mapping(Object, Price).constructorArgs('cents'),
    api.mapping(Object, Sealed).build((it) => Sealed.of(it.cents)),
  ];
  const { call } = await serve(Prices, { profile });
  expect([(await call('GET', '/price')).body, (await call('GET', '/sealed')).body]).toEqual(
    Array(2).fill([{ cents: 5 }]),
  );
});
