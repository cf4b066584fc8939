// Copies of objects that an update may not change.
import { MappingError } from '../../errors/errors.js';
import { type Bag, classOf, hasMethod, isPlainObject, nameOf, prototypeOf } from '../class.js';
import { isManagedCollection } from '../orm-values.js';
import { peekProperty, type Property, writeProperty } from '../properties.js';
import { isSame, stateOf } from './state.js';

/** Whether an object cannot take writes to these fields. */
export function isFixed(object: object, written: readonly Property[]): boolean {
  if (Object.isExtensible(object)) return false;
  // An object with private fields alone is not bound by being frozen.
  if (Object.isFrozen(object) && Object.keys(object).length > 0) return true;
  return written.some(({ name, set }) => !((set ?? name) in object));
}

export function refreeze<T>(copy: T, original: unknown): T {
  return Object.isFrozen(original) ? Object.freeze(copy) : copy;
}

/** A writable object of the same class with the same state. `declared` are the fields that the schema knows. */
export function copyOf(original: Bag, declared: readonly Property[]): Bag {
  const copy = constructedLike(original) ?? (Object.create(prototypeOf(original)) as Bag);
  const state = stateOf(original, declared);
  for (const field of state) if (field.writable) carry(field, original, copy, state);
  requireSameState(copy, original, state);
  return copy;
}

/** Gives one field of `to` the value that it has in `from`. */
export function carry(field: Property, from: Bag, to: Bag, state: readonly Property[]): void {
  const [value, present] = [peekProperty(from, field), peekProperty(to, field)];
  const isOwn = field.get === undefined && Object.hasOwn(from, field.name);
  if (isOwn ? Object.is(value, present) && field.name in to : isSame(value, present)) return;
  if (isManagedCollection(present) && isManagedCollection(value)) {
    if (value.isInitialized()) present.set([...value]);
    return;
  }
  // Setters may keep their values in a bag such as `props`, which two objects must not share.
  const hasSetters = state.some((it) => it.writable && !Object.hasOwn(from, it.name));
  const isBag = isOwn && hasSetters && isPlainObject(value);
  const own = isOwn ? Object.getOwnPropertyDescriptor(from, field.name) : undefined;
  if (own?.enumerable === false && 'value' in own)
    Reflect.defineProperty(to, field.name, { ...own, writable: true });
  else if (isOwn ? !hasMethod(to, field.name) : value !== undefined)
    writeProperty(to, field, isBag ? { ...value } : value);
}

/** A getter may show private state that nothing can carry over. Losing it must not go unseen. */
export function requireSameState(copy: Bag, original: Bag, state: readonly Property[]): void {
  const lost = state.find((field) => {
    const [before, now] = [peekProperty(original, field), peekProperty(copy, field)];
    if (field.writable || before === undefined || isSame(before, now)) return false;
    // One that follows the clock differs from itself.
    return isSame(before, peekProperty(original, field));
  });
  if (lost) throw cannotKeep(lost.name, original);
}

export function cannotKeep(name: string, original: object): MappingError {
  return new MappingError('READ_ONLY_FIELD', {
    reason: `this ${nameOf(classOf(original))} has to be built anew, which would lose its ${name}`,
    fix: `Name '${name}' in constructorArgs(...), or give it a setter.`,
  });
}

/** A new instance that can be filled. Only a constructor makes private fields. */
export function constructedLike(original: Bag): Bag | undefined {
  if (isPlainObject(original)) return Object.create(prototypeOf(original)) as Bag;
  try {
    const blank = Reflect.construct(classOf(original), []) as Bag;
    return Object.isExtensible(blank) ? blank : undefined;
  } catch {
    return undefined;
  }
}
