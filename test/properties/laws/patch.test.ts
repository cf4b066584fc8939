// Functions were written for whole objects, and a PATCH gives them a part of one.
import { Controller, Patch, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsOptional } from 'class-validator';
import fc from 'fast-check';
import { type JMapperAPI, JMapperModule, MapBody } from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type RunningApp, startApp } from '../../support/app.js';
import { classWith } from './support/classes.js';
import { checkLaw, flag, runs, SEED } from './support/law.js';

const USUAL_RUNS = 40;
const PATHS = ['given', 'family', 'home.town', 'home.postcode', 'home.spot.height'];

class Spot {
  @IsOptional() height?: string;
}
class Home {
  @IsOptional() town?: string;
  @IsOptional() postcode?: string = '0';
  @IsOptional() @Type(() => Spot) spot?: Spot;
}
class Fields {
  @IsOptional() given?: string;
  @IsOptional() family?: string = '0';
  @IsOptional() @Type(() => Home) home?: Home;
  @IsOptional() always?: string;
  @IsOptional() noise?: string;
}

/** What a function makes of its values. Only the last gets by without one of them. */
const STYLES = {
  throws: (values: any[]) => values.map((it) => it.trim()).join(' '),
  text: (values: any[]) => values.map((it) => `${it}`).join(' '),
  sum: (values: any[]) => values.reduce((sum, it) => sum + Number(it), 0),
  tolerant: (values: any[]) => values.map((it) => it ?? '-').join(' '),
};

const reader = fc
  .record({
    paths: fc.oneof(
      ...[1, 2, 2, 3].map((it) => fc.shuffledSubarray(PATHS, { minLength: it, maxLength: it })),
    ),
    style: fc.constantFrom(...(Object.keys(STYLES) as (keyof typeof STYLES)[])),
    role: fc.constantFrom('function', 'function', 'needs', 'getter', 'when'),
    isAsync: flag,
  })
  // A `when` gives no value that could show a missing field.
  .filter(({ role, style }) => role !== 'when' || style === 'throws' || style === 'tolerant');
type Reader = typeof reader extends fc.Arbitrary<infer Value> ? Value : never;

const route = fc.record({
  readers: fc.array(reader, { minLength: 1, maxLength: 2 }),
  place: fc.constantFrom('top', 'nested', 'list'),
});
type Route = typeof route extends fc.Arbitrary<infer Value> ? Value : never;

const request = fc.record({
  sent: fc.tuple(...PATHS.map(() => flag)).map((isSent) => PATHS.filter((_, at) => isSent[at])),
  hasParents: flag,
  // No function reads this field, so it may not sway one.
  noise: fc.constantFrom(undefined, 'word', 'undefined', 'NaN'),
  // A client may also send that word for a field that is read.
  word: fc.constantFrom(undefined, undefined, undefined, 'undefined'),
});

const valuesAt = (source: unknown, paths: string[]) =>
  paths.map((path) => path.split('.').reduce((owner: any, name) => owner?.[name], source));

function build({ readers, place }: Route, index: number) {
  const Input = classWith('Input', [], Fields);
  const Stored = classWith('Stored', ['noise', ...readers.map((_, at) => `made${at}`)]);
  const [Outer, OuterStored] = [classWith('Outer', ['inner']), classWith('OuterStored', ['inner'])];
  Type(() => Input)(Outer.prototype, 'inner');
  const compute = ({ paths, style }: Reader, source: unknown) =>
    STYLES[style](valuesAt(source, paths));
  readers.forEach((it, at) => {
    if (it.role !== 'getter') return;
    Object.defineProperty(Input.prototype, `made${at}`, {
      get() {
        return compute(it, this);
      },
    });
  });

  function profile(api: JMapperAPI) {
    const mapping = api.mapping(Input, Stored).require('none');
    readers.forEach((it, at) => {
      const now = (source) =>
        it.role === 'when' ? compute(it, source) !== '' : compute(it, source);
      const run: any = it.isAsync ? async (source) => now(await Promise.resolve(source)) : now;
      if (it.role === 'when') mapping.field(`made${at}`, 'always', { when: run });
      if (it.role === 'function') mapping.field(`made${at}`, run);
      if (it.role === 'needs') mapping.field(`made${at}`, run, { needs: it.paths as never });
    });
    if (place === 'top') return;
    api.types(Outer, { inner: place === 'list' ? [Input] : Input });
    api.types(OuterStored, { inner: place === 'list' ? [Stored] : Stored });
    api.mapping(Outer, OuterStored);
  }

  const [From, To] = place === 'top' ? [Input, Stored] : [Outer, OuterStored];
  @Controller(String(index))
  class Changes {
    @Patch() change(@MapBody(From, To, { partial: true }) changes: object) {
      return changes;
    }
  }
  return { profile, controller: Changes };
}

