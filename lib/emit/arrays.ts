import type { PairPlan } from '../plan/plan.js';
import { type Class, nameOf } from '../runtime/class.js';
import { Trail } from '../runtime/trail.js';
import { type Code, js } from './code.js';
import type { Unit } from './unit.js';
import type { MapFunction } from './variant.js';

export type MapArrayFunction = (items: readonly unknown[], context?: unknown) => unknown[];

/** The loop of `mapArray` for items of one class. Any other item goes to `mapOther`. */
export function emitArray(unit: Unit, type: Class, pair: PairPlan, mapOther: MapFunction): Code {
  const mapItem = unit.pair(pair, { operation: 'create' });
  return unit.helper(
    `each${nameOf(pair.source)}To${nameOf(pair.destination)}`,
    (name) => js`function ${name}(items, context) {
      const trail = ${pair.tracked ? js`new ${unit.class(Trail)}()` : js`undefined`};
      const result = new Array(items.length);
      let index = 0;
      try {
        for (; index < result.length; index++) {
          const item = items[index];
          result[index] = item?.constructor === ${unit.class(type)} ? ${mapItem}(item, context, trail) : ${unit.reference(mapOther, 'mapOther')}(item, context, trail);
        }
      } catch (error) {
        throw ${unit.call('locate', js`error`, js`index`)};
      }
      return result;
    }`,
  );
}
