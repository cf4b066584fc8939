// Run-time look-up of the mapping that was chosen for a value's class.
import { MappingError } from '../errors/errors.js';
import type { Planner } from '../plan/planner.js';
import type { DynamicPlan, PairPlan } from '../plan/plan.js';
import { questionAt } from '../plan/values/object.js';
import { type ByShape, type Question, see, type SeenValue } from '../rules/choice/question.js';
import { cached } from '../runtime/cached.js';
import { type Bag, type Class, isObject, nameOf, prototypeOf } from '../runtime/class.js';
import { describe, isThenable, unexpectedPromise } from '../runtime/failures.js';
import { asObject } from '../runtime/objects.js';
import { unwrapReference } from '../runtime/orm-values.js';
import { isBlank } from '../runtime/scalars.js';
import type { MapFunction, Variant } from './variant.js';

/** Stands for no prototype, and for no object to update. */
const NONE = {};

/** Asks `choose` once for each class of value, and of the object that it updates. */
export function byClass<Way>(
  choose: (seen: SeenValue, value: Bag) => Way,
): (value: Bag, existing?: unknown) => Way {
  const forNew = new WeakMap<object, Way>();
  let forExisting: WeakMap<object, WeakMap<object, Way>> | undefined;
  return (value, existing) => {
    const ways = isObject(existing)
      ? cached((forExisting ??= new WeakMap()), prototypeOf(existing) ?? NONE, () => new WeakMap())
      : forNew;
    const key = prototypeOf(value) ?? NONE;
    const known = ways.get(key);
    if (known !== undefined) return known;
    const way = choose(
      { ...see(value), existing: isObject(existing) ? see(existing) : undefined },
      value,
    );
    ways.set(key, way);
    return way;
  };
}

/** Refuses an instance that would give an empty result, unless the mapping is from its class. */
export function requireReadable(value: Bag, { source }: PairPlan): void {
  if (source === Object || !(value instanceof source)) asObject(value);
}

/** A function that maps any nested value, and compiles each mapping on first sight. */
export function mapAny(
  node: DynamicPlan,
  variant: Variant,
  planner: Planner,
  compile: (plan: PairPlan) => MapFunction,
): MapFunction {
  const refuse = (value: unknown): never => {
    throw notAnObject(value, node.destination, planner.schema.of(node.destination).isOpaque);
  };
  const onFirstUse = (plan: () => PairPlan): MapFunction => {
    let run: MapFunction | undefined;
    return (...args) => (run ??= compile(plan()))(...args);
  };
  const choose = (seen: SeenValue, value: Bag): MapFunction => {
    const choice = planner.planChoice(questionIn(variant, questionAt(node, seen)), node.scope);
    if (choice === 'as is') return (it) => it;
    if (choice === 'refuse') return refuse;
    if (typeof choice !== 'function') return byShape(choice, onFirstUse);
    const plan = choice();
    requireReadable(value, plan);
    return compile(plan);
  };
  // Most fields never see a value of another class, so start-up makes nothing for them.
  let wayFor: ReturnType<typeof byClass<MapFunction>> | undefined;
  return (wrapped, context, trail, current, undo) => {
    const value = unwrapReference(wrapped);
    if (value === null || value === undefined) return value;
    if (isThenable(value)) throw unexpectedPromise(value);
    if (!isObject(value)) return isBlank(value) ? undefined : refuse(value);
    return (wayFor ??= byClass(choose))(value, current)(value, context, trail, current, undo);
  };
}

function questionIn({ sealed, request }: Variant, question: Question): Question {
  const place = request && question.place === 'field' ? 'request' : question.place;
  return { ...question, place, copies: question.copies || sealed };
}

function byShape(
  { sourceOnly, destinationOnly, ways }: ByShape<() => PairPlan>,
  prepare: (plan: () => PairPlan) => MapFunction,
): MapFunction {
  const [source, destination] = [prepare(ways.source), prepare(ways.destination)];
  const [both, neither] = [prepare(ways.both), prepare(ways.neither)];
  return (value, ...rest) => {
    const has = (name: string): boolean =>
      Object.hasOwn(value as Bag, name) || (name in (value as Bag) && !(name in Object.prototype));
    const [withSource, without] = destinationOnly.some(has)
      ? [both, destination]
      : [source, neither];
    const isSource =
      'allBut' in sourceOnly
        ? Object.keys(value as Bag).some((name) => !sourceOnly.allBut.includes(name))
        : sourceOnly.some(has);
    return (isSource ? withSource : without)(value, ...rest);
  };
}

function notAnObject(value: unknown, destination: Class, isOpaque: boolean): MappingError {
  const name = nameOf(destination);
  return new MappingError('INVALID_VALUE', {
    reason: `expected ${isOpaque ? `an instance of ${name}` : 'an object'}, but got ${describe(value)}`,
    fix: `If that can stand for ${name}, declare api.converter(...) for it; if ${name} is a DTO, check that its fields are declared.`,
  });
}
