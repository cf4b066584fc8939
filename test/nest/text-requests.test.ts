import { Controller, Get, Post, Query, Req, ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import {
  IsBooleanString,
  IsDateString,
  IsEnum,
  IsIn,
  IsNumberString,
  IsObject,
  IsOptional,
  ValidateNested,
} from 'class-validator';
import { JMapType, MapBody, MapQuery, type MapRequestOptions, recordOf } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';

async function queryOf(
  dto: any,
  options: MapRequestOptions = {},
  setup: Parameters<typeof serve>[1] = {},
) {
  @Controller()
  class Routes {
    @Get() find(@MapQuery(dto, options) query: object) {
      return query;
    }
  }
  const { call } = await serve(Routes, { pipes: [new ValidationPipe()], ...setup });
  return async (query: string) => (await call('GET', `/?${query}`)).body;
}

it('shows text to a @Transform and to a validator of text, and converts it afterwards', async () => {
  class Filter {
    @IsOptional() @Transform(({ value }) => value === 'true') isOpen: boolean;
    @IsOptional() @IsDateString() from: Date;
    @IsOptional() @IsNumberString() page: number;
    @IsOptional() @IsBooleanString() isNew: boolean;
    @IsOptional() @IsIn(['10', '20']) size: number;
    @IsOptional() @IsDateString({}, { each: true }) @JMapType(() => [Date]) days: Date[];
  }
  expect(
    await (
      await queryOf(Filter)
    )('isOpen=true&from=2024-03-25&page=2&isNew=false&size=10&days=2024-03-26'),
  ).toEqual({
    isOpen: true,
    from: '2024-03-25T00:00:00.000Z',
    page: 2,
    isNew: false,
    size: 10,
    days: ['2024-03-26T00:00:00.000Z'],
  });
});

it('reads enums, lists of numbers, list defaults and JSON objects before they are validated', async () => {
  enum Level {
    Low,
    High,
  }
  class Filter {
    @IsOptional() @IsEnum(Level) level: Level;
    @IsOptional() @IsIn([10, 20]) size: number;
    @IsOptional() tags = [];
    @IsOptional() @IsObject() meta: object;
  }
  expect(await (await queryOf(Filter))('level=1&size=20&tags=a&meta={"a":1}')).toEqual({
    level: 1,
    size: 20,
    tags: ['a'],
    meta: { a: 1 },
  });
});

it('splits lists at the separator, at any depth, and no other text', async () => {
  class Inner {
    @JMapType(() => [Number]) ids: number[];
  }
  class Filter {
    @JMapType(() => [String]) tags: string[];
    @JMapType(() => String) text: string;
    @Type(() => Inner) inner: Inner;
  }
  expect(
    await (
      await queryOf(Filter, { separator: ',' })
    )('tags=a,b&tags=c&text=a,b&inner[ids]=1,2'),
  ).toEqual({ tags: ['a', 'b', 'c'], text: 'a,b', inner: { ids: [1, 2] } });
});

describe.each(['simple', 'extended'])("with Express's %s query parser", (parser) => {
  const prepare = (app: any) => app.set('query parser', parser);
  class Order {
    @JMapType(() => String) by: string;
    @JMapType(() => Boolean) isDown: boolean;
    @ValidateNested() @Type(() => Order) next: unknown;
  }
  class Filter {
    @JMapType(() => [Order]) sort: Order[];
    @JMapType(() => [Number]) ids: number[];
    @JMapType(() => recordOf(Number)) prices: object;
  }

  it('reads lists of objects, deep keys and records', async () => {
    const query = await queryOf(Filter, {}, { prepare });
    expect(
      await query('sort[1][by]=b&sort[0][by]=a&sort[0][isDown]=no&prices[40]=1&prices[x]=2'),
    ).toEqual({ sort: [{ by: 'a', isDown: false }, { by: 'b' }], prices: { 40: 1, x: 2 } });
    expect(await query('sort[by]=a')).toEqual({ sort: [{ by: 'a' }] });
    expect(JSON.stringify(await query(`sort[0]${'[next]'.repeat(7)}[by]=z`))).toBe(
      `{"sort":[${'{"next":'.repeat(7)}{"by":"z"}${'}'.repeat(7)}]}`,
    );
  });

  it('answers 400 past a limit, and changes no prototype', async () => {
    const query = await queryOf(Filter, {}, { prepare });
    expect((await query('ids[1000]=1')).message).toEqual([
      'ids: expected indexes up to 999, but got more',
    ]);
    expect(String((await query(`sort[0]${'[next]'.repeat(40)}[by]=z`)).message)).toContain(
      'at most 32 levels',
    );
    await query(
      '__proto__[isAdmin]=1&constructor[prototype][isAdmin]=1&prices[__proto__][isAdmin]=1',
    );
    expect('isAdmin' in {}).toBe(false);
  });
});

it('keeps a bracket key that the DTO declares as a name', async () => {
  class Filter {
    @JMapType(() => Number) 'page[size]': number;
  }
  expect(await (await queryOf(Filter))('page[size]=5')).toEqual({ 'page[size]': 5 });
});

it('changes neither the request nor another parameter', async () => {
  class Card {
    @IsOptional() last4: string;
  }
  class Input {
    @IsOptional() count: number;
    @Type(() => Card, {
      discriminator: { property: 'kind', subTypes: [{ name: 'card', value: Card }] },
    })
    pay: Card;
  }
  @Controller()
  class Routes {
    @Post() add(
      @MapBody(Input) _body: Input,
      @MapQuery(Input) ours: Input,
      @Query() theirs: Input,
      @Req() request: any,
    ) {
      return [ours, theirs, request.query, request.body];
    }
  }
  const { call } = await serve(Routes, { pipes: [new ValidationPipe()], adapter: 'fastify' });
  const body = { pay: { kind: 'card', last4: '1' } };
  expect((await call('POST', '/?count=1', body)).body).toEqual([
    { count: 1 },
    { count: '1' },
    { count: '1' },
    body,
  ]);
});

it('reads a nested DTO below a @Transform by the table, and keeps the numeric keys of JSON', async () => {
  class Window {
    @Type(() => Boolean) isOn: boolean;
    @Type(() => Date) day: Date;
  }
  class Filter {
    @Transform(({ value }) => [value].flat()) @Type(() => Window) windows: Window[];
    @IsOptional() @IsObject() counts: object;
  }
  const query = await queryOf(Filter);
  expect(await query('windows[isOn]=false&counts[101]=1')).toEqual({
    windows: [{ isOn: false }],
    counts: { 101: '1' },
  });
  expect((await query('windows[day]=2024-02-30')).statusCode).toBe(400);
});
