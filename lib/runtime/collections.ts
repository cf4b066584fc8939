import { types } from 'node:util';
import { type Bag, isObject, isPlainObject, setKey } from './class.js';
import { invalid, isThenable, keyStep } from './failures.js';
import { isManagedCollection, isOpaque } from './orm-values.js';
import { chain, mapEach } from './promises.js';
import { adopt } from './rejections.js';
import { isBlank, toText } from './scalars.js';

export type MapValue = (value: unknown) => unknown;
type Entry = readonly [unknown, unknown];

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** Where only the value tells one from many. A Buffer is iterable, but it is one value. */
export function isMany(value: unknown): value is Iterable<unknown> {
  return isIterable(value) && !isOpaque(value);
}

/** Whether a value is a collection of this kind, with only null and items that pass the test. */
export function holdsAll(value: unknown, kind: string, test: (item: unknown) => boolean): boolean {
  const passes = (item: unknown): boolean => item === null || item === undefined || test(item);
  if (kind === 'set') return types.isSet(value) && [...value].every(passes);
  if (kind === 'map') return types.isMap(value) && [...value.values()].every(passes);
  if (kind === 'record') return isPlainObject(value) && Object.values(value).every(passes);
  return Array.isArray(value) && value.every(passes);
}

/** A collection's items. A relation that is not loaded is absent. */
export function toItems(value: unknown): readonly unknown[] | null | undefined {
  if (Array.isArray(value) || value === null || value === undefined) return value;
  if (isBlank(value) || (isManagedCollection(value) && !value.isInitialized())) return undefined;
  if (!isIterable(value)) throw invalid('an array', value);
  const items: unknown[] = [];
  try {
    for (const item of value) items.push(item);
  } catch (error) {
    adopt(items);
    throw error;
  }
  return items;
}

/** Drops what became absent on the way: blank text, or a back reference left out. */
export function withoutAbsent(results: unknown[], items: readonly unknown[]): unknown[] {
  if (!results.includes(undefined)) return results;
  return results.filter((result, index) => result !== undefined || items[index] === undefined);
}

export function toSet(items: unknown): unknown {
  return Array.isArray(items) ? new Set(items) : items;
}

export function mapToMap(value: unknown, mapKey: MapValue, mapValue: MapValue): unknown {
  const entries = toEntries(value);
  if (!entries) return entries;
  const results = mapEach(
    entries,
    ([key, item]) => {
      const to = mapKey(key);
      if (isThenable(to)) adopt(item);
      return chain(to, (settled) => chain(mapValue(item), (mapped) => [settled, mapped]));
    },
    ([key]) => keyStep(key),
  );
  return chain(results, (mapped) => {
    const map = new Map<unknown, unknown>();
    for (const [key, item] of mapped as Entry[]) {
      if (key === undefined) throw invalid('a key for every entry', value, 'a blank one');
      if (map.has(key)) throw invalid('distinct keys', value, 'two that convert to the same key');
      if (item !== undefined) map.set(key, item);
    }
    return map;
  });
}

export function mapToRecord(value: unknown, mapValue: MapValue): unknown {
  return chain(mapToMap(value, toText, mapValue), (map) => {
    if (!types.isMap(map)) return map;
    const record: Bag = {};
    for (const [key, item] of map) setKey(record, String(key), item);
    return record;
  });
}

function toEntries(value: unknown): Entry[] | null | undefined {
  if (value === null || value === undefined) return value;
  if (isBlank(value)) return undefined;
  if (types.isMap(value)) return [...value];
  if (isPlainObject(value) && typeof value.then !== 'function') return Object.entries(value);
  throw invalid('an object or a Map', value);
}
