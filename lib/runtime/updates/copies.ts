// Copies of objects that an update may not change.
import { isDeepStrictEqual } from 'node:util';
import { MappingError } from '../../errors/errors.js';
import {
  type Bag,
  classOf,
  hasMethod,
  isPlainObject,
  lineage,
  nameOf,
  prototypeOf,
} from '../class.js';
import { isManagedCollection, isMongooseDocument } from '../orm-values.js';
import { peekProperty, type Property, writeProperty } from '../properties.js';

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
  const copy = blankLike(original);
  const state = stateOf(original, declared);
  for (const field of state) if (field.writable) carry(field, original, copy, state);
  requireSameState(copy, original, state);
  return copy;
}

/** All that an object shows of its state: own fields, then accessors. */
export function stateOf(object: Bag, declared: readonly Property[]): Property[] {
  // Their own keys are the ORM's books, which two instances must not share.
  if (isMongooseDocument(object) || hasMethod(object, 'getDataValue')) return [...declared];
  const fields = new Map<string, Property>();
  for (const name of Object.keys(object))
    fields.set(name, { name, readable: true, writable: true });
  for (const { prototype } of lineage(classOf(object))) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (descriptor.get !== undefined && !fields.has(name) && !name.startsWith('__'))
        fields.set(name, { name, readable: true, writable: descriptor.set !== undefined });
    }
  }
  for (const field of declared) if (field.get !== undefined) fields.set(`${field.name}()`, field);
  return [...fields.values()];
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
  if (isOwn ? !hasMethod(to, field.name) : value !== undefined)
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

export function isSame(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || isDeepStrictEqual(a, b);
}

/** Only a constructor makes private fields, so it is tried first. */
function blankLike(original: Bag): Bag {
  if (!isPlainObject(original)) {
    try {
      const blank = Reflect.construct(classOf(original), []) as Bag;
      if (Object.isExtensible(blank)) return blank;
    } catch {
      // It needs arguments.
    }
  }
  return Object.create(prototypeOf(original)) as Bag;
}
