import { Controller, ForbiddenException, Get, Patch, Post, ValidationPipe } from '@nestjs/common';
import { PartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsOptional, IsString, ValidateNested } from 'class-validator';
import { JMapperModule, JMapType, MapBody, MapQuery, type JMapperAPI } from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADAPTER_NAMES, type RunningApp, startApp } from '../support/app.js';
import { make } from '../support/mapping.js';

class Address {
  city: string;
  country = 'entity default';
  isVerified: boolean;
}
class Article {
  title: string;
  slug: string;
  status = 'entity default';
  secret: string;
  author: string;
  isAdmin = false;
  @JMapType(() => Number) rank: number;
  @JMapType(() => Address) address: Address;
  @JMapType(() => [Address]) stops: Address[];
  @JMapType(() => Object) settings: object;
}
class AddressDto {
  @IsOptional() @IsString() city: string;
  @IsOptional() country: string = 'NO';
}
class CreateDto {
  @IsString() title: string;
  @IsOptional() status: string = 'draft';
  @IsOptional() password: string | null;
  @IsOptional() rank: string | null;
  @IsOptional() @ValidateNested() @Type(() => AddressDto) address: AddressDto;
  @IsOptional() @ValidateNested() @Type(() => AddressDto) stops: AddressDto[];
  @IsOptional() settings: { dark: boolean };
}
class UpdateDto extends PartialType(CreateDto) {}
class SearchDto {
  @IsOptional() limit: number = 10;
  @IsOptional() active: boolean;
  @IsOptional() @Type(() => Number) ids: number[];
}
class Search {
  limit: number;
  active: boolean;
  ids: number[];
}

function profile(api: JMapperAPI) {
  api
    .mapping(CreateDto, Article)
    .require('source')
    .field('slug', (dto) => dto.title.toLowerCase())
    .field('author', (_, context: { user?: string }) => context.user)
    .field('secret', 'password', {
      convert: async (password) => {
        if (password === 'forbidden') throw new ForbiddenException('Not that one');
        if (password === 'crash') throw new Error('Hasher is down');
        return `hash(${password})`;
      },
    });
  api.mapping(UpdateDto, Article).include(CreateDto, Article);
  api.mapping(SearchDto, Search);
}

let received: any;

@Controller()
class ArticlesController {
  @Post('one') one(@MapBody(CreateDto, Article) post: Article) {
    received = post;
  }
  @Post('many') many(@MapBody([CreateDto], Article) posts: Article[]) {
    received = posts;
  }
  @Patch('one') patch(@MapBody(UpdateDto, Article, { partial: true }) changes: Partial<Article>) {
    received = changes;
  }
  @Patch('many') patchMany(
    @MapBody([UpdateDto], Article, { partial: true }) changes: Partial<Article>[],
  ) {
    received = changes;
  }
  @Post('author') author(@MapBody(CreateDto, Article) post: Article) {
    return [post.title, post.author];
  }
  @Post('same') same(@MapBody(CreateDto, CreateDto) dto: CreateDto) {
    received = dto;
  }
  @Get('search') search(@MapQuery(SearchDto, Search) search: Search) {
    received = search;
  }
}

const VALIDATION = {
  none: undefined,
  plain: {},
  transform: { transform: true },
  whitelist: { whitelist: true },
};
const CASES = ADAPTER_NAMES.flatMap((adapter) =>
  Object.keys(VALIDATION).map((validation) => [adapter, validation] as const),
);

