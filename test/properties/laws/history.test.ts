import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calls, itemFor } from './support/calls.js';
import type { Item } from './support/items.js';
import { checkLaw, flag } from './support/law.js';
import { graphs } from './support/models.js';
import { World } from './support/world.js';

it('gives a call the same result whatever the mapper did before', () =>
  checkLaw(
    {
      given: graphs(),
      each: fc.record({ call: calls, typeIndex: fc.constantFrom(0, 0, 1, 2), isAsync: flag }),
      usualRuns: 15,
      cases: ['after a failure', 'after another form', 'after another subtype'],
    },
    ({ model, isCyclic }) => {
      const used = new World(model);
      const earlier: (Item & { failed: boolean })[] = [];
      return async ({ call, typeIndex, isAsync }, reach) => {
        const { item } = itemFor(model, call, { isCyclic }, typeIndex);
        const outcome = async (world: World) => {
          const { seen, error } = await world.outcome(call.name, item, { ...call, isAsync });
          return { seen, message: error?.message };
        };
        const actual = await outcome(used);
        if (earlier.length > 0) expect(actual).toEqual(await outcome(new World(model)));
        for (const it of earlier.filter(({ type }) => type === item.type && !actual.seen.failed))
          reach(
            it.failed && 'after a failure',
            it.form !== item.form && 'after another form',
            it.isSubtype !== item.isSubtype && 'after another subtype',
          );
        earlier.push({ ...item, failed: actual.seen.failed });
      };
    },
  ));
