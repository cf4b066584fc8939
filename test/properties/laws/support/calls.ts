// Random calls, for the laws that compare two ways of making one.
import fc from 'fast-check';
import { Data, type DataOptions, FAULTS } from './data.js';
import { flag, seeds } from './law.js';
import type { Model } from './models.js';
import { CALLS } from './world.js';

export const calls = fc.record({
  name: fc.constantFrom(...CALLS, 'mapInto'),
  seed: seeds,
  isAdmin: flag,
  faults: fc.oneof(fc.constant([]), fc.constant([]), fc.subarray([...FAULTS], { minLength: 1 })),
});
type Drawn = typeof calls extends fc.Arbitrary<infer Value> ? Value : never;

/** A call's item, with the data that tells what is in it. */
export function itemFor(model: Model, call: Drawn, options: DataOptions = {}, typeIndex = 0) {
  const data = new Data(model, call.seed, { ...call, onlyGuards: true, ...options });
  const type = model.types[typeIndex % model.types.length];
  return { data, item: call.name === 'mapInto' ? data.update(type) : data.source(type) };
}
