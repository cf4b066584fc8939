// Builds an immutable object anew, with all of the old one that the update does not name.
import { type Bag, type Class, classOf, isObject, isSubclass } from '../class.js';
import { propsOf } from '../objects.js';
import { incomplete } from '../patches/incomplete.js';
import { attempt } from '../promises.js';
import { peekProperty, type Property, readProperty } from '../properties.js';
import { agreeOn, carryOver, hasOtherState, type RebuildRule } from './carry-over.js';
import { isSame } from './state.js';

/** `sent` has undefined for each argument that the update leaves out. */
export function rebuildByArguments(
  previous: Bag,
  rule: RebuildRule,
  sent: readonly unknown[],
): Bag {
  const old = rule.args.map((field) => readProperty(previous, field));
  // A prop that the object does not show cannot be carried over.
  const lost = rule.args.filter(
    ({ name }, index) => rule.asProps && sent[index] === undefined && !(name in previous),
  );
  if (lost.length > 0) throw incomplete(lost.map((field) => field.name));
  const args = sent.map((value, index) => (value === undefined ? old[index] : value));
  const startedAt = Date.now();
  const object = constructAs(classOf(previous), rule, args);
  requireReused(
    object,
    previous,
    rule.args.filter((_, index) => sent[index] === undefined),
  );
  const remade = { object, given: rule.args, startedAt };
  if (!hasOtherState(remade, previous, rule)) return object;
  return carryOver(
    remade,
    attempt(() => Reflect.construct(classOf(object), parametersOf(rule, old))),
    previous,
    rule,
  );
}

/** What the constructor makes of the scalars that an update sends for its arguments. */
export function asConstructed(
  previous: Bag,
  rule: RebuildRule,
  sent: readonly unknown[],
): readonly unknown[] {
  const isScalar = (value: unknown): boolean => value !== undefined && !isObject(value);
  if (!sent.some(isScalar)) return sent;
  const args = rule.args.map((field, index) =>
    isScalar(sent[index]) ? sent[index] : peekProperty(previous, field),
  );
  const twin = Reflect.construct(rule.type, parametersOf(rule, args)) as Bag;
  return rule.args.map((field, index) =>
    isScalar(sent[index]) ? (peekProperty(twin, field) ?? sent[index]) : sent[index],
  );
}

function parametersOf(
  { args, asProps }: RebuildRule,
  values: readonly unknown[],
): readonly unknown[] {
  return asProps
    ? [
        propsOf(
          args.map((field) => field.name),
          values,
        ),
      ]
    : values;
}

/** A subclass that no mapping names is kept, if it takes the arguments as its base does. */
function constructAs(own: Class, rule: RebuildRule, args: readonly unknown[]): Bag {
  const base = Reflect.construct(rule.type, parametersOf(rule, args)) as Bag;
  const derived =
    own !== rule.type &&
    isSubclass(own, rule.type) &&
    attempt(() => Reflect.construct(own, parametersOf(rule, args)));
  return isObject(derived) && agreeOn(rule.args, derived, base) ? derived : base;
}

/** A constructor that hashes or scales its argument would do so again to what it is given back. */
export function requireReused(object: Bag, previous: Bag, reused: readonly Property[]): void {
  const changed = reused.filter((field) => {
    const old = peekProperty(previous, field);
    return old !== undefined && !isSame(old, peekProperty(object, field));
  });
  if (changed.length > 0) throw incomplete(changed.map((field) => field.name));
}
