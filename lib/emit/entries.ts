// The ways into a mapping from a call. Each tests the source's class in code of its own, where the
// engine sees one class; a test in shared code would see them all, and be several times slower.
import type { PairPlan } from '../plan/plan.js';
import { type Class, nameOf } from '../runtime/class.js';
import { Trail } from '../runtime/trail.js';
import { isExactly } from './access.js';
import { type Code, js } from './code.js';
import { emitPair } from './pairs.js';
import type { Unit } from './unit.js';
import type { MapFunction, Variant } from './variant.js';

export type MapArrayFunction = (items: readonly unknown[], context?: unknown) => unknown[];

export interface Entry {
  /** Sources of exactly this class are mapped by `pair`. */
  readonly type: Class;
  readonly pair: PairPlan;
  readonly variant: Variant;
  /** Takes any other source. */
  readonly mapOther: MapFunction;
}

/** The pair's own function, with the test in place of its check of the source: one call, not two. */
export function emitEntry(unit: Unit, { type, pair, variant, mapOther }: Entry): Code {
  const guard = (args: Code): Code =>
    js`if (!${isExactly(js`source`, unit.class(type))}) return ${unit.reference(mapOther, 'mapOther')}(${args});`;
  return unit.helper(`${nameOf(pair.source)}To${nameOf(pair.destination)}`, (name) =>
    emitPair(unit, name, pair, variant, guard),
  );
}

export function emitArrayEntry(unit: Unit, { type, pair, variant, mapOther }: Entry): Code {
  return unit.helper(
    `each${nameOf(pair.source)}To${nameOf(pair.destination)}`,
    (name) => js`function ${name}(items, context) {
      const trail = ${pair.tracked ? js`new ${unit.class(Trail)}()` : js`undefined`};
      const result = new Array(items.length);
      let index = 0;
      try {
        for (; index < result.length; index++) {
          const item = items[index];
          result[index] = ${isExactly(js`item`, unit.class(type))} ? ${unit.pair(pair, variant)}(item, context, trail) : ${unit.reference(mapOther, 'mapOther')}(item, context, trail);
        }
      } catch (error) {
        throw ${unit.call('locate', js`error`, js`index`)};
      }
      return result;
    }`,
  );
}
