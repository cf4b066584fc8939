import { inspect, isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { createMapper, JMapper, JMapperAPI, MappingError, MappingType } from 'nestjs-jmapper/core';
import { afterAll, describe, expect, it } from 'vitest';
import { declare, type Pair, scenario, UNDECLARED } from './model.js';
import { type Filter, mapObject, type Modes, PLAIN, Refused } from './reference.js';

const RUNS = {
  seed: Number(process.env.SEED ?? 20261220),
  numRuns: Number(process.env.RUNS ?? 400),
};
const REFUSED = Symbol('refused');
const show = (value: unknown) => inspect(value, { depth: null });
const builtIns = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype));
const builtInsBefore = builtIns();

function apiFor(top: Pair, isAsync = false) {
  const api = new JMapperAPI();
  declare(api, top, isAsync);
  return api;
}

async function outcome(run: () => unknown, expectedError: abstract new (...args: any[]) => Error) {
  try {
    return await run();
  } catch (error) {
    if (error instanceof expectedError) return REFUSED;
    throw error;
  }
}

/** Runs a call against the reference, and checks what must hold whatever the result. */
function agreesWithReference(
  modes: Modes | 'create',
  isAsync: boolean,
  call: (api: JMapperAPI, top: Pair, source: object, existing: any) => unknown,
  creating = PLAIN,
) {
  return async () => {
    const counts = { mapped: 0, refused: 0 };
    await fc.assert(
      fc.asyncProperty(scenario, async ({ top, source, earlier }) => {
        const makeExisting = () =>
          outcome(() => mapObject(top, earlier, undefined, PLAIN), Refused).then((it): any =>
            it === REFUSED ? new top.Destination() : it,
          );
        const [existing, untouched, sourceBefore] = [
          await makeExisting(),
          await makeExisting(),
          show(source),
        ];
        const expected = await outcome(
          () =>
            modes === 'create'
              ? mapObject(top, source, undefined, creating)
              : mapObject(top, source, untouched, modes),
          Refused,
        );
        const actual = await outcome(
          () => call(apiFor(top, isAsync), top, source, existing),
          MappingError,
        );

        // Class names repeat on purpose, so equality has to go by prototype.
        if (!isDeepStrictEqual(actual, expected))
          expect.fail(`${show(actual)}\nshould be\n${show(expected)}\nfor\n${sourceBefore}`);
        expect(show(actual)).not.toContain(UNDECLARED);
        expect(show(source)).toBe(sourceBefore);
        if (actual === REFUSED) expect(show(existing)).toBe(show(untouched));
        else if (modes !== 'create') expect(actual === existing).toBe(true);
        counts[actual === REFUSED ? 'refused' : 'mapped']++;
      }),
      RUNS,
    );
    // A generator that only ever produced refusals would prove little.
    expect(counts.mapped).toBeGreaterThan(RUNS.numRuns / 2);
    if (modes === 'create' || modes.source === 'all') expect(counts.refused).toBeGreaterThan(0);
  };
}

describe('compiled mappings agree with a naive reference', () => {
  const mapper = (api: JMapperAPI) => createMapper({ profiles: [api] });
  const append = { collections: 'append' } as const;
  afterAll(() => expect(builtIns()).toEqual(builtInsBefore));

  it(
    'in map',
    agreesWithReference('create', false, (api, top, source) =>
      mapper(api).map(source, top.Destination),
    ),
  );
  it(
    'in mapArray',
    agreesWithReference(
      'create',
      false,
      (api, top, source) => mapper(api).mapArray([source], top.Destination)[0],
    ),
  );
  it(
    'in mapperFor',
    agreesWithReference('create', false, (api, top, source) =>
      mapper(api).mapperFor(top.Source, top.Destination)(source),
    ),
  );
  it(
    'in mapAsync',
    agreesWithReference('create', true, (api, top, source) =>
      mapper(api).mapAsync(source, top.Destination),
    ),
  );
  it(
    'in mapInto',
    agreesWithReference(PLAIN, false, (api, _, source, existing) =>
      mapper(api).mapInto(source, existing),
    ),
  );
  it(
    'in mapIntoAsync',
    agreesWithReference(PLAIN, true, (api, _, source, existing) =>
      mapper(api).mapIntoAsync(source, existing),
    ),
  );
  it(
    'when appending',
    agreesWithReference({ ...PLAIN, append: true }, true, (api, _, source, existing) =>
      mapper(api).mapIntoAsync(source, existing, append),
    ),
  );

  const TYPES = {
    all: MappingType.ALL_FIELDS,
    valued: MappingType.ONLY_VALUED_FIELDS,
    null: MappingType.ONLY_NULL_FIELDS,
  };
  const jmapper = (api: JMapperAPI, top: Pair) => new JMapper(top.Destination, top.Source, api);

  it(
    "in JMapper's create with valued fields only",
    agreesWithReference(
      'create',
      false,
      (api, top, source) => jmapper(api, top).getDestination(source, TYPES.valued),
      { ...PLAIN, source: 'valued' },
    ),
  );

  const ENRICH: [destination: Filter, source: Filter, runsAs?: Partial<Modes>][] = [
    ['all', 'all'],
    ['all', 'valued'],
    ['all', 'null', { destination: 'valued' }],
    ['valued', 'all'],
    ['valued', 'valued'],
    ['valued', 'null'],
    ['null', 'all', { source: 'valued' }],
    ['null', 'valued'],
  ];
  for (const [destination, source, runsAs] of ENRICH) {
    const enrich = (api: JMapperAPI, top: Pair, from: object, existing: object) =>
      jmapper(api, top).getDestination(existing, from, TYPES[destination], TYPES[source]);
    it(
      `in JMapper's enrich of ${destination} fields from ${source} ones`,
      agreesWithReference({ destination, source, append: true, ...runsAs }, false, enrich),
    );
  }
});