describe.each(CASES)('requests on %s, ValidationPipe: %s', (adapter, validation) => {
  let app: RunningApp;
  const send = async (
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ) => {
    received = undefined;
    const response = await app.call(method, path, body, headers);
    expect(response.status, response.text).toBeLessThan(300);
    return received;
  };
  const refusal = async (method: string, path: string, body?: unknown) => {
    const response = await app.call(method, path, body);
    expect(response.body).toEqual({
      statusCode: 400,
      error: 'Bad Request',
      message: expect.any(Array),
    });
    return response.body.message.join('\n');
  };

  beforeAll(async () => {
    const context = async (call) => ({ user: call.switchToHttp().getRequest().headers['x-user'] });
    const metadata = {
      imports: [JMapperModule.forRoot({ profiles: [profile], context })],
      controllers: [ArticlesController],
    };
    app = await startApp(
      metadata,
      adapter,
      (it) =>
        VALIDATION[validation] && it.useGlobalPipes(new ValidationPipe(VALIDATION[validation])),
    );
  });
  afterAll(() => app.close());

  it("hands over the entity, with the DTO's defaults, awaited functions and the context", async () => {
    const body = {
      title: 'Hi',
      password: 'p',
      rank: '3',
      address: { city: 'Oslo' },
      settings: { dark: true },
    };
    expect(await send('POST', '/one', body, { 'x-user': 'u1' })).toStrictEqual(
      make(Article, {
        title: 'Hi',
        slug: 'hi',
        status: 'draft',
        secret: 'hash(p)',
        author: 'u1',
        rank: 3,
        address: make(Address, { city: 'Oslo', country: 'NO' }),
        settings: { dark: true },
      }),
    );
  });

  it('never lets an undeclared field through, at any depth', async () => {
    const address = { city: 'Oslo', isVerified: true };
    const body = { title: 'Hi', isAdmin: true, secret: 'mine', address, stops: [address] };
    for (const [method, path] of [
      ['POST', '/one'],
      ['PATCH', '/one'],
      ['POST', '/same'],
    ] as const) {
      const handed = JSON.stringify(await send(method, path, body));
      expect(handed).toContain('Oslo');
      expect(handed).not.toMatch(/true|mine/);
    }
  });

  it('answers 400 with the path of a value that cannot be converted', async () => {
    expect(await refusal('POST', '/one', { title: 'Hi', rank: 'seven' })).toMatch(
      /^rank: expected a number/,
    );
    expect(await refusal('POST', '/one', { title: 'Hi', stops: [{}, { country: [] }] })).toMatch(
      /^stops\[1\]\.country: /,
    );
    expect(await refusal('POST', '/many', [{ title: 'Hi' }, { title: 'Ho', rank: 'x' }])).toMatch(
      /^\[1\]\.rank: /,
    );
  });

  it("keeps an object from a function that expects the DTO's scalar", async () => {
    expect(await refusal('POST', '/one', { title: 'Hi', password: { $ne: null } })).toMatch(
      /^password: /,
    );
  });

  it('answers 400 for a body of the wrong shape', async () => {
    await refusal('POST', '/one', [{ title: 'Hi' }]);
    expect(await refusal('POST', '/many', { title: 'Hi' })).toContain('body: expected an array');
    expect(await refusal('POST', '/many', [null])).toContain('[0]: expected an object');
  });

  it('passes an HttpException on, and makes a 500 of any other failure', async () => {
    expect(
      (await app.call('POST', '/one', { title: 'Hi', password: 'forbidden' })).body,
    ).toMatchObject({ statusCode: 403, message: 'Not that one' });
    expect((await app.call('POST', '/one', { title: 'Hi', password: 'crash' })).body).toEqual({
      statusCode: 500,
      message: 'Internal server error',
    });
  });

  it('maps an array body', async () => {
    const posts = await send('POST', '/many', [{ title: 'A' }, { title: 'B', password: 'p' }]);
    expect(posts).toMatchObject([{ slug: 'a' }, { slug: 'b', secret: 'hash(p)' }]);
    expect(posts[0]).toBeInstanceOf(Article);
  });

  it.runIf(validation !== 'none')('has the DTO validated, and each item alike', async () => {
    expect(await refusal('POST', '/one', { title: 5 })).toBe('title must be a string');
    expect(await refusal('POST', '/many', [{ title: 'Hi' }, { title: 5 }])).toBe(
      '[1].title must be a string',
    );
  });

  it('gives a PATCH only what the client sent, with no default at any depth', async () => {
    const changes = { password: null, address: { city: 'Oslo' }, stops: [{ city: 'Rome' }] };
    expect(await send('PATCH', '/one', changes)).toStrictEqual({
      secret: null,
      address: { city: 'Oslo' },
      stops: [{ city: 'Rome' }],
    });
    expect(await send('PATCH', '/one', { title: 'Hi', status: 'draft' })).toStrictEqual({
      title: 'Hi',
      slug: 'hi',
      status: 'draft',
    });
    expect(await send('PATCH', '/one')).toStrictEqual({});
    expect(await send('PATCH', '/many', [{ rank: '1' }, {}])).toStrictEqual([{ rank: 1 }, {}]);
  });

  it("converts a query by the DTO's types", async () => {
    expect(await send('GET', '/search?limit=5&active=false&ids=1&ids=2')).toStrictEqual(
      make(Search, { limit: 5, active: false, ids: [1, 2] }),
    );
    expect(await send('GET', '/search?limit=&ids=7')).toEqual({ limit: 10, ids: [7] });
    expect(await refusal('GET', '/search?limit=seven')).toMatch(/^limit: /);
  });

  it("never shows a request another's context", async () => {
    const users = Array.from({ length: 30 }, (_, index) => `u${index}`);
    const responses = await Promise.all(
      users.map((user) =>
        app.call('POST', '/author', { title: user, password: 'p' }, { 'x-user': user }),
      ),
    );
    expect(responses.map((it) => it.body)).toEqual(users.map((user) => [user, user]));
  });
});
