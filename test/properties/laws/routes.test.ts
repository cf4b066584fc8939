// Many models share one app, since starting it costs more than all their requests.
import { Controller, Get, Patch, Post } from '@nestjs/common';
import fc from 'fast-check';
import { JMapperModule, MapBody, MapResponse } from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type RunningApp, startApp } from '../../support/app.js';
import { Data } from './support/data.js';
import { SECRET } from './support/items.js';
import { checkLaw, runs, SEED, seeds } from './support/law.js';
import { type Model, models } from './support/models.js';
import { picture } from './support/observe.js';
import { onWarning, World } from './support/world.js';

const USUAL_RUNS = 15;
const sample = (from: fc.Arbitrary<Model>, seed: number) =>
  fc
    .sample(from, { seed, numRuns: Math.min(runs(USUAL_RUNS), 300), unbiased: true })
    .map((model) => new World(model));
const topOf = ({ classes, model }: World) => classes.of(model.types[0]!);
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** What the next handler returns, and what the last one was given. */
const handler: { result?: unknown; argument?: unknown } = {};

function responseController(world: World, index: number) {
  const { Source, Dto } = topOf(world);
  const from: any = Source;
  const isAmbiguous = world.model.types[0]!.subtype === 'restricted';
  @Controller(`out/${index}`)
  class Responses {
    @Get('one') @MapResponse(Dto, isAmbiguous ? { from } : {}) one(): any {
      return handler.result;
    }
    @Get('list') @MapResponse([Dto], { from }) list(): any {
      return [handler.result];
    }
    @Get('page') @MapResponse([Dto], { from, at: 'items' }) page(): any {
      return { items: [handler.result] };
    }
  }
  return Responses;
}

function requestController(world: World, index: number) {
  const { Source, Dto } = topOf(world);
  @Controller(`in/${index}`)
  class Requests {
    @Post('one') one(@MapBody(Source, Dto) dto: object) {
      handler.argument = dto;
    }
    @Post('list') list(@MapBody([Source], Dto) dtos: object[]) {
      handler.argument = dtos[0];
    }
    @Patch('one') patch(@MapBody(Source, Dto, { partial: true }) changes: object) {
      handler.argument = changes;
    }
  }
  return Requests;
}

describe('routes', () => {
  const outgoing = sample(models(), SEED);
  // A request DTO is a class, and has to declare the types of its objects.
  const incoming = sample(
    models({ type: { isFromObject: false }, field: { isTyped: true } }),
    SEED + 1,
  );
  const callsTo = (worlds: World[]) => ({
    given: fc.constantFrom(...worlds.map((it) => it.model)),
    each: seeds,
    usualRuns: USUAL_RUNS,
  });
  let app: RunningApp;

  beforeAll(async () => {
    const profiles = [...outgoing, ...incoming].map((it) => it.profile);
    const controllers = [...outgoing.map(responseController), ...incoming.map(requestController)];
    app = await startApp({
      imports: [JMapperModule.forRoot({ profiles, onWarning })],
      controllers,
    });
  });
  afterAll(() => app?.close());

  it('send what the mapper makes, and no guarded field', () =>
    checkLaw(
      { ...callsTo(outgoing), cases: ['guard', 'spread', 'subclass', 'nested spread'] },
      (model) => async (seed, reach) => {
        const index = outgoing.findIndex((it) => it.model === model);
        const world = outgoing[index]!;
        const { Source, Dto } = topOf(world);
        const data = new Data(model, seed, { onlyGuards: true });
        handler.result = world.objects().source(data.source());
        const dto = asJson(world.mapper.map(handler.result, Dto, { from: Source }));
        const bodies = { one: dto, list: [dto], page: { items: [dto] } };
        for (const [route, expected] of Object.entries(bodies)) {
          const { body, text } = await app.call('GET', `/out/${index}/${route}`);
          expect(text, route).not.toMatch(SECRET);
          expect(body, route).toEqual(expected);
        }
        reach(...data.features);
      },
    ));

  it('take in what the mapper makes, and no guarded field', () =>
    checkLaw(
      { ...callsTo(incoming), cases: ['guard', 'reverse', 'include', 'nested instance'] },
      (model) => async (seed, reach) => {
        const index = incoming.findIndex((it) => it.model === model);
        const world = incoming[index]!;
        const { Source, Dto } = topOf(world);
        const data = new Data(model, seed, { isRequest: true });
        const item = data.source();
        const source = world.objects().source(item);
        const send = async (method: string, route: string, body: unknown) => {
          const { status, text } = await app.call(method, `/in/${index}/${route}`, body);
          expect(status, `${method} ${route}: ${text}`).toBeLessThan(300);
          expect(JSON.stringify(picture(handler.argument)), method).not.toMatch(SECRET);
          return handler.argument as any;
        };
        const expected = picture(world.mapper.map(source, Dto, { from: Source }), { asTree: true });
        expect(picture(await send('POST', 'one', source), { asTree: true })).toEqual(expected);
        expect(picture(await send('POST', 'list', [source]), { asTree: true })).toEqual(expected);
        expect((await send('PATCH', 'one', source)).code).toBe(item.values.code);
        reach(...data.features);
      },
    ));
});
