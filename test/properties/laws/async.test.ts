import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calls, itemFor } from './support/calls.js';
import { FAULTS } from './support/data.js';
import { sendsArgument } from './support/items.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { graphs } from './support/models.js';
import { delays, unhandledDuring } from './support/promises.js';
import { World } from './support/world.js';

const CASES = ['factory', 'arguments', 'tag', 'matched key', 'paths', 'shared', 'cycle'];

it('gives the same with promises as without', () =>
  checkLaw(
    {
      given: fc.tuple(graphs(), seeds),
      each: fc.tuple(calls, flag),
      usualRuns: 40,
      cases: [...CASES, 'map', 'mapArray', 'mapInto', 'same error'],
    },
    ([{ model, isCyclic }, timing]) => {
      const { wrap, settled } = delays(timing);
      const [prompt, delayed] = [new World(model), new World(model, { wrap })];
      return async ([call, isLazy], reach) => {
        const { data, item } = itemFor(model, call, { isCyclic });
        const now = await prompt.outcome(call.name, item, call);
        const later = await delayed.outcome(call.name, item, { ...call, isAsync: true, isLazy });
        await settled();
        expect(later.seen, (later.error ?? now.error)?.message).toEqual(now.seen);
        if (!now.error) return reach(call.name, ...data.features);

        // Where there is more than one thing to fail on, either may come first.
        const isRepeated = ['shared', 'cycle'].some((it) => data.features.has(it));
        if (isRepeated || call.name === 'mapArray' || sendsArgument(item)) return;
        expect([later.error?.code, later.error?.path]).toEqual([now.error.code, now.error.path]);
        reach('same error');
      };
    },
  ));

it('leaves no rejection unhandled, and writes nothing after an update has failed', () =>
  checkLaw(
    {
      given: fc.tuple(graphs(), seeds, fc.constantFrom(true, true, false)),
      each: fc.tuple(calls, fc.subarray([...FAULTS, 'loading' as const], { minLength: 5 })),
      usualRuns: 60,
      cases: ['several rejections', 'rejection in a sync call', 'loading'],
    },
    ([{ model, isCyclic }, timing, isAsync]) => {
      const { wrap, settled, counts } = delays(timing);
      const world = new World(model, { wrap });
      return async ([call, faults], reach) => {
        const { data, item } = itemFor(model, call, { isCyclic, faults, maxFaults: 6 });
        counts.rejections = 0;
        const { unhandled, result } = await unhandledDuring(async () => {
          const outcome = await world.outcome(call.name, item, { ...call, isAsync, isLazy: true });
          return settled().then(() => outcome);
        });
        expect(unhandled, 'unhandled').toEqual([]);
        // An async hook that a sync call has started cannot be stopped.
        if (isAsync) expect(result.look(), 'written late').toEqual(result.seen);
        reach(
          counts.rejections > 1 && 'several rejections',
          counts.rejections > 0 && !isAsync && 'rejection in a sync call',
          counts.rejections > 0 && data.faults.includes('loading') && 'loading',
        );
      };
    },
  ));
