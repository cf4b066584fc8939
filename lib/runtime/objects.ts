import { types } from 'node:util';
import { MappingError } from '../errors/errors.js';
import {
  type Bag,
  type Class,
  classOf,
  defineKey,
  isObject,
  isPlainObject,
  isSubclass,
  nameOf,
} from './class.js';
import { isMany } from './collections.js';
import { describe, invalid, isThenable, unexpectedPromise } from './failures.js';
import { isMongooseDocument, isOpaque, unwrapReference } from './orm-values.js';
import { isBlank, toText } from './scalars.js';

/** A source whose fields can be read. Anything else would quietly give an empty result. */
export function asObject(wrapped: unknown): Bag | null | undefined {
  const value = unwrapReference(wrapped);
  if (value === null || value === undefined) return value;
  if (isBlank(value)) return undefined;
  if (isObject(value) && !(Symbol.iterator in value) && !isThenable(value)) {
    if (!types.isDate(value) && !isOpaque(value)) return value;
    if (value._bsontype === 'ObjectId')
      throw new MappingError('INVALID_VALUE', {
        reason: 'expected an object, but got an ObjectId',
        fix: 'Populate the reference, or give the DTO a string for its id.',
      });
  }
  throw invalid('an object', value);
}

/** For a type with methods. A plain object without any is data from elsewhere, and would pass unchecked. */
export function asValue(value: unknown, isData: (type: Class) => boolean): unknown {
  if (value === null || value === undefined) return value;
  if (isBlank(value)) return undefined;
  const hasMethods =
    isObject(value) &&
    (!isPlainObject(value) || Object.values(value).some((it) => typeof it === 'function'));
  if (
    hasMethods &&
    !Array.isArray(value) &&
    !isThenable(value) &&
    !isMongooseDocument(value) &&
    !isData(classOf(value))
  )
    return value;
  throw invalid('a value object', value);
}

/** What a path reads its next step from. A list or a scalar there would quietly give nothing. */
export function through(wrapped: unknown, next: string): unknown {
  const value = unwrapReference(notPromise(wrapped));
  if (value === null || value === undefined || next in Object(value) || isBlank(value))
    return value;
  if (isObject(value) && (!isMany(value) || /^\d+$/.test(next))) return value;
  throw invalid('an object', value);
}

/** Mongoose's `id`, which a lean result lacks, and which a reference that is not populated is itself. */
export function idText(owner: Bag, name: string, stored: string): unknown {
  return isOpaque(owner) ? toText(owner) : (owner[name] ?? toText(owner[stored]));
}

/** A Mongoose document or a lean result is no instance of its schema class, and so lacks that class's getters. */
export function byGetter(owner: Bag, name: string, { prototype, get }: BorrowedGetter): unknown {
  if (name in owner) return owner[name];
  const view = new Proxy(owner, {
    get: (target, key, self): unknown =>
      key in target ? target[key] : Reflect.get(prototype, key, self),
  });
  return get ? get.call(view) : view[name];
}

export interface BorrowedGetter {
  readonly prototype: object;
  /** A virtual's own function. */
  readonly get?: () => unknown;
}

export function notPromise<T>(value: T): T {
  if (isThenable(value)) throw unexpectedPromise(value);
  return value;
}

/** Reads a field such as `constructor` or `toString`, which every object seems to have. */
export function ownValue(object: Bag, name: string): unknown {
  const value = object[name];
  return typeof value === 'function' ? undefined : value;
}

/** For a class whose constructor may need arguments. */
export function construct(type: Class): unknown {
  try {
    return Reflect.construct(type, []);
  } catch (cause) {
    throw new MappingError('CONSTRUCTION_FAILED', {
      reason: `the constructor of ${nameOf(type)} threw when called with no arguments`,
      fix: 'Add constructorArgs(...) or construct(...) to the mapping, or give JMapper a destinationFactory.',
      cause,
    });
  }
}

export function fromFactory(result: unknown): unknown {
  if (isObject(notPromise(result))) return result;
  throw new MappingError('CONSTRUCTION_FAILED', {
    reason: `the factory returned ${describe(result)}`,
    fix: 'Return the new instance from it.',
  });
}

/** A field that only the constructor can set may be repeated by an update, but not changed. */
export function unchanged(value: unknown, current: unknown): undefined {
  if (value === undefined || value === current) return undefined;
  if (types.isDate(value) && types.isDate(current) && +value === +current) return undefined;
  throw new MappingError('READ_ONLY_FIELD', {
    reason: 'this field cannot be changed',
    fix: 'Give it a setter, or map to a new instance.',
  });
}

/** Which of a mapping's destinations an object is: the most derived class, or for a plain one its tag's. */
export function heldSubtype(
  object: Bag,
  subtypes: readonly { readonly type: Class; readonly tag?: Readonly<Bag> }[],
  base: Class,
): Class {
  const isPlain: boolean = isPlainObject(object);
  const isOf = ({ type, tag }: (typeof subtypes)[number]): boolean =>
    isPlain
      ? tag !== undefined && Object.entries(tag).every(([name, value]) => object[name] === value)
      : object instanceof type;
  return subtypes
    .filter(isOf)
    .reduce((held, { type }) => (held === base || isSubclass(type, held) ? type : held), base);
}

export function unknownSubtype(expected: string): MappingError {
  return new MappingError('UNKNOWN_SUBTYPE', { reason: `expected ${expected}` });
}

export function refuseSubtype(wanted: string, destination: unknown): never {
  throw new MappingError('INVALID_VALUE', {
    reason: `the source needs a ${wanted}, but the destination is ${describe(destination)}`,
    fix: 'An object cannot change its class: map to a new instance.',
  });
}

/** The one object of `constructorProps`. What is absent is left out, so that the constructor's defaults hold. */
export function propsOf(names: readonly string[], values: readonly unknown[]): Bag {
  const props: Bag = {};
  for (let index = 0; index < names.length; index++)
    if (values[index] !== undefined) props[names[index] as string] = values[index];
  return props;
}

/** An object of another class, or of none, as an instance with just these fields. */
export function asInstanceOf(type: Class, object: Bag, names: readonly string[]): object {
  if (object instanceof type || names.length === 0) return object;
  const instance = Object.create(type.prototype as object) as object;
  for (const name of names)
    if (ownValue(object, name) !== undefined) defineKey(instance, name, object[name]);
  return instance;
}