/** A body with these paths. A parent with nothing in it is sent or not, which must not matter. */
function bodyOf(sent: string[], hasParents: boolean, noise?: string, word?: string) {
  const body: any = { always: 'yes', noise, ...(hasParents && { home: { spot: {} } }) };
  for (const path of sent) {
    const names = path.split('.');
    const owner = names.slice(0, -1).reduce((parent, name) => (parent[name] ??= {}), body);
    owner[names.at(-1)!] = (path === sent[0] && word) || String(PATHS.indexOf(path) + 1);
  }
  return body;
}

function verdictOn({ paths, style, role }: Reader, sent: string[]) {
  const missing = paths.filter((path) => !sent.includes(path));
  if (missing.length === paths.length) return { verdict: 'left out', missing };
  if (missing.length === 0) return { verdict: 'whole', missing };
  if (role === 'needs') return { verdict: 'refused for its needs', missing };
  return { verdict: style === 'tolerant' ? 'gets by' : `refused for ${style}`, missing };
}

const VERDICTS = ['its needs', 'throws', 'text', 'sum'].map((it) => `refused for ${it}`);
const CASES = [
  ...VERDICTS,
  'left out',
  'whole',
  'gets by',
  'top',
  'nested',
  'list',
  'when',
  'refused beside "undefined"',
];

describe.each([false, true])('a PATCH, with transform: %s,', (transform) => {
  const numRuns = Math.min(runs(USUAL_RUNS), 500);
  const routes = fc.sample(route, { seed: SEED + Number(transform), numRuns, unbiased: true });
  let app: RunningApp;

  beforeAll(async () => {
    const built = routes.map(build);
    const mapping = JMapperModule.forRoot({ profiles: built.map((it) => it.profile) });
    const controllers = built.map((it) => it.controller);
    app = await startApp({ imports: [mapping], controllers }, 'express', (it) =>
      it.useGlobalPipes(new ValidationPipe({ transform })),
    );
  });
  afterAll(() => app?.close());

  it('leaves out a function of unsent fields, and asks for what one cannot do without', () =>
    checkLaw(
      { given: fc.constantFrom(...routes), each: request, usualRuns: USUAL_RUNS, cases: CASES },
      (route) =>
        async ({ sent, hasParents, noise, word }, reach) => {
          const { readers, place } = route;
          const placed = (it: object) =>
            place === 'top' ? it : { inner: place === 'list' ? [it] : it };
          const hasSum = readers.some((it) => it.style === 'sum');
          const body = bodyOf(sent, hasParents, noise, hasSum ? undefined : word);
          const reply = await app.call('PATCH', `/${routes.indexOf(route)}`, placed(body));
          const verdicts = readers.map((it) => verdictOn(it, sent));
          const refused = verdicts.filter((it) => it.verdict.startsWith('refused'));
          if (refused.length > 0) {
            // The field's own name, or that of its parent where that is missing as well.
            const names = refused
              .flatMap((it) => it.missing)
              .flatMap((path) => {
                const steps = path.split('.');
                return steps.filter(
                  (_, at) => !valuesAt(body, [steps.slice(0, at + 1).join('.')])[0],
                );
              });
            expect(reply.status, reply.text).toBe(400);
            expect(String(reply.body.message)).toMatch(new RegExp(`\\b(${names.join('|')})\\b`));
            return reach(
              refused[0]!.verdict,
              noise === 'undefined' && 'refused beside "undefined"',
            );
          }
          const made = readers.flatMap(({ role, style, paths }, at) => {
            if (verdicts[at]!.verdict === 'left out') return [];
            return [[`made${at}`, role === 'when' ? 'yes' : STYLES[style](valuesAt(body, paths))]];
          });
          expect(reply.body).toEqual(placed({ noise, ...Object.fromEntries(made) }));
          reach(place, ...verdicts.map((it) => it.verdict), ...readers.map((it) => it.role));
        },
    ));
});
