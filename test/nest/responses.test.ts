import { createHook } from 'node:async_hooks';
import { Controller, Get, NotFoundException, Param, Post, UseInterceptors } from '@nestjs/common';
import {
  type JMapperAPI,
  JMapperModule,
  JMapType,
  MapInterceptor,
  MapResponse,
} from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADAPTER_NAMES, type RunningApp, startApp } from '../support/app.js';
import { make } from '../support/mapping.js';

class User {
  id: number;
  name: string;
  passwordHash: string;
}
class Stranger {
  passwordHash = 'secret';
}
class UserDto {
  @JMapType(() => Number) id: number;
  name: string;
}
class GreetingDto {
  text: string;
}
class Badge {
  label: string;
}
class Holder {
  @JMapType(() => Badge) badge: Badge;
}
class HolderDto {
  @JMapType(() => Badge) badge: Badge;
}
const ada = make(User, { id: 1, name: 'Ada', passwordHash: 'secret' });
const adaJson = { id: 1, name: 'Ada' };

const RESULTS = {
  entity: ada,
  plain: { ...ada },
  dto: make(UserDto, ada),
  list: [null, {}, ada],
  set: new Set([ada]),
  promise: Promise.resolve(ada),
  nothing: undefined,
  null: null,
  stranger: new Stranger(),
  strangerInList: [ada, new Stranger()],
  badValue: make(User, { ...ada, id: 'secret' }),
  text: 'secret',
  page: { items: [ada], total: 1, meta: { next: null } },
  pageWithEntity: { items: [], owner: ada },
  tuple: [[ada], 1],
};

@Controller()
@MapResponse(UserDto)
class UsersController {
  @Get('result/:name') result(@Param('name') name: string) {
    return RESULTS[name];
  }
  @Post('created') created() {
    return ada;
  }
  @Get('page/:name') @MapResponse([UserDto], { at: 'items' }) page(@Param('name') name: string) {
    return RESULTS[name];
  }
  @Get('deep') @MapResponse([GreetingDto], { at: 'data.rows' }) deep() {
    return { data: { rows: [ada], count: 1 }, ok: true };
  }
  @Get('greeting/:name') @UseInterceptors(MapInterceptor(GreetingDto)) greeting(
    @Param('name') name: string,
  ) {
    return make(User, { name });
  }
  @Get('rows/:count') rows(@Param('count') count: string) {
    return Array(Number(count)).fill(ada);
  }
  @Get('badge') @MapResponse(HolderDto) badge() {
    return make(Holder, { badge: make(Badge, { label: 'a', secret: 1 } as object) });
  }
}

function profile(api: JMapperAPI) {
  api.mapping(User, UserDto).field('name', (user) => user.name);
  api.mapping(Holder, HolderDto);
  api.mapping(User, GreetingDto).field('text', async (user, language: string) => {
    if (user.name === 'nobody') throw new NotFoundException();
    return `${language}: ${user.name}`;
  });
}

describe.each(ADAPTER_NAMES)('responses on %s', (adapter) => {
  let app: RunningApp;
  const get = async (path: string, headers?: Record<string, string>) =>
    (await app.call('GET', path, undefined, headers)).body;

  beforeAll(async () => {
    const context = (call) => call.switchToHttp().getRequest().headers['x-language'] ?? 'en';
    app = await startApp(
      {
        imports: [JMapperModule.forRoot({ profiles: [profile], context })],
        controllers: [UsersController],
      },
      adapter,
    );
  });
  afterAll(() => app.close());

  it.each(['entity', 'plain', 'dto', 'promise'])(
    "show the DTO's fields only, for a result that is %s",
    async (name) => {
      expect(await get(`/result/${name}`)).toEqual(adaJson);
    },
  );

  it('hide the same fields on create', async () => {
    expect(await app.call('POST', '/created')).toMatchObject({
      status: 201,
      text: JSON.stringify(adaJson),
    });
  });

  it('map each item of a collection', async () => {
    expect(await get('/result/list')).toEqual([null, {}, adaJson]);
    expect(await get('/result/set')).toEqual([adaJson]);
  });

  it.each(['nothing', 'null'])('pass %s on', async (name) => {
    expect(await app.call('GET', `/result/${name}`)).toMatchObject({
      status: 200,
      text: expect.stringMatching(/^(null)?$/),
    });
  });

  it.each([
    'result/stranger',
    'result/strangerInList',
    'result/badValue',
    'result/text',
    'result/page',
    'result/tuple',
    'page/entity',
    'page/pageWithEntity',
  ])('are a 500, never the raw value, for %s', async (path) =>
    expect(await get(`/${path}`)).toEqual({ statusCode: 500, message: 'Internal server error' }),
  );

  it("map a page's items and keep the rest", async () => {
    expect(await get('/page/page')).toEqual({ items: [adaJson], total: 1, meta: { next: null } });
    expect(await get('/deep')).toEqual({
      data: { rows: [{ text: 'en: Ada' }], count: 1 },
      ok: true,
    });
  });

  it("use the route's DTO over the controller's, with awaited functions and the context", async () => {
    expect(await get('/greeting/Ada', { 'x-language': 'no' })).toEqual({ text: 'no: Ada' });
    expect((await get('/greeting/nobody')).statusCode).toBe(404);
  });

  it('keep undeclared fields in, also where both sides share a nested class', async () => {
    expect(await get('/badge')).toEqual({ badge: { label: 'a' } });
  });

  it('make no promise per item where nothing is async', async () => {
    let promises = 0;
    const hook = createHook({
      init: (_, type) => void (promises += type === 'PROMISE' ? 1 : 0),
    }).enable();
    const rows = await get('/rows/2000');
    hook.disable();
    expect(rows).toHaveLength(2000);
    expect(promises).toBeLessThan(500);
  });
});
