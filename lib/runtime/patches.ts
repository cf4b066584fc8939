import { type Bag, isObject } from './class.js';
import { isThenable } from './failures.js';

/** Whether a source holds a value on this path. A null on the way counts: it clears. */
export function isPresent(source: unknown, path: readonly string[]): boolean {
  let value = source;
  for (const name of path) if (isObject(value) && !(Symbol.iterator in value)) value = value[name];
  return value !== undefined;
}

/**
 * Calls a field's function on a PATCH. If all that it read was left out by the client, its result
 * ("undefined undefined") or its failure says nothing, and the field is absent.
 */
export function callIfSent(
  call: (source: unknown, context: unknown) => unknown,
  source: Bag,
  context: unknown,
): unknown {
  let [readAbsent, readPresent] = [false, false];
  const watched = new Proxy(source, {
    get(target, key): unknown {
      const value = target[key];
      if (value === undefined) readAbsent = true;
      else readPresent = true;
      return value;
    },
  });
  const keep = (result: unknown): unknown => {
    if (readAbsent && !readPresent) return undefined;
    return result === watched ? source : result;
  };
  const rethrow = (error: unknown): undefined => {
    if (readAbsent && !readPresent) return undefined;
    throw error;
  };
  try {
    const result = call(watched, context);
    return result !== watched && isThenable(result) ? result.then(keep, rethrow) : keep(result);
  } catch (error) {
    return rethrow(error);
  }
}
