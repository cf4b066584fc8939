import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { RouteSchema } from '@nestjs/platform-fastify';
import { Exclude, Expose, instanceToPlain, Transform } from 'class-transformer';
import fc from 'fast-check';
import { JMapperModule, JMapType, MapResponse, recordOf, setOf } from 'nestjs-jmapper';
import { map } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ADAPTER_NAMES, bootFailure, serve } from '../support/app.js';

const AT = new Date('2024-03-25T10:00:00.123Z');
class EventDto {
  @JMapType(() => Date) at: Date;
}
const profile = (api) => api.mapping(Object, EventDto);
function controller(Dto: any, result: () => unknown, ...decorators: MethodDecorator[]) {
  @Controller()
  class Events {
    @Get() @MapResponse(Dto) list() {
      return result();
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Events.prototype, 'list')!;
  for (const decorate of decorators) decorate(Events.prototype, 'list', descriptor);
  return Events;
}
const events = (...decorators: MethodDecorator[]) =>
  controller(EventDto, () => [{ at: AT }], ...decorators);
const mapping = (change: (result: any) => unknown) => ({
  intercept: (_, next) => next.handle().pipe(map(change)),
});
const kindOf = ([item]: any[]) => `${item.constructor.name} with ${typeof item.at}`;

describe.each(ADAPTER_NAMES)('On %s', (adapter) => {
  /** What the server is given to send. */
  async function sent(options: object, outer?: object) {
    const prepare = (app) => outer && app.useGlobalInterceptors(outer);
    const { call } = await serve(events(), { adapter, profile, options, prepare });
    const stringify = vi.spyOn(JSON, 'stringify');
    const { text } = await call('GET', '/');
    const [given] = stringify.mock.calls.findLast(([it]) => it?.[0]?.at)!;
    stringify.mockRestore();
    expect(text).toBe(`[{"at":"${AT.toISOString()}"}]`);
    return kindOf(given);
  }

  it('a result is plain where nothing sees it, and under an interceptor only if the app says so', async () => {
    const outer = mapping((it) => it);
    expect([
      await sent({}),
      await sent({ plainResponses: false }),
      await sent({}, outer),
      await sent({ plainResponses: true }, outer),
    ]).toEqual([
      'Object with string',
      'EventDto with object',
      'EventDto with object',
      'Object with string',
    ]);
  });

  it("a route's bytes are the same with and without plain responses", async () => {
    class Stamp {
      @JMapType(() => Date) at: Date;
      toJSON(key: string) {
        return { key, time: this.at?.getTime() };
      }
    }
    class Inner {
      @JMapType(() => Date) at: Date = AT;
      @JMapType(() => BigInt) big: bigint;
    }
    class Marked {
      @Exclude() @JMapType(() => Date) hidden: Date;
      @Expose({ groups: ['admin'] }) @JMapType(() => String) grouped: string;
      @Expose() get year() {
        return this.hidden?.getUTCFullYear();
      }
      get unexposed() {
        return 1;
      }
    }
    class Row {
      name = 'default';
      @JMapType(() => Date) at: Date;
      @JMapType(() => [Date]) all: Date[];
      @JMapType(() => setOf(Date)) set: Set<Date>;
      @JMapType(() => recordOf(Date)) byName: Record<string, Date>;
      @JMapType(() => Object) json: unknown;
      @JMapType(() => Stamp) stamp: Stamp;
      @JMapType(() => [Inner]) inner: Inner[];
      @JMapType(() => Marked) marked: Marked;
      untyped: unknown;
    }
    class LocalDate extends Date {
      toJSON() {
        return 'local';
      }
    }
    const extremes = [
      -8.64e15, -62_167_219_200_001, -1, 0, 951_782_400_000, 253_402_300_799_999,
      253_402_300_800_000, 8.64e15,
    ];
    const date = fc.oneof(
      fc.date({ noInvalidDate: true }),
      fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
      fc.constantFrom(
        ...extremes.map((it) => new Date(it)),
        new LocalDate(0),
        Object.assign(new Date(0), { toJSON: () => 'own' }),
      ),
    );
    const some = (fields: Record<string, fc.Arbitrary<unknown>>) =>
      fc.record(
        Object.fromEntries(Object.entries(fields).map(([name, it]) => [name, fc.option(it)])),
        { requiredKeys: [] },
      );
    const key = fc.constantFrom('a', '1', '__proto__', 'toJSON', 'constructor');
    const row = some({
      name: fc.string(),
      at: date,
      all: fc.array(fc.option(date), { maxLength: 3 }),
      set: fc.array(date, { maxLength: 2 }),
      byName: fc.dictionary(
        key.filter((it) => it !== 'constructor'),
        date,
        { noNullPrototype: true },
      ),
      json: fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.array(fc.record({ at: date }))),
      stamp: some({ at: date }),
      inner: fc.array(some({ at: date, big: fc.bigInt() }), { maxLength: 2 }),
      marked: some({ hidden: date, grouped: fc.string() }),
      untyped: fc.oneof(date, fc.double({ noNaN: true }), fc.array(date)),
    }).map((it) => ({ name: undefined, ...it }));

    let result: unknown;
    const withHook = (api) =>
      api
        .mapping(Object, Row)
        .after((_, it) => Object.assign(it, { added: AT, invalid: new Date(NaN) }));
    const setups = [false, undefined, true].map((plainResponses) => ({
      adapter,
      profile: withHook,
      options: { plainResponses },
      prepare: (app) => plainResponses && app.useGlobalInterceptors(mapping((it) => it)),
    }));
    const apps: any[] = [];
    for (const setup of setups)
      apps.push(
        await serve(
          controller(Row, () => result),
          setup,
        ),
      );
    const property = fc.asyncProperty(
      fc.oneof(row, fc.array(fc.option(row), { maxLength: 3 })),
      async (value) => {
        result = value;
        const [expected, ...others] = await Promise.all(apps.map((app) => app.call('GET', '/')));
        expect(expected.status).toBe(200);
        expect(others.map((it) => it.text)).toEqual([expected.text, expected.text]);
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 100),
    });
  });
});

