// An update has two phases, so that a bad value leaves the destination as it was. The first reads
// and converts; where it would change an existing object, it returns that change for later.
import { types } from 'node:util';
import { MappingError } from '../errors/errors.js';
import { hasMethod, isObject, isPlainObject, setKey } from './class.js';
import { isIterable, type MapValue, toItems, withoutAbsent } from './collections.js';
import { invalid } from './failures.js';
import { notPromise } from './objects.js';
import { isManagedCollection, isOpaque, unwrapReference } from './orm-values.js';
import { chain, mapEach } from './promises.js';
import { toText } from './scalars.js';

/** A change of an existing object that is ready to be made. */
export class Staged {
  constructor(
    readonly target: unknown,
    /** Makes the change, and returns what the field should hold. */
    readonly write: () => unknown,
  ) {}
}

export function stage(target: unknown, write: () => unknown): Staged {
  return new Staged(target, write);
}

/** The second phase for one value. */
export function commit(value: unknown): unknown {
  return value instanceof Staged ? value.write() : value;
}

/** The nested object to update in place, if there is one. */
export function updatable(current: unknown): unknown {
  const object = unwrapReference(notPromise(current));
  return isObject(object) && !Array.isArray(object) && !isOpaque(object) ? object : undefined;
}

/** Whether a key names another row. Writing it into the loaded one would make that row overwrite the other. */
export function isOtherKey(key: unknown, current: unknown): boolean {
  return (
    key !== undefined &&
    current !== undefined &&
    current !== null &&
    toText(key) !== toText(current)
  );
}

/** Sequelize and Mongoose notice assignments, and not all changes inside a value. */
export function markChanged(owner: unknown, field: string): void {
  if (hasMethod(owner, 'markModified')) owner.markModified(field);
  else if (hasMethod(owner, 'changed')) owner.changed(field, true);
}

/** Stages new contents for the collection that is there, so that it keeps its identity. */
export function stageContents(contents: unknown, current: unknown, append: boolean): unknown {
  if (!isObject(contents) || !isObject(notPromise(current))) return contents;
  requireLoaded(current);
  return stage(current, () => refill(current, contents, append));
}

/** Returns the collection that the field should hold. */
export function refill(current: unknown, contents: unknown, append: boolean): unknown {
  if (isManagedCollection(current)) {
    current.set([...(append ? current : []), ...(toItems(contents) ?? [])]);
  } else if (Array.isArray(current) && Array.isArray(contents)) {
    if (!Object.isExtensible(current)) return append ? current.concat(contents) : contents;
    if (!append) current.splice(0);
    for (const item of contents) current.push(item);
  } else if (types.isSet(current) && types.isSet(contents)) {
    if (!append) current.clear();
    for (const item of contents) current.add(item);
  } else if (types.isMap(current) && types.isMap(contents)) {
    if (!append) current.clear();
    for (const [key, item] of contents) current.set(key, item);
  } else if (isPlainObject(current) && isPlainObject(contents)) {
    if (!Object.isExtensible(current)) return append ? { ...current, ...contents } : contents;
    if (!append) for (const key of Object.keys(current)) Reflect.deleteProperty(current, key);
    for (const [key, item] of Object.entries(contents)) setKey(current, key, item);
  } else {
    return contents;
  }
  return current;
}

export interface KeyedItems {
  /** The destination items' key field. */
  readonly key: string;
  readonly append: boolean;
  /** Maps a source item to an object that holds only its key. */
  readonly mapKey: MapValue;
  readonly stageItem: (item: unknown, current: unknown) => unknown;
  readonly collect: MapValue;
}

/** Updates the items whose key matches, adds the new ones and, unless appending, drops the rest. */
export function stageByKey(value: unknown, current: unknown, keyed: KeyedItems): unknown {
  const items = toItems(value);
  if (!items) return items;
  requireLoaded(notPromise(current));
  const existing = isIterable(current) ? [...current] : [];
  const identify = (item: unknown): unknown => comparableKey(item, keyed.key);
  const byKey = new Map(existing.map((item) => [identify(item), item]));
  byKey.delete(undefined);

  return chain(mapEach(items, keyed.mapKey), (holders) => {
    const seen = new Set<unknown>();
    const matches = holders.map((holder) => byKey.get(identify(holder)));
    const staging = mapEach(items, (item, index) => {
      const key = identify(holders[index]);
      if (seen.has(key)) throw invalid(`a distinct ${keyed.key}`, item, "an earlier item's");
      if (key !== undefined) seen.add(key);
      return keyed.stageItem(item, matches[index]);
    });
    const write = (results: unknown[]): unknown => {
      const contents = keyed.append
        ? appended(existing, matches, results)
        : withoutAbsent(results, items);
      return refill(current, keyed.collect(contents), false);
    };
    return chain(staging, (staged) => stage(current, () => chain(mapEach(staged, commit), write)));
  });
}

function appended(existing: unknown[], matches: unknown[], results: unknown[]): unknown[] {
  const updated = new Map(matches.map((match, index) => [match, results[index]]));
  const added = results.filter((result, i) => matches[i] === undefined && result !== undefined);
  return [...existing.map((item) => (item ? (updated.get(item) ?? item) : item)), ...added];
}

/** Keys compare as text: a driver may give 7 as '7', and equal ObjectIds are different objects. */
function comparableKey(item: unknown, key: string): string | undefined {
  return isObject(item) ? (toText(item[key]) ?? undefined) : undefined;
}

function requireLoaded(current: unknown): void {
  if (!isManagedCollection(current) || current.isInitialized()) return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: "the destination's collection is not loaded",
    fix: 'Populate it before the update.',
  });
}
