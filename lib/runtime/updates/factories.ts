// Updates of objects that a factory makes. A factory reads the source itself, so no rule says what it needs.
import { MappingError } from '../../errors/errors.js';
import {
  type Bag,
  classOf,
  defineKey,
  isObject,
  isPlainObject,
  isSubclass,
  prototypeOf,
} from '../class.js';
import { isIterable } from '../collections.js';
import { fromFactory, ownValue } from '../objects.js';
import { isOpaque } from '../orm-values.js';
import { incomplete } from '../patches/incomplete.js';
import { attempt, chain } from '../promises.js';
import { peekProperty, type Property } from '../properties.js';
import { adopt } from '../rejections.js';
import { toText } from '../scalars.js';
import { agreeOn, carryOver, hasOtherState, type RebuildRule } from './carry-over.js';
import { constructedLike, copyOf } from './copies.js';
import { requireReused } from './rebuild.js';
import { isSame, stateOf } from './state.js';

export interface FactoryRule extends RebuildRule {
  readonly factory: (source: unknown, context: unknown) => unknown;
  /** The destination's field for each name of the source. An open source may have any other name too. */
  readonly fieldNames: ReadonlyMap<string, string>;
  readonly isOpen: boolean;
  /** The mapping writes no field at all. */
  readonly fillsAll: boolean;
  /** Whether only the factory can take this field of the source. */
  readonly isInput: (name: string) => boolean;
}

/** Whether the source has another value than the destination for something that only the factory takes. */
export function namesNewInput(source: Bag, destination: Bag, rule: FactoryRule): boolean {
  const names = rule.isOpen
    ? [...Object.keys(source), ...rule.fieldNames.keys()]
    : [...rule.fieldNames.keys()];
  return names.some((name) => {
    if (!rule.isInput(name)) return false;
    const field = { name: rule.fieldNames.get(name) ?? name, readable: true, writable: false };
    const [sent, held] = [ownValue(source, name), peekProperty(destination, field)];
    adopt(sent);
    return sent !== undefined && !isSame(sent, held) && !isSameText(sent, held);
  });
}

/** The top object cannot be replaced, so an update may repeat what only its factory takes, and no more. */
export function requireSameInput(
  source: Bag,
  destination: Bag,
  rule: FactoryRule,
  context: unknown,
): void {
  if (!namesNewInput(source, destination, rule)) return;
  // The factory may turn what it is given into the very value that is there.
  const inputs = Object.fromEntries(Object.entries(source).filter(([name]) => rule.isInput(name)));
  const remade = attempt(() => rebuildByFactory(destination, rule, inputs, context));
  const state = stateOf(destination, rule.fields).filter(
    (it) => !rule.ignored.includes(it.name) || it.writable,
  );
  // What a factory keeps to itself would not show in that, and there would be nothing else to update.
  const isShown = (name: string): boolean =>
    !rule.fillsAll ||
    inputs[name] === undefined ||
    (rule.fieldNames.get(name) ?? name) in destination;
  const isComparable = isObject(remade) && state.length > 0 && Object.keys(inputs).every(isShown);
  if (isComparable && agreeOn(state, remade, destination)) return;
  const path = Object.keys(inputs).find((name) =>
    namesNewInput({ [name]: inputs[name] }, destination, rule),
  );
  throw new MappingError('READ_ONLY_FIELD', {
    path,
    reason: "only the destination's factory takes this, so an update cannot",
    fix: 'Map to a new instance, or ignoreSource(...) the field if updates may pass over it.',
  });
}

