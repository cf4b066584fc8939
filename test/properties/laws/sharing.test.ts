import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Data } from './support/data.js';
import { isHidden, type Item } from './support/items.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { graphs } from './support/models.js';
import { delays } from './support/promises.js';
import { World } from './support/world.js';

/** Walks a source and its result together: each item has one object, and each object one item. */
function expectSameSharing(top: Item, result: unknown, place: string) {
  const [objects, items] = [new Map<Item, unknown>(), new Set<unknown>()];
  const visit = (item: Item, object: any, path: string) => {
    if (objects.has(item))
      return expect(object === objects.get(item), `${path} is shared`).toBe(true);
    expect(items.has(object), `${path} is not shared`).toBe(false);
    expect(object?.code, path).toBe(item.values.code);
    objects.set(item, object);
    items.add(object);
    for (const field of item.type.fields) {
      const [sent, held] = [item.values[field.name], object[field.name]];
      if (field.kind !== 'object' || !sent || isHidden(field, item)) continue;
      const results = field.container === 'one' ? [held] : Object.values(held);
      [sent].flat().forEach((it, at) => visit(it, results[at], `${path}.${field.name}.${at}`));
    }
  };
  visit(top, result, place);
}

const CASES = ['shared', 'cycle', 'tag', 'arguments', 'factory', 'nested spread'];

it("gives a result the sharing of its source, with cycles('preserve')", () =>
  checkLaw(
    {
      given: fc.tuple(graphs({ cycles: 'preserve' }), seeds),
      each: fc.tuple(seeds, flag),
      usualRuns: 50,
      cases: CASES.flatMap((it) => [`sync ${it}`, `async ${it}`]),
    },
    ([{ model, isCyclic }, timing]) => {
      const [prompt, delayed] = [new World(model), new World(model, delays(timing))];
      return async ([seed, isAsync], reach) => {
        const data = new Data(model, seed, { isCyclic });
        const item = data.source();
        if (!data.features.has('shared') && !data.features.has('cycle')) return;
        for (const [place, map] of (isAsync ? delayed : prompt).places(item, { isAsync }))
          expectSameSharing(item, await map(), place);
        reach(...[...data.features].map((it) => `${isAsync ? 'async' : 'sync'} ${it}`));
      };
    },
  ));