describe('Real dates and classes stay for', () => {
  const bodyOf = async (type: any, setup: object) =>
    (await (await serve(type, { profile, ...setup })).call('GET', '/')).body;
  const REAL = 'EventDto with object';

  it("Express's json replacer, and middleware that wraps res.json", async () => {
    const replacing = (app) => app.set('json replacer', (_, it) => kindOf(it));
    const wrapping = (app) =>
      app.use((_, response, next) => {
        const json = response.json.bind(response);
        response.json = (body) => json(kindOf(body));
        next();
      });
    for (const prepare of [replacing, wrapping])
      expect(await bodyOf(events(), { prepare })).toBe(REAL);
  });

  it("Fastify's hooks, serializers and response schemas", async () => {
    const text = (it) => JSON.stringify([kindOf(it)]);
    const setups = [
      (server) => server.addHook('preSerialization', async (_, __, it) => [kindOf(it)]),
      (server) => server.setReplySerializer(text),
      (server) =>
        server.addHook(
          'preHandler',
          async (_, reply) => void reply.type('application/json; charset=utf-8').serializer(text),
        ),
    ];
    for (const setup of setups)
      expect(
        await bodyOf(events(), {
          adapter: 'fastify',
          prepare: (app) => void setup(app.getHttpAdapter().getInstance()),
        }),
      ).toEqual([REAL]);
    const items = { type: 'object', properties: { at: { type: 'string', format: 'date' } } };
    const schema = RouteSchema({ response: { 200: { type: 'array', items } } });
    expect(await bodyOf(events(schema), { adapter: 'fastify' })).toEqual([
      { at: expect.stringMatching(/^2024-03-2\d$/) },
    ]);
  });

  it("an app's own Date.prototype.toJSON", async () => {
    const patched = vi.spyOn(Date.prototype, 'toJSON').mockReturnValue('local');
    onTestFinished(() => patched.mockRestore());
    expect(await bodyOf(events(), {})).toEqual([{ at: 'local' }]);
  });

  it('a serializer, and a marked class under any interceptor, so that masks still run', async () => {
    class CardDto {
      @Transform(({ value }) => value.getUTCFullYear()) @JMapType(() => Date) at: Date;
    }
    const serialize = (it) => instanceToPlain(it);
    for (const outer of [ClassSerializerInterceptor, mapping(serialize)]) {
      const cards = controller(CardDto, () => ({ at: AT }));
      UseInterceptors(outer)(cards);
      expect(
        await bodyOf(cards, {
          profile: (api) => api.mapping(Object, CardDto),
          options: { plainResponses: true },
        }),
      ).toEqual({ at: 2024 });
    }
  });
});

it('refuses a plainResponses that is no boolean', async () => {
  expect(
    await bootFailure({ imports: [JMapperModule.forRoot({ plainResponses: 'false' as any })] }),
  ).toContain('plainResponses must be true or false');
});
