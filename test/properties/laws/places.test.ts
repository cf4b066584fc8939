import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Data, FAULTS } from './support/data.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { graphs } from './support/models.js';
import { attempt, picture } from './support/observe.js';
import { World } from './support/world.js';

const FORMS = ['instance', 'subclass', 'spread'];
const FEATURES = ['class', 'tag', 'restricted', 'arguments', 'factory', 'shared', 'cycle'];

it('maps a value alike at the top, nested and in collections', () =>
  checkLaw(
    {
      given: fc.tuple(graphs(), flag),
      each: fc.record({
        seed: seeds,
        isAdmin: flag,
        faults: fc.subarray([...FAULTS], { maxLength: 1 }),
      }),
      usualRuns: 40,
      cases: [...FORMS.map((it) => `top ${it}`), ...FEATURES, 'refused'],
    },
    ([{ model, isCyclic }, isAsync]) => {
      const world = new World(model);
      return async ({ seed, isAdmin, faults }, reach) => {
        const data = new Data(model, seed, { isAdmin, faults, isCyclic });
        const item = data.source();
        const outcomes: [string, unknown][] = [];
        for (const [place, map] of world.places(item, { isAdmin, isAsync })) {
          const { result, error } = await attempt(map);
          if (error && data.faults.length === 0 && error.code !== 'CYCLE') throw error;
          outcomes.push([place, error ? 'refused' : picture(result)]);
        }
        const [, first] = outcomes[0]!;
        for (const [place, outcome] of outcomes) expect(outcome, place).toEqual(first);
        if (first === 'refused') reach('refused');
        else reach(...data.features, `top ${item.form}`);
      };
    },
  ));
