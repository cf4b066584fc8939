// Prints the steps between a field's read and its write.
import { type ConversionPlan, lastOf, type ValuePlan } from '../../plan/plan.js';
import { pathText } from '../../rules/paths.js';
import { readPresent } from '../access.js';
import { type Code, joined, js, property } from '../code.js';
import type { Frame } from '../frame.js';
import { emitValue } from '../values.js';
import { forNew, isUpdate } from '../variant.js';
import { emitUserCall } from './reading.js';
import { type FieldSteps, runsCode, type Step } from './steps.js';

/** What the destination holds in a field. */
export interface Held {
  /** An expression for it, which in an async call may give a promise. */
  readonly read: () => Code;
  /** An expression that tells, after that, whether it must be left as it is. */
  readonly isShared?: Code;
}

/** The field that a step is printed for. */
export interface StepSite {
  /** The variable that holds the value. */
  readonly value: Code;
  readonly field: FieldSteps;
  readonly held: Held;
  readonly frame: Frame;
}

/** An expression for the value after this step. */
export function emitStep(step: Step, site: StepSite): Code {
  const { value, frame } = site;
  const { to, isWatched } = site.field;
  const { unit } = frame;
  switch (step.kind) {
    case 'complete':
      return unit.call(
        'checkComplete',
        value,
        unit.reference(step.call, 'resolve'),
        frame.source,
        js`context`,
      );
    case 'filter':
      return step.keeps === 'valued'
        ? js`${value} ?? undefined`
        : js`${value} === null ? null : undefined`;
    case 'convert': {
      const call = unit.reference(step.call, `convert_${pathText(to)}`);
      return js`${value} == null ? ${value} : ${emitUserCall(call, unit.call('notPromise', value), isWatched, frame)}`;
    }
    case 'conversion':
      return emitConversion(step.plan, step.takesNull, site);
    case 'map':
      return emitValue(step.plan, value, frame);
    case 'merge':
      return emitMerge(step.plan, site);
    case 'default': {
      const copy = emitValue(step.plan, value, frame.with(forNew(frame.variant)));
      const fallback = frame.sequence(unit.reference(step.value, 'fallback'), value, copy);
      return js`${value} ${step.forAbsent ? js`==` : js`===`} null ? ${fallback} : ${value}`;
    }
    case 'unchanged':
      return unit.call('unchanged', value, readPresent(js`destination`, to, frame));
  }
}

function emitConversion(
  { name, call, method, takesCurrent, isShared }: ConversionPlan,
  takesNull: boolean,
  { value, field: { to, isWatched }, frame }: StepSite,
): Code {
  const { unit } = frame;
  const present = takesCurrent && readPresent(js`destination`, to, frame);
  const args = joined([present, unit.call('notPromise', value)]);
  const target = unit.reference(call, `convert_${name}`);
  const owner = method?.on === 'source' ? js`source` : js`destination`;
  // The object's own method comes first, so that a subclass can override it.
  const called = method
    ? js`(${property(owner, method.name)} ?? ${target}).call(${owner}, ${args})`
    : js`${target}(${args})`;
  const result = isWatched
    ? unit.call('callOnSent', js`(source, ${value}) => ${called}`, js`source`, value)
    : called;
  if (takesNull) return js`${value} === undefined ? ${value} : ${result}`;
  // Among several fields that feed one, a null must not wipe what the others gave.
  return js`${value} == null ? ${isShared ? js`undefined` : value} : ${result}`;
}

function emitMerge(plan: ValuePlan, { value, field, held, frame }: StepSite): Code {
  const current = js`current`;
  const copy = (): Code =>
    emitValue(plan, value, frame.with({ ...frame.variant, operation: 'rebuild' }), current);
  const isOwnedByOrm = plan.kind === 'list' && plan.container === 'managed';
  const isSourcesToo = js`(typeof current === "object" && current !== ${value} && ${frame.unit.call('isHeldBy', js`source, current`)})`;
  const isShared = joined([held.isShared, !isOwnedByOrm && isSourcesToo], js` || `);
  const inPlace = (): Code => emitValue(plan, value, frame, current);
  const merge =
    !isUpdate(frame.variant) || (!isOwnedByOrm && goesThroughSetter(plan, field))
      ? copy()
      : String(isShared) === ''
        ? inPlace()
        : js`(${isShared} ? ${copy()} : ${inPlace()})`;
  const merged = frame.sequence(held.read(), current, merge);
  // An ORM's collection cannot be null, so null empties it.
  return isOwnedByOrm
    ? js`${value} === undefined ? ${value} : (${value} ??= [], ${merged})`
    : js`${value} == null ? ${value} : ${merged}`;
}

/** A refill would go past a setter that checks or copies its collection. */
function goesThroughSetter(plan: ValuePlan, { to }: FieldSteps): boolean {
  const isCollection =
    plan.kind === 'list' ? !plan.key : ['map', 'record', 'untyped'].includes(plan.kind);
  return isCollection && runsCode(lastOf(to));
}
