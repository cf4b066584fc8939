import { isObject } from '../class.js';
import { isIterable, type MapValue, toItems, withoutAbsent } from '../collections.js';
import { invalid, isThenable } from '../failures.js';
import { notPromise } from '../objects.js';
import { chain, mapEach } from '../promises.js';
import { adopt } from '../rejections.js';
import { toText } from '../scalars.js';
import {
  canRefill,
  commit,
  refill,
  type Refilling,
  requireLoaded,
  stage,
  Staged,
} from './staged.js';

export interface KeyedItems extends Refilling {
  /** The destination items' key field. */
  readonly key: string;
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

  const keys = mapEach(items, keyed.mapKey);
  if (isThenable(keys)) adopt(items);
  return chain(keys, (holders) => {
    const seen = new Set<unknown>();
    const matches = holders.map((holder) => byKey.get(identify(holder)));
    const staging = mapEach(items, (item, index) => {
      const key = identify(holders[index]);
      if (seen.has(key)) throw invalid(`a distinct ${keyed.key}`, item, "an earlier item's");
      if (key !== undefined) seen.add(key);
      const match = matches[index];
      return chain(keyed.stageItem(item, match), (result) => withKeyOf(match, result, keyed.key));
    });
    const collect = (results: unknown[]): unknown =>
      keyed.collect(
        keyed.append ? appended(existing, matches, results) : withoutAbsent(results, items),
      );
    const write = (results: unknown[]): unknown => {
      const contents = collect(results);
      if (canRefill(current, contents, value)) return refill(current, contents, keyed.undo);
      const isSame = value === current && results.every((item, index) => item === existing[index]);
      return isSame ? current : contents;
    };
    return chain(staging, (staged) =>
      keyed.undo ? stage(current, () => chain(mapEach(staged, commit), write)) : collect(staged),
    );
  });
}

/** An item that takes a matched one's place is the same row, also where the mapping ignores the key. */
function withKeyOf(match: unknown, result: unknown, key: string): unknown {
  const isSuccessor = isObject(match) && isObject(result) && !(result instanceof Staged);
  if (isSuccessor && comparableKey(result, key) !== comparableKey(match, key))
    Reflect.set(result, key, match[key]);
  return result;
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
