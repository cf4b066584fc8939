// What an object holds, as far as it shows.
import { isDeepStrictEqual, types } from 'node:util';
import { type Bag, classOf, hasMethod, isObject, isPlainObject, lineage } from '../class.js';
import { isIterable } from '../collections.js';
import { isManagedCollection, isMongooseDocument, isOpaque } from '../orm-values.js';
import { peekProperty, type Property } from '../properties.js';

/** Value objects are shallow. Anything deeper, as an entity with its relations, is the same only as itself. */
const DEEPEST = 6;

/** All that an object shows of its state: own fields, then accessors. */
export function stateOf(object: Bag, declared: readonly Property[]): Property[] {
  // Their own keys are the ORM's books, which two instances must not share.
  if (isMongooseDocument(object) || hasMethod(object, 'getDataValue')) return [...declared];
  const fields = new Map<string, Property>();
  for (const name of Object.getOwnPropertyNames(object)) {
    const isBooks =
      name.startsWith('__') && !Object.prototype.propertyIsEnumerable.call(object, name);
    if (!isBooks) fields.set(name, { name, readable: true, writable: true });
  }
  for (const { prototype } of lineage(classOf(object))) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (descriptor.get !== undefined && !fields.has(name) && !name.startsWith('__'))
        fields.set(name, { name, readable: true, writable: descriptor.set !== undefined });
    }
  }
  for (const field of declared) if (field.get !== undefined) fields.set(`${field.name}()`, field);
  return [...fields.values()];
}

/** Like deep equality, but through getters: two objects with private fields alone are not alike for that. */
export function isSame(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || classOf(a) !== classOf(b) || depth > DEEPEST) return false;
  if (types.isDate(a) || isOpaque(a)) return isDeepStrictEqual(a, b);
  if (isManagedCollection(a)) return false;
  if (isIterable(a) && isIterable(b)) {
    const [items, others] = [[...a], [...b]];
    return (
      items.length === others.length &&
      items.every((it, index) => isSame(it, others[index], depth + 1))
    );
  }
  const state = [...stateOf(a, []), ...stateOf(b, []).filter(({ name }) => !(name in a))];
  if (state.length === 0) return isPlainObject(a);
  return state.every((field) => {
    const value = peekProperty(a, field);
    return typeof value === 'function' || isSame(value, peekProperty(b, field), depth + 1);
  });
}

/** Whether the source has this very object in a field. By descriptors, so that no getter runs. */
export function isHeldBy(source: Bag, object: unknown): boolean {
  if (!isObject(object) || object instanceof Date) return false;
  const holdsIt = (name: string): boolean =>
    Object.getOwnPropertyDescriptor(source, name)?.value === object;
  return object === source || Object.keys(source).some(holdsIt);
}
