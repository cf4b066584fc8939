// The ways into a mapping from a call. Each tests the source's class in code of its own, where the
// engine sees one class; a test in shared code would see them all, and be several times slower.
import type { PairPlan } from '../plan/plan.js';
import { type Class, nameOf } from '../runtime/class.js';
import { type Code, joined, js } from './code.js';
import { Frame } from './frame.js';
import { emitLoop } from './loop.js';
import { emitPair } from './pairs.js';
import { isExactly } from './type-tests.js';
import type { Unit } from './unit.js';
import type { MapFunction, Variant } from './variant.js';

export interface Entry {
  /** Sources of exactly this class are mapped by `pair`. */
  readonly type: Class;
  readonly pair: PairPlan;
  readonly variant: Variant;
  /** If given, a source must also have one of these names. */
  readonly names?: readonly string[];
  /** Takes any other source. */
  readonly mapOther: MapFunction;
}

/** The pair's own function, with the test at its head: one call, not two. */
export function emitEntry(unit: Unit, entry: Entry): Code {
  const { pair, variant, mapOther } = entry;
  const guard = (args: Code): Code =>
    js`if (!${isKnown(js`source`, entry, unit)}) return ${unit.reference(mapOther, 'mapOther')}(${args});`;
  return unit.helper(`${nameOf(pair.source)}To${nameOf(pair.destination)}`, (name) =>
    emitPair(unit, name, pair, variant, guard),
  );
}

export function emitArrayEntry(unit: Unit, entry: Entry): Code {
  const { pair, variant, mapOther } = entry;
  const frame = new Frame(unit, variant);
  const item = js`item`;
  const mapItem = js`${isKnown(item, entry, unit)} ? ${unit.pair(pair, variant)}(item, context, trail) : ${unit.reference(mapOther, 'mapOther')}(item, context, trail)`;
  const hint = `each${nameOf(pair.source)}To${nameOf(pair.destination)}`;
  return emitLoop(hint, frame.sequence(item, item, mapItem), frame, { dropsAbsent: false });
}

function isKnown(value: Code, { type, names = [] }: Entry, unit: Unit): Code {
  const isOfType = isExactly(value, unit.class(type));
  const hasName = names.map((name) => js`${name} in ${value}`);
  return names.length > 0 ? js`(${isOfType} && (${joined(hasName, js` || `)}))` : isOfType;
}
