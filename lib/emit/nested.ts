import type { DynamicPlan, ObjectPlan } from '../plan/plan.js';
import { nameOf } from '../runtime/class.js';
import { constructorOf } from '../schema/shapes.js';
import { type Code, joined, js } from './code.js';
import type { Frame } from './frame.js';
import { isExactly } from './type-tests.js';
import { forExisting, forNew, forPair, isUpdate } from './variant.js';

/** An expression that maps a nested object. With `current`, it updates the one that is there, if any. */
export function emitNested(
  plan: ObjectPlan | DynamicPlan,
  value: Code,
  frame: Frame,
  current?: Code,
): Code {
  const { unit, variant } = frame;
  const create = emitCall(plan, value, frame.with(forNew(variant)));
  const update = current && emitCall(plan, value, frame.with(forExisting(variant)), current);
  const mapped = update
    ? js`((${current} = ${unit.call('updatable', current)}) ${variant.operation === 'update' && js`&& ${frame.undo} `}? ${update} : ${create})`
    : create;
  if (plan.kind === 'object')
    return js`${value} === null || ${value} === undefined ? ${value} : ${mapped}`;
  const isPassedOn = plan.expected === plan.destination && !plan.copies && !variant.sealed;
  return isPassedOn
    ? js`${isExactly(value, unit.class(plan.destination))} ? ${value} : ${mapped}`
    : mapped;
}

/** A value of the declared class goes straight to its pair. Any other has its mapping chosen. */
function emitCall(plan: ObjectPlan | DynamicPlan, value: Code, frame: Frame, current?: Code): Code {
  const { unit, variant } = frame;
  const args = joined([
    value,
    js`context, trail`,
    current,
    current && isUpdate(variant) && js`undo`,
  ]);
  const known = plan.kind === 'object' ? plan : undefined;
  const other = plan.kind === 'object' ? plan.other : plan;
  const hint = `anyTo${nameOf(other.destination)}`;
  const chosen = js`${unit.reference(unit.linker.dynamic(other, variant, known?.pair), hint)}(${args})`;
  if (!known) return chosen;
  const tests = [
    js`${value}.constructor === ${unit.class(known.type)}`,
    current && js`${current}.constructor === ${unit.class(constructorOf(other.destination))}`,
  ];
  return js`${joined(tests, js` && `)} ? ${unit.pair(known.pair, forPair(known.pair, variant))}(${args}) : ${chosen}`;
}