/** Gives the factory the source with the old object's values for the fields that it leaves out. */
export function rebuildByFactory(
  previous: Bag,
  rule: FactoryRule,
  source: Bag,
  context: unknown,
): unknown {
  // One that is only frozen needs no factory, which might not give its class.
  const needsFactory = rule.fillsAll || namesNewInput(source, previous, rule);
  if (!needsFactory && constructedLike(previous)) return copyOf(previous, rule.fields);
  const state = stateOf(previous, rule.fields).filter(({ name }) => !name.startsWith('_'));
  const fields = new Map(rule.isOpen ? state.map((field) => [field.name, field]) : []);
  for (const [name, target] of rule.fieldNames) {
    const field = state.find((it) => it.name === target);
    if (field) fields.set(name, field);
  }
  const sent = new Map([...fields.keys()].map((name) => [name, source[name]]));
  const old = Object.fromEntries(
    [...fields].map(([name, field]) => [name, peekProperty(previous, field)]),
  );
  const completed = Object.entries(old).map(([name, value]) => [
    name,
    completedBy(value, sent.get(name)),
  ]);
  const { view, reads, wasListed } = overlay(source, Object.fromEntries(completed) as Bag);
  const startedAt = Date.now();
  // The source's getters have run, and what they gave may never be waited for.
  adopt(completed);

  return chain(rule.factory(view, context), (result) => {
    const object = fromFactory(result) as Bag;
    // The factory has chosen another class, whose state is not the old one's.
    if (classOf(previous) !== Object && !isSubclass(classOf(previous), classOf(object)))
      return object;
    const [read, isListed] = [[...reads], wasListed()];
    const isSent = (name: string): boolean =>
      (sent.has(name) ? sent.get(name) : source[name]) !== undefined;
    const fieldsOf = (names: readonly string[]): Property[] =>
      names.flatMap((name) => fields.get(name) ?? []);
    // A spread reads derived fields too, which may change.
    if (!isListed) requireReused(object, previous, fieldsOf(read.filter((name) => !isSent(name))));
    const remade = { object, given: fieldsOf(isListed ? read.filter(isSent) : read), startedAt };
    const unpaired = read.filter((name) => !fields.has(name));
    const others = state.filter((field) => !remade.given.includes(field));
    const lacking = unpaired.filter((name) => !isSent(name));
    if (lacking.length > 0 && !isListed && !agreeOn(others, object, previous))
      throw incomplete(lacking);
    if (!hasOtherState(remade, previous, rule)) return object;

    const isPaired = !unpaired.some(isSent);
    const again = attempt(() => rule.factory(isPaired ? overlay(source, old).view : view, context));
    // A factory that gives one object twice looks its objects up, and those are not ours to write into.
    return chain(again, (twin) =>
      twin === previous || twin === object
        ? object
        : carryOver(remade, isPaired ? twin : undefined, previous, rule),
    );
  });
}

/** What was sent, with the old value for all that it leaves out, at any depth. */
function completedBy(old: unknown, sent: unknown): unknown {
  if (sent === undefined) return old;
  const hasFields = (value: unknown): value is Bag =>
    isObject(value) && !isIterable(value) && !isOpaque(value) && !(value instanceof Date);
  const isPart =
    hasFields(old) && hasFields(sent) && (isPlainObject(sent) || !(old instanceof classOf(sent)));
  if (!isPart) return sent;
  const whole = Object.create(prototypeOf(sent)) as Bag;
  for (const [name, value] of Object.entries(sent)) defineKey(whole, name, value);
  for (const field of stateOf(old, [])) {
    const isTaken = isPlainObject(sent) || field.name in sent;
    if (isTaken)
      defineKey(whole, field.name, completedBy(peekProperty(old, field), sent[field.name]));
  }
  return whole;
}

/** A copy of the source with other values on top, which notes what is read from it. */
function overlay(
  source: Bag,
  values: Bag,
): { view: Bag; reads: Set<string>; wasListed: () => boolean } {
  const merged = Object.create(prototypeOf(source)) as Bag;
  for (const [name, value] of Object.entries({ ...source, ...values }))
    if (value !== undefined || Object.hasOwn(source, name)) defineKey(merged, name, value);
  const reads = new Set<string>();
  let isListed = false;
  const view = new Proxy(merged, {
    get(target, key): unknown {
      // Only the source itself has its private fields.
      const value = Object.hasOwn(target, key) ? target[key] : source[key];
      if (typeof value === 'function') return key === 'constructor' ? value : value.bind(source);
      if (typeof key === 'string' && key !== 'then') reads.add(key);
      return value;
    },
    ownKeys: (target) => ((isListed = true), Reflect.ownKeys(target)),
  });
  return { view, reads, wasListed: () => isListed };
}

function isSameText(a: unknown, b: unknown): boolean {
  try {
    return toText(a) === toText(b);
  } catch {
    return false;
  }
}
