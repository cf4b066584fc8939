// The objects of ORMs and drivers are told by their shape, so that none has to be installed.
import { type Bag, hasMethod, isObject, isPlainObject } from './class.js';

/** MikroORM's `Collection`. */
export interface ManagedCollection extends Iterable<unknown> {
  isInitialized(): boolean;
  set(items: readonly unknown[]): void;
}

export function isManagedCollection(value: unknown): value is ManagedCollection {
  return hasMethod(value, 'isInitialized') && hasMethod(value, 'getItems');
}

/** MikroORM's `Ref`, to an entity or to a lazy column. */
export function isReference(value: unknown): value is Bag & { unwrap(): unknown } {
  return hasMethod(value, 'unwrap') && hasMethod(value, 'isInitialized');
}

export function unwrapReference(value: unknown): unknown {
  return isReference(value) ? value.unwrap() : value;
}

export function isMongooseDocument(value: unknown): value is Bag & { toObject(): unknown } {
  return hasMethod(value, 'toObject') && isObject(value.$__);
}

/** Where `@ConversionMethod` lists its methods on a prototype. */
export const STAND_IN_METHODS = Symbol.for('nestjs-jmapper:stand-in');

/** What an object stands for in a scalar field: an entity its key, a value class its conversion. Others stay. */
export function standIn(wrapped: unknown): unknown {
  const value = unwrapReference(wrapped);
  const [method, another] = ((isObject(value) && value[STAND_IN_METHODS]) || []) as string[];
  if (method !== undefined && another === undefined && hasMethod(value, method))
    return value[method]?.();
  if (isMongooseDocument(value)) return value._id ?? value;
  const helper = isObject(value) ? value.__helper : undefined;
  return hasMethod(helper, 'getPrimaryKey') ? helper.getPrimaryKey() : value;
}

/** decimal.js (Prisma), big.js, bignumber.js and the numbers of BSON. */
export function isDecimal(value: unknown): boolean {
  if (hasMethod(value, 'toFixed')) return true;
  return (
    isBson(value) && ['Decimal128', 'Long', 'Double', 'Int32'].includes(String(value._bsontype))
  );
}

function isBson(value: unknown): value is Bag {
  return isObject(value) && typeof value._bsontype === 'string' && hasMethod(value, 'inspect');
}

/** An object that is one value, with no fields to map: an ObjectId, a Decimal, a Buffer. */
export function isOpaque(value: unknown): boolean {
  const isBuiltIn = value instanceof Uint8Array || value instanceof URL || value instanceof RegExp;
  return isBuiltIn || ArrayBuffer.isView(value) || isBson(value) || isDecimal(value);
}

/** The key of a reference, which a lean result has populated with a plain object. */
export function keyOf(reference: unknown): unknown {
  return isPlainObject(reference) && reference._id !== undefined
    ? reference._id
    : standIn(reference);
}
