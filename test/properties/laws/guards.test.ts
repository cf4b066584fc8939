import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Data } from './support/data.js';
import { SECRET } from './support/items.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { models } from './support/models.js';
import { picture } from './support/observe.js';
import { World } from './support/world.js';

const textOf = (value: unknown) => JSON.stringify(picture(value));
const GUARDS = ['when', 'ignore', 'ignoreSource', "subtype's guard"];
const FORMS = ['nested instance', 'nested subclass', 'nested spread'];

const given = fc.record({ model: models(), isAsync: flag });

it('never shows a guarded field, wherever the value sits and whatever its form', () =>
  checkLaw(
    {
      given,
      each: seeds,
      usualRuns: 40,
      cases: [...GUARDS, ...FORMS, 'include', 'reverse', 'list', 'record', 'shown to an admin'],
    },
    ({ model, isAsync }) => {
      const world = new World(model);
      return async (seed, reach) => {
        const data = new Data(model, seed, { onlyGuards: true });
        const item = data.source();
        for (const [place, map] of world.places(item, { isAsync, onlyGuards: true })) {
          const result = await map();
          expect(textOf(result), place).not.toMatch(SECRET);
          expect(result.code, place).toBe(item.values.code);
        }
        // The secrets were within reach: only the guard kept them out.
        const [, mapForAdmin] = world.places(item, { isAsync, isAdmin: true })[0]!;
        reach(...data.features, SECRET.test(textOf(await mapForAdmin())) && 'shown to an admin');
      };
    },
  ));

it('never writes a guarded field in an update', () =>
  checkLaw(
    {
      given,
      each: seeds,
      usualRuns: 40,
      cases: [...GUARDS, ...FORMS, 'matched key', 'frozen', 'changed arguments'],
    },
    ({ model, isAsync }) => {
      const world = new World(model);
      return async (seed, reach) => {
        const data = new Data(model, seed, { onlyGuards: true });
        const { seen, error } = await world.outcome('mapInto', data.update(), { isAsync });
        expect(JSON.stringify(seen)).not.toMatch(SECRET);
        if (!error) reach(...data.features);
      };
    },
  ));
