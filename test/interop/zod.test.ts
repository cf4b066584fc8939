import { Controller, Get, Patch } from '@nestjs/common';
import { MapBody, MapQuery } from 'nestjs-jmapper';
import { createZodDto, ZodValidationPipe } from 'nestjs-zod';
import { describe, expect, it } from 'vitest';
import { z as zod4 } from 'zod';
import { z as zod3 } from 'zod3';
import { serve } from '../support/app.js';
import { mapperWith, typesOf, warningsOf } from '../support/mapping.js';

describe.each([
  ['4', zod4],
  ['3', zod3 as never],
])('a createZodDto class of Zod %s', (_, z) => {
  it("has the types of its schema's result", () => {
    const node: any = z.object({
      name: z.string(),
      children: z.lazy(() => z.array(node)).optional(),
    });
    class All extends createZodDto(
      z.object({
        at: z.date().nullable(),
        count: z.coerce.number().int().default(1),
        state: z.enum(['on', 'off']),
        either: z.union([z.string(), z.number()]),
        made: z.string().transform(Number),
        prices: z.record(z.string(), z.number()),
        json: z.record(z.string(), z.unknown()),
        node,
      }),
    ) {}
    expect(typesOf(All)).toEqual({
      at: 'Date',
      count: 'number',
      state: 'enum { on, off }',
      either: 'string | number',
      made: 'unknown',
      prices: 'Record<string, number>',
      json: 'JSON',
      node: 'a Zod object',
    });
    const mapped = mapperWith((api) => api.mapping(Object, All)).map(
      { node: { name: 'a', hash: 'x', children: [{ name: 1, hash: 'x' }] } },
      All,
    );
    expect(mapped).toEqual({ node: { name: 'a', children: [{ name: '1' }] } });
  });

  it('is warned of where a transform hides its fields', () => {
    class Renamed extends createZodDto(
      z.object({ a: z.string() }).transform(({ a }) => ({ b: a })),
    ) {}
    expect(warningsOf((api) => api.mapping(Object, Renamed))).toEqual([
      expect.stringMatching(/^HIDDEN_FIELDS Renamed: /),
    ]);
  });

  it('keeps what its schema made, and none of its defaults in a PATCH', async () => {
    class Input extends createZodDto(
      z.object({
        take: z.string().transform(Number),
        order: z.string().default('id'),
        stock: z.number().default(0),
      }),
    ) {}
    @Controller()
    class Routes {
      @Get() find(@MapQuery(Input) input: Input) {
        return input;
      }
      @Patch() edit(@MapBody(Input, { partial: true }) input: Input) {
        return input;
      }
    }
    const { call } = await serve(Routes, { pipes: [new ZodValidationPipe()] });
    expect((await call('GET', '/?take=5')).body).toEqual({ take: 5, order: 'id', stock: 0 });
    expect((await call('PATCH', '/', { take: '5', version: 0 })).body).toEqual({ take: 5 });
  });
});
