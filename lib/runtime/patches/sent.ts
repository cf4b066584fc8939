// A PATCH or an update holds only what was sent, and a profile's functions were written for whole objects.
import { MappingError } from '../../errors/errors.js';
import { type Bag, isObject } from '../class.js';
import { isMany } from '../collections.js';
import { isThenable } from '../failures.js';
import { unwrapReference } from '../orm-values.js';
import { chain } from '../promises.js';
import { ignoreRejection } from '../rejections.js';
import { countAbsent, Watch } from './watch.js';

type Path = readonly string[];

const MOST_NAMES = 5;

/** Whether a source holds a value on this path. A null on the way counts, since it clears, unless nulls are skipped. */
export function isPresent(source: unknown, path: Path, skipsNull: boolean): boolean {
  let value = source;
  for (const name of path) {
    if (!isObject(value) || Symbol.iterator in value || isThenable(value)) break;
    value = unwrapReference(value[name]);
    if (isThenable(value)) ignoreRejection(value);
  }
  return value !== undefined && !(skipsNull && value === null);
}

/** Whether a client sent any of a function's `needs`. If so, it must have sent them all. */
export function hasNeeds(source: Bag, needs: readonly Path[]): boolean {
  const missing: string[] = [];
  let hasSome = false;
  const follow = (value: unknown, [name, ...rest]: Path, at: string): void => {
    if (value === undefined) missing.push([at, name, ...rest].filter(Boolean).join('.'));
    else if (name === undefined || !isObject(value) || (isMany(value) && name in value))
      hasSome = true;
    else if (isMany(value)) {
      hasSome = true;
      [...value].forEach((item, index) => follow(item, [name, ...rest], `${at}[${index}]`));
    } else
      follow(
        callIfSent((it) => (it as Bag)[name], value),
        rest,
        at ? `${at}.${name}` : name,
      );
  };
  for (const path of needs) follow(source, path, '');
  if (hasSome && missing.length > 0) throw incomplete(missing);
  return hasSome;
}

/** Takes a new DTO's defaults away, and leaves its getters and methods. */
export function withoutDefaults(dto: Bag): Bag {
  for (const [name, value] of Object.entries(dto))
    if (typeof value !== 'function') dto[name] = undefined;
  return dto;
}

type Call = (value: unknown, context?: unknown) => unknown;

/**
 * Calls a function on part of an object. If all that it read was left out, the result is absent.
 * If only some was, and that broke it, the sender is asked for the rest.
 */
export function callIfSent(call: Call, source: unknown, context?: unknown): unknown {
  return callWatched((it) => call(it, context), [source], true);
}

/** The same for a conversion of a value that was sent, and so is never left out. */
export function callOnSent(call: (...values: unknown[]) => unknown, ...values: unknown[]): unknown {
  return callWatched(call, values, false);
}

/** In an update a function runs as it is. Only text that shows an absent value has its reads looked into. */
export function checkComplete(
  result: unknown,
  call: Call,
  source: unknown,
  context: unknown,
): unknown {
  if (typeof result !== 'string' || countAbsent(result) === 0) return result;
  return chain(callIfSent(call, source, context), (again) =>
    again === undefined ? again : result,
  );
}

function callWatched(
  call: (...values: unknown[]) => unknown,
  values: readonly unknown[],
  mayLeaveOut: boolean,
): unknown {
  const watch = new Watch();
  const isLeftOut = (): boolean => mayLeaveOut && watch.readOnlyUnsent;
  const keep = (returned: unknown): unknown => {
    const { result, showsAbsent } = watch.finish(returned);
    if (isLeftOut()) return undefined;
    if (showsAbsent) throw incomplete(watch.missing);
    return result;
  };
  const fail = (error: unknown): unknown => {
    if (isRefusedProxy(error))
      return chain(call(...values), (result) => (watch.giveUp(), keep(result)));
    if (isLeftOut()) return undefined;
    throw watch.missing.size > 0 ? incomplete(watch.missing, error) : error;
  };
  let result: unknown;
  try {
    result = call(...values.map((value) => watch.start(value)));
  } catch (error) {
    return fail(error);
  }
  return isThenable(result) ? result.then(keep, fail) : keep(result);
}

/** Private fields and `structuredClone` take no proxy, so there the function runs again, unwatched. */
function isRefusedProxy(error: unknown): boolean {
  if (!isObject(error)) return false;
  return (
    error.name === 'DataCloneError' ||
    (error.name === 'TypeError' && /\bprivate\b|Receiver must be/.test(String(error.message)))
  );
}

export function incomplete(missing: Iterable<string>, cause?: unknown): MappingError {
  const names = [...new Set(missing)].slice(0, MOST_NAMES).join(', ');
  return new MappingError('INVALID_VALUE', {
    reason: `it is made from several fields, so send ${names} too`,
    cause,
  });
}
