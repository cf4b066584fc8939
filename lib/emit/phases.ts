// The phases that creating and updating share: hooks, computing all fields, writing all fields.
import type { UserFunction } from '../config/user-function.js';
import type { PairPlan } from '../plan/plan.js';
import { readPresent } from './access.js';
import { type Code, joined, js, type Part } from './code.js';
import type { FieldCode, Slot } from './fields/field-code.js';
import type { FieldSteps } from './fields/steps.js';
import type { Frame } from './frame.js';
import { forNew } from './variant.js';

/** Starts every field before waiting for any, so that they run concurrently. */
export function computeAll(slots: readonly Slot[], frame: Frame): Part {
  if (slots.length === 0) return undefined;
  const values = joined(slots.flatMap((slot) => slot.variables));
  return [
    js`let ${values};`,
    slots.map((slot) => slot.compute()),
    frame.variant.async &&
      js`if (pending) {
      at = "";
      pending = undefined;
      [${values}] = yield Promise.all([${values}]);
    }`,
    slots.map((slot) => slot.prepare()),
  ];
}

/** A nested entity that is given another key is another row: it is made anew, and the old one is not touched. */
export function emitOtherRow(keys: readonly FieldCode[], pair: PairPlan, frame: Frame): Part {
  const { unit, variant } = frame;
  const tests = keys.map(({ field, value }) =>
    unit.call('isOtherKey', value, readPresent(frame.existing, field.to, frame)),
  );
  return (
    keys.length > 0 && [
      computeAll(keys, frame),
      js`at = "";
      if (${joined(tests, js` || `)}) return ${unit.pair(pair, forNew(variant))}(source, context, trail);`,
    ]
  );
}

export function isOwnKey({ to, lateSteps }: FieldSteps): boolean {
  return to.length === 1 && to[0].isKey === true && lateSteps.length === 0;
}

/** `through` wraps each call. */
export function emitHooks(
  hooks: readonly UserFunction[],
  frame: Frame,
  through = (call: Code): Code => call,
): Part {
  const callOf = (hook: UserFunction): Code =>
    js`${frame.unit.reference(hook, 'hook')}(source, destination, context)`;
  const calls = hooks.map((hook) => js`${frame.settled(through(callOf(hook)))};`);
  return hooks.length > 0 && [js`at = "";`, calls];
}
