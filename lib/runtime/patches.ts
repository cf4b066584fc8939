// A PATCH holds only what the client sent, and a profile's functions were written for whole objects.
import { inspect, types } from 'node:util';
import { MappingError } from '../errors/errors.js';
import { type Bag, isObject } from './class.js';
import { isThenable } from './failures.js';

/** Whether a source holds a value on this path. A null on the way counts: it clears. */
export function isPresent(source: unknown, path: readonly string[]): boolean {
  let value = source;
  for (const name of path) if (isObject(value) && !(Symbol.iterator in value)) value = value[name];
  return value !== undefined;
}

/** Takes a new DTO's defaults away, and leaves its getters and methods. */
export function withoutDefaults(dto: Bag): Bag {
  for (const [name, value] of Object.entries(dto))
    if (typeof value !== 'function') dto[name] = undefined;
  return dto;
}

/**
 * Calls a function or getter on a PATCH. If all that it read was left out, the field is absent.
 * If only some was, and that broke its result, the client is asked for the rest.
 */
export function callIfSent(
  call: (source: Bag, context: unknown) => unknown,
  source: Bag,
  context: unknown,
): unknown {
  const missing = new Set<string>();
  let readSent = false;
  const watched: Bag = new Proxy(source, {
    get(target, key): unknown {
      const value: unknown = Reflect.get(target, key, watched);
      // A getter or method counts by the fields that it reads in turn.
      if (
        typeof key !== 'string' ||
        typeof value === 'function' ||
        (key in target && !Object.hasOwn(target, key))
      )
        return value;
      if (value === undefined) missing.add(key);
      else readSent = true;
      return value;
    },
  });
  const keep = (result: unknown): unknown => {
    if (missing.size > 0 && !readSent) return undefined;
    if (readSent && showsAbsent(result, source)) throw incomplete(missing);
    return result === watched ? source : result;
  };
  const rethrow = (error: unknown): undefined => {
    if (missing.size > 0 && !readSent) return undefined;
    const isOnAbsent = missing.size > 0 && types.isNativeError(error) && error.name === 'TypeError';
    throw isOnAbsent ? incomplete(missing, error) : error;
  };
  let result: unknown;
  try {
    result = call(watched, context);
  } catch (error) {
    return rethrow(error);
  }
  return result !== watched && isThenable(result) ? result.then(keep, rethrow) : keep(result);
}

/** Text such as "Ada undefined", where the client did not send that word. */
function showsAbsent(result: unknown, source: Bag): boolean {
  if (typeof result !== 'string' || !/undefined/i.test(result)) return false;
  const sent = inspect(source, { depth: null, maxArrayLength: null, maxStringLength: null });
  return !/undefined/i.test(sent.replace(/: undefined(?=,?$|, | \})/gm, ''));
}

function incomplete(missing: ReadonlySet<string>, cause?: unknown): MappingError {
  const names = missing.size > 0 ? [...missing].join(', ') : 'the rest';
  return new MappingError('INVALID_VALUE', {
    reason: `it is made from several fields, so send ${names} too`,
    cause,
  });
}
