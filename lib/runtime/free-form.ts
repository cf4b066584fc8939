// Values whose shape no class describes: JSON, and fields of unknown type.
import { types } from 'node:util';
import { MappingError } from '../errors/errors.js';
import { type Bag, type Class, classOf, isObject, isPlainObject } from './class.js';
import {
  isMany,
  mapToMap,
  mapToRecord,
  type MapValue,
  toItems,
  toSet,
  withoutAbsent,
} from './collections.js';
import { describe, invalid, isThenable, unexpectedPromise } from './failures.js';
import { isMongooseDocument, isOpaque, unwrapReference } from './orm-values.js';
import { chain, mapEach } from './promises.js';
import { adopt } from './rejections.js';
import { toDate } from './scalars.js';
import { tooDeep } from './trail.js';
import { scalarJsonOf } from './value-objects.js';

/** The classes whose instances may stand in for JSON, each with the fields to take. */
export type JsonClasses = Pick<ReadonlyMap<Class, readonly string[]>, 'get'>;

/** The class that a plain copy was made from, whose hiding marks a route still has to respect. */
export const classesOfCopies = new WeakMap<object, Class>();

export interface Limits {
  readonly maxDepth: number;
  /** Promises inside are awaited, and not refused. */
  readonly async?: boolean;
}

/** Copies a value into a field of unknown type. An object there could carry anything along. */
export function copyUntyped(value: unknown, field: string, limits: Limits): unknown {
  return walk(value, limits, (object, copy) => {
    if (types.isMap(object)) return mapToMap(object, copy, copy);
    if (types.isSet(object)) return chain(mapItems(object, copy), toSet);
    if (isMany(object)) return mapItems(object, copy);
    if (isOneValue(object)) return object;
    adopt(object);
    throw new MappingError('UNTYPED_FIELD', {
      reason: `expected a simple value, but got ${describe(object)}`,
      fix: untypedFix(field),
    });
  });
}

export function untypedFix(field: string): string {
  return `Declare the type of ${field}: @JMapType(() => SomeDto) or () => [SomeDto] to map it, or @JMapType(() => Object) to copy it as JSON.`;
}

/** Copies free-form JSON. Instances of other classes are refused: an entity would leak whole. */
export function copyJson(value: unknown, limits: Limits, classes?: JsonClasses): unknown {
  return walk(value, limits, (object, copy) => {
    if (isOpaque(object)) return object;
    if (isMongooseDocument(object)) {
      const isEmbedded =
        object.$__isNested ??
        object.$isSubdocument ??
        object.$isSingleNested ??
        object.$isDocumentArrayElement;
      if (isEmbedded) return copy(object.toObject());
    } else if (isPlainObject(object) || types.isMap(object)) {
      return asCopyOf(classesOfCopies.get(object), mapToRecord(object, copy));
    }
    if (isMany(object)) return mapItems(object, copy);
    if (isOneValue(object)) return object;
    const fields = classes?.get(classOf(object));
    if (fields)
      return asCopyOf(
        classOf(object),
        mapToRecord(new Map(fields.map((name) => [name, object[name]])), copy),
      );
    adopt(object);
    throw new MappingError('INVALID_VALUE', {
      reason: `expected plain JSON, but got ${describe(object)}`,
      fix: 'Map it to a DTO class, which chooses the fields to show.',
    });
  });
}

/** An instance that writes itself as a scalar carries nothing along. */
function isOneValue(object: Bag): boolean {
  return !isPlainObject(object) && scalarJsonOf(object) !== undefined;
}

function asCopyOf(type: Class | undefined, copy: unknown): unknown {
  return type
    ? chain(copy, (settled) => (classesOfCopies.set(settled as object, type), settled))
    : copy;
}

function mapItems(value: unknown, mapItem: MapValue): unknown {
  const items = toItems(value);
  return items && chain(mapEach(items, mapItem), (results) => withoutAbsent(results, items));
}

function walk(
  top: unknown,
  limits: Limits,
  copyObject: (object: Bag, copy: MapValue) => unknown,
  outer?: ReadonlySet<unknown>,
): unknown {
  if (top === null || top === undefined) return top;
  const { maxDepth } = limits;
  const ancestors = new Set(outer);
  const copy = (wrapped: unknown): unknown => {
    const value = unwrapReference(wrapped);
    if (typeof value === 'function' || typeof value === 'symbol' || Number.isNaN(value)) {
      throw invalid('data', value);
    }
    if (!isObject(value)) return value;
    if (types.isDate(value)) return toDate(value);
    if (isThenable(value)) {
      if (!limits.async) throw unexpectedPromise(value);
      const around = new Set(ancestors);
      return chain(value, (settled) => walk(settled, limits, copyObject, around));
    }
    if (ancestors.has(value)) {
      throw new MappingError('CYCLE', { reason: 'the data contains itself' });
    }
    if (ancestors.size >= maxDepth) throw tooDeep(maxDepth);
    ancestors.add(value);
    const result = copyObject(value, copy);
    ancestors.delete(value);
    return result;
  };
  return copy(top);
}
