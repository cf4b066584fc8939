import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calls, itemFor } from './support/calls.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { graphs } from './support/models.js';
import { World } from './support/world.js';

const CASES = ['paths', 'matched key', 'shared', 'cycle', 'reverse'];

it('gives the same in any order of fields, rules and mappings', () =>
  checkLaw(
    {
      given: fc.tuple(graphs(), seeds, flag),
      each: calls,
      usualRuns: 40,
      cases: [...CASES, 'map', 'mapInto', 'refused'],
    },
    ([{ model, isCyclic }, order, isAsync]) => {
      const [inOrder, shuffled] = [new World(model), new World(model, { order: order + 1 })];
      return async (call, reach) => {
        const { data, item } = itemFor(model, call, { isCyclic });
        const outcome = (world: World) => world.outcome(call.name, item, { ...call, isAsync });
        const [expected, actual] = [await outcome(inOrder), await outcome(shuffled)];
        expect(actual.seen, (actual.error ?? expected.error)?.message).toEqual(expected.seen);
        reach(...(actual.error ? ['refused'] : [call.name, ...data.features]));
      };
    },
  ));
