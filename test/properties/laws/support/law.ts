import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';

export const SEED = Number(process.env.SEED ?? 20261220);
export const runs = (usual: number) => Number(process.env.RUNS ?? usual);

/** Notes that a run met an interesting case. Falsy arguments are skipped. */
export type Reach = (...cases: (string | false | undefined)[]) => void;

export interface Law<Given, Each> {
  /** What is costly to set up, such as a model. RUNS tells how many are drawn. */
  given: fc.Arbitrary<Given>;
  /** What varies among the calls that are made on one of those. */
  each: fc.Arbitrary<Each>;
  usualRuns: number;
  /** What has to be reached by one call in two hundred or more, so that the law is not idle. */
  cases: readonly string[];
}

export async function checkLaw<Given, Each>(
  { given, each, usualRuns, cases }: Law<Given, Each>,
  setUp: (given: Given) => (each: Each, reach: Reach) => Promise<unknown>,
) {
  const numRuns = runs(usualRuns);
  const counts = new Map<unknown, number>();
  let total = 0;
  const calls = fc.array(each, { minLength: 1, maxLength: 10 });
  const property = fc.asyncProperty(given, calls, async (shared, all) => {
    const check = setUp(shared);
    for (const call of all) {
      const met = new Set<unknown>();
      await check(call, (...names) => names.forEach((name) => met.add(name)));
      for (const name of met) counts.set(name, (counts.get(name) ?? 0) + 1);
      total++;
    }
  });
  // Unbiased, since the small models that fast-check favours combine nothing.
  await fc.assert(property, { seed: SEED, numRuns, unbiased: true });
  if (numRuns < usualRuns) return;
  const rare = cases.filter((name) => (counts.get(name) ?? 0) < total / 200);
  expect(rare, `too rare in ${total} calls, which reached ${inspect(counts)}`).toEqual([]);
}

/** A number from 0 up to 1 that depends only on its arguments, so a smaller model keeps its data. */
export function chance(seed: number, place: string): number {
  let hash = seed ^ 0x811c9dc5;
  for (let index = 0; index < place.length; index++) {
    hash = Math.imul(hash ^ place.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (Math.imul(hash, 0x85ebca6b) >>> 0) / 2 ** 32;
}

/** Order 0 keeps a list as it is, and every other number stands for one shuffle. */
export const shuffled = <T>(list: readonly T[], order: number): T[] =>
  list
    .map((item, index) => ({ item, rank: order && chance(order, `place ${index} of list`) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);

export const flag = fc.boolean();
export const seeds = fc.noShrink(fc.nat());
