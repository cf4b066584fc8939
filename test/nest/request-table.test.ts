// One DTO through every adapter, pipe, encoding and method.
import multipart from '@fastify/multipart';
import {
  Controller,
  Get,
  Patch,
  Post,
  StandardSchemaValidationPipe,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { NoFilesInterceptor } from '@nestjs/platform-express';
import { Exclude, Expose, Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsInt,
  IsOptional,
  IsString,
  ValidateNested,
} from 'class-validator';
import { JMapperModule, MapBody, MapParams, MapQuery } from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTER_NAMES, type RunningApp, startApp } from '../support/app.js';

class Place {
  @IsOptional() @IsInt() floor?: number;
  @IsOptional() @IsBoolean() hasLift?: boolean = true;
}
class Input {
  @IsOptional() @IsInt() count?: number;
  @IsOptional() @IsBoolean() isActive?: boolean;
  @IsOptional() @Type(() => Date) @IsDate() day?: Date;
  @IsOptional() @IsArray() @IsString({ each: true }) tags?: string[];
  @IsOptional() @ValidateNested() @Type(() => Place) place?: Place;
  @IsOptional() @IsInt() limit = 20;
  @IsOptional() @IsString() @Expose({ name: 'zip_code' }) zip?: string;
  @Exclude() role?: string;
}

const orText = (type: z.ZodType, fromText: z.ZodType) => z.union([type, fromText]).optional();
const digits = z
  .string()
  .regex(/^\d*$/)
  .transform((it) => (it ? Number(it) : undefined));
const schema = z.looseObject({
  count: orText(z.int(), digits),
  isActive: orText(z.boolean(), z.stringbool()),
  limit: orText(z.int(), digits).default(20),
});

const PIPES = {
  none: () => [],
  plain: () => [new ValidationPipe()],
  whitelist: () => [new ValidationPipe({ whitelist: true })],
  'whitelist and transform': () => [new ValidationPipe({ whitelist: true, transform: true })],
  'implicit conversion': () => [
    new ValidationPipe({ transform: true, transformOptions: { enableImplicitConversion: true } }),
  ],
  Zod: () => [new StandardSchemaValidationPipe()],
};

type Fields = [string, string][];
const ENCODINGS = {
  query: (fields: Fields) => [`/query?${new URLSearchParams(fields)}`, undefined],
  'URL-encoded': (fields: Fields) => ['/body', new URLSearchParams(fields)],
  multipart(fields: Fields) {
    const form = new FormData();
    for (const [name, value] of fields) form.append(name, value);
    return ['/body', form];
  },
} as const;

const ROWS = ADAPTER_NAMES.flatMap((adapter) =>
  Object.keys(PIPES).map((pipe) => [adapter, pipe] as const),
);

describe.each(ROWS)('on %s with the pipe: %s', (adapter, pipe) => {
  const options = pipe === 'Zod' ? { schema } : {};
  const partial = { ...options, partial: true };
  @Controller()
  @UseInterceptors(...(adapter === 'express' ? [NoFilesInterceptor()] : []))
  class Routes {
    @Post('query') postQuery(@MapQuery(Input, options) input: Input) {
      return input;
    }
    @Patch('query') patchQuery(@MapQuery(Input, partial) input: Input) {
      return input;
    }
    @Post('body') postBody(@MapBody(Input, options) input: Input) {
      return input;
    }
    @Patch('body') patchBody(@MapBody(Input, partial) input: Input) {
      return input;
    }
    @Get(':count/:isActive/:day') path(@MapParams(Input, options) input: Input) {
      return input;
    }
  }
  let app: RunningApp;
  beforeAll(async () => {
    app = await startApp(
      { imports: [JMapperModule.forRoot({ strict: true })], controllers: [Routes] },
      adapter,
      (it: any) => {
        it.useGlobalPipes(...PIPES[pipe]());
        return adapter === 'fastify' && it.register(multipart, { attachFieldsToBody: 'keyValues' });
      },
    );
  });
  afterAll(() => app.close());

  describe.each(['POST', 'PATCH'])('a %s', (method) => {
    const [defaults, placeDefaults] =
      method === 'POST' ? [{ limit: 20 }, { hasLift: true }] : [{}, {}];

    it.each(Object.keys(ENCODINGS))('reads text by the table: %s', async (encoding) => {
      const send = (...fields: Fields) =>
        app.call(method, ...(ENCODINGS[encoding](fields) as [string, unknown]));
      const read = async (...fields: Fields) => (await send(...fields)).body;
      expect(
        await read(
          ['count', '2'],
          ['isActive', 'false'],
          ['day', '2024-03-25'],
          ['tags', 'a'],
          ['limit', '5'],
          ['zip_code', '01'],
          ['role', 'admin'],
          ['other', 'x'],
        ),
      ).toEqual({
        count: 2,
        isActive: false,
        day: '2024-03-25T00:00:00.000Z',
        tags: ['a'],
        limit: 5,
        zip: '01',
      });
      expect(await read(['count', ''], ['day', ''])).toEqual(defaults);
      expect(
        await read(
          ['tags[]', 'a'],
          ['tags[]', 'b'],
          ['place[floor]', '3'],
          ['day', '1584018000000'],
        ),
      ).toEqual({
        ...defaults,
        tags: ['a', 'b'],
        place: { ...placeDefaults, floor: 3 },
        day: '2020-03-12T13:00:00.000Z',
      });
      const many = Array.from({ length: 25 }, (_, index) => `t${index}`);
      expect(
        await read(...many.map((tag, index): Fields[0] => [`tags[${index}]`, tag]).reverse()),
      ).toEqual({ ...defaults, tags: many });
      if (pipe !== 'Zod')
        expect(await read(['place', '{"floor":3,"code":1}'])).toEqual({
          ...defaults,
          place: { ...placeDefaults, floor: 3 },
        });
      for (const bad of [
        ['day', '2024-02-30'],
        ['day', '03/04/2024'],
        ['isActive', 'maybe'],
        ['count', '0x10'],
        ['limit', 'all'],
        ['place[floor]', 'top'],
      ] as Fields) {
        const { status, body } = await send(bad);
        expect([status, String(body.message)], String(bad)).toEqual([
          400,
          expect.stringContaining(bad[0].replace(/\[.*/, '')),
        ]);
      }
    });

    it('validates JSON as it was sent, and has nothing misread', async () => {
      const send = (body: object) => app.call(method, '/body', body);
      expect(
        (
          await send({
            count: 2,
            isActive: false,
            day: '2024-03-25',
            place: {},
            zip_code: '01',
            role: 'admin',
          })
        ).body,
      ).toEqual({
        ...defaults,
        count: 2,
        isActive: false,
        day: '2024-03-25T00:00:00.000Z',
        place: placeDefaults,
        zip: '01',
      });
      for (const day of ['2024-02-30', '03/04/2024'])
        expect((await send({ day })).status).toBe(400);
      const takesText = ['none', 'implicit conversion', 'Zod'].includes(pipe);
      const { status, body } = await send({ count: '5', isActive: 'false' });
      expect(takesText ? body : status).toEqual(
        takesText ? { ...defaults, count: 5, isActive: false } : 400,
      );
    });
  });

  it("reads a path's parameters", async () => {
    expect((await app.call('GET', '/7/false/2024-03-25')).body).toEqual({
      count: 7,
      isActive: false,
      day: '2024-03-25T00:00:00.000Z',
      limit: 20,
    });
    expect((await app.call('GET', '/7/false/2024-02-30')).status).toBe(400);
  });
});
