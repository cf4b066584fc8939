import { Controller, Delete, Get, HttpCode, Module, Redirect, Res } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Exclude, Expose } from 'class-transformer';
import { MapBody, MapResponse, SkipMapResponse } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { ADAPTER_NAMES, bootFailure, serve } from '../support/app.js';

class User {
  id = 1;
  name = 'Ada';
  hash = 'secret';
}
class UserDto {
  id: number;
  name: string;
}
const profile = (api) => api.mapping(User, UserDto);
const ada = { id: 1, name: 'Ada' };

async function answerTo(result: unknown, at: string) {
  @Controller()
  class Routes {
    @Get() @MapResponse([UserDto], { at }) find() {
      return result;
    }
  }
  const { status, body } = await (await serve(Routes, { profile })).call('GET', '/');
  return status === 200 ? body : status;
}

describe('at', () => {
  it('goes through lists, and takes a bare list as the items', async () => {
    expect(
      await answerTo({ edges: [{ cursor: 'a', node: new User() }, null] }, 'edges.node'),
    ).toEqual({ edges: [{ cursor: 'a', node: ada }, null] });
    expect(await answerTo([{ ...new User(), items: [] }], 'items')).toEqual([ada]);
  });

  it('may be optional, and then lets no item pass for an envelope', async () => {
    expect(await answerTo({ code: 1 }, 'data?')).toEqual({ code: 1 });
    expect(await answerTo({ code: 0, data: new User() }, 'data?')).toEqual({ code: 0, data: ada });
    expect([
      await answerTo(new User(), 'data?'),
      await answerTo({ ...new User() }, 'data?'),
      await answerTo({ code: 1 }, 'data'),
    ]).toEqual([500, 500, 500]);
  });

  it("sends the declared and unhidden fields of a page's instances, but no class that a route maps", async () => {
    class Meta {
      total = 3n;
      @Exclude() sql = 'secret';
      @Expose() get hasMore() {
        return this.total > 1;
      }
      get query() {
        return this.sql;
      }
    }
    class Page {
      items = [new User()];
      meta = Object.assign(new Meta(), { undeclared: 'secret' });
      @Exclude() builder = new User();
      @Expose() get first() {
        return this.items[0];
      }
    }
    expect(await answerTo(new Page(), 'items')).toEqual({
      items: [ada],
      first: ada,
      meta: { total: '3', hasMore: true },
    });
    expect(await answerTo({ items: [], viewer: new User() }, 'items')).toBe(500);
  });
});

describe.each(ADAPTER_NAMES)("under a controller's mapping on %s", (adapter) => {
  @Controller()
  @MapResponse(UserDto)
  class Users {
    @Delete('skip') @SkipMapResponse() skip() {
      return { deleted: 1 };
    }
    @Delete('empty') @HttpCode(204) empty() {
      return { affected: 1 };
    }
    @Delete('changed') @HttpCode(204) changed(@Res({ passthrough: true }) response: any) {
      return (response.status(200), new User());
    }
    @Get('away') @Redirect() away() {
      return { url: '/here', hash: 'secret' };
    }
    @Get('here') here() {
      return new User();
    }
  }

  it('a route is exempt by a mark, a 204 or a redirect, and not where it changes its status', async () => {
    const { call } = await serve(Users, { profile, adapter });
    expect((await call('DELETE', '/skip')).body).toEqual({ deleted: 1 });
    expect(await call('DELETE', '/empty')).toMatchObject({ status: 204, text: '' });
    expect((await call('DELETE', '/changed')).body).toEqual(ada);
    expect((await call('GET', '/away')).body).toEqual(ada);
  });
});

it('a controller compiles without the module, and an app does not start without it', async () => {
  @Controller()
  class Users {
    @Get() @MapResponse(UserDto) echo(@MapBody(UserDto, User) user: User) {
      return user;
    }
  }
  @Module({ controllers: [Users] })
  class App {}
  const module = await Test.createTestingModule({ controllers: [Users] }).compile();
  expect(module.get(Users).echo(new User())).toEqual(new User());
  expect(await bootFailure({ imports: [App] })).toContain('JMapperModule.forRoot()');
});

it("a controller's own mapping beats an exemption that it inherits", async () => {
  @SkipMapResponse()
  class Base {}
  @Controller()
  @MapResponse(UserDto)
  class Users extends Base {
    @Get() find() {
      return new User();
    }
  }
  expect((await (await serve(Users, { profile })).call('GET', '/')).body).toEqual(ada);
});

it("a page's getter may read its private fields, and what its toJSON leaves out stays out", async () => {
  class Counted {
    #total = 7;
    items = [new User()];
    @Expose() get total() {
      return this.#total;
    }
  }
  class Written {
    items = [new User()];
    sql = 'secret';
    toJSON() {
      return { items: this.items };
    }
  }
  expect([await answerTo(new Counted(), 'items'), await answerTo(new Written(), 'items')]).toEqual([
    { items: [ada], total: 7 },
    { items: [ada] },
  ]);
});
