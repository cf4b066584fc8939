// Calls of the user's functions on part of an object.
import { isObject } from '../class.js';
import { isThenable } from '../failures.js';
import { attempt, chain } from '../promises.js';
import { mayShowAbsent, showsAbsent } from './absent-words.js';
import { incomplete } from './incomplete.js';
import { Watch } from './watch.js';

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

/** For a function that makes a whole object, where anything that it read and did not get would be lost. */
export function callWithAll(call: (source: unknown) => unknown, source: unknown): unknown {
  const watch = new Watch();
  return chain(callWatched(call, [source], false, watch), (result) => {
    if (watch.missing.size > 0) throw incomplete(watch.missing);
    return result;
  });
}

/** In an update a function runs as it is. Only text that shows an absent value has its reads looked into. */
export function checkComplete(
  result: unknown,
  call: Call,
  source: unknown,
  context: unknown,
): unknown {
  if (typeof result !== 'string' || !showsAbsent(result)) return result;
  return chain(callIfSent(call, source, context), (again) =>
    again === undefined ? again : result,
  );
}

function callWatched(
  call: (...values: unknown[]) => unknown,
  values: readonly unknown[],
  mayLeaveOut: boolean,
  watch = new Watch(),
): unknown {
  const isLeftOut = (): boolean => mayLeaveOut && watch.readOnlyUnsent;
  const keep = (returned: unknown): unknown => {
    const { result, isBroken } = watch.finish(returned);
    if (watch.isBlind && isBroken) return keepBlind(result, values[0], mayLeaveOut);
    if (isLeftOut() && !watch.isBlind) return undefined;
    if (!isBroken || watch.missing.size === 0) return result;
    return chain(!watch.hasReadWord || isBrokenWithoutWords(call, values), (isByUnsent) => {
      if (isByUnsent) throw incomplete(watch.missing);
      return result;
    });
  };
  const fail = (error: unknown, isLater: boolean): unknown => {
    if (isRefusedProxy(error)) {
      watch.isBlind = true;
      return chain(call(...values), keep);
    }
    if (isLeftOut()) return undefined;
    // After a wait, any error but the language's own is as likely that of a database.
    const isOnUnsent = watch.missing.size > 0 && (!isLater || isOfLanguage(error));
    throw isOnUnsent ? incomplete(watch.missing, error) : error;
  };
  let result: unknown;
  try {
    result = call(...values.map((value) => watch.start(value)));
  } catch (error) {
    return fail(error, false);
  }
  return isThenable(result) ? result.then(keep, (error) => fail(error, true)) : keep(result);
}

/** The client sent such a word too, so the function runs once more without it. */
function isBrokenWithoutWords(
  call: (...values: unknown[]) => unknown,
  values: readonly unknown[],
): unknown {
  const watch = new Watch(true);
  const again = attempt(() => call(...values.map((value) => watch.start(value))));
  return chain(again, (result) => watch.finish(result).isBroken);
}

/** Where the reads could not be followed, any field of the source may have been among them. */
function keepBlind(result: unknown, source: unknown, mayLeaveOut: boolean): unknown {
  const unsent: string[] = [];
  let [hasSent, hasWord] = [false, false];
  const objects = new Map<unknown, string>([[source, '']]);
  for (const [object, path] of objects) {
    for (const [name, value] of Object.entries(isObject(object) ? object : {})) {
      if (value === undefined) unsent.push(path + name);
      else if (typeof value !== 'function') hasSent = true;
      hasWord ||= typeof value === 'string' && mayShowAbsent(value);
      if (isObject(value) && !objects.has(value)) objects.set(value, `${path}${name}.`);
    }
  }
  if (unsent.length === 0 || hasWord) return result;
  if (mayLeaveOut && !hasSent) return undefined;
  throw incomplete(unsent);
}

function isOfLanguage(error: unknown): boolean {
  return (
    isObject(error) &&
    ['TypeError', 'RangeError', 'SyntaxError', 'URIError'].includes(String(error.name))
  );
}

/** Private fields and `structuredClone` take no proxy, so there the function runs again, unwatched. */
export function isRefusedProxy(error: unknown): boolean {
  if (!isObject(error)) return false;
  return (
    error.name === 'DataCloneError' ||
    (error.name === 'TypeError' && /\bprivate\b|Receiver must be/.test(String(error.message)))
  );
}
