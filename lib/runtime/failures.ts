import { types } from 'node:util';
import { JMapperError, MappingError } from '../errors/errors.js';
import { classOf, isObject, nameOf } from './class.js';
import { adopt } from './rejections.js';

const LONGEST_KEY = 64;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as PromiseLike<unknown>).then === 'function'
  );
}

/** A value's kind in words. Never the value itself, which may be a secret. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'string') return 'text';
  if (Number.isNaN(value)) return 'NaN';
  if (!isObject(value)) return `a ${typeof value}`;
  if (Array.isArray(value)) return 'an array';
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  const type = classOf(value);
  return type === Object ? 'an object' : `an instance of ${nameOf(type)}`;
}

/** The error for a value that does not fit. A promise gets its own, since its fix differs. */
export function invalid(expected: string, value: unknown, got = describe(value)): MappingError {
  if (isThenable(value)) return unexpectedPromise(value);
  adopt(value);
  return new MappingError('INVALID_VALUE', { reason: `expected ${expected}, but got ${got}` });
}

export function unexpectedPromise(promise: PromiseLike<unknown>): MappingError {
  adopt(promise);
  return new MappingError('ASYNC_VALUE', {
    reason: 'got a promise in a synchronous call',
    fix: 'Use mapAsync, mapArrayAsync or mapIntoAsync.',
  });
}

/** Any error as ours, with `step` put before its path. Each level adds its step on the way out. */
export function locate(error: unknown, step: string | number, pair?: string): JMapperError {
  if (error instanceof JMapperError && !(error instanceof MappingError)) return error;
  const { code, failure, path } = error instanceof MappingError ? error : wrapForeign(error);
  const head = typeof step === 'number' ? `[${step}]` : step;
  const separator = head && path && !path.startsWith('[') ? '.' : '';
  return new MappingError(code, {
    ...failure,
    path: head + separator + path,
    pair: pair ?? failure.pair,
  });
}

/** The same for a function that fails, and leaves the rest of `data` unread. */
export function failAt(
  error: unknown,
  step: string | number,
  data: unknown,
  pair?: string,
): JMapperError {
  adopt(data);
  return locate(error, step, pair);
}

/** The path step for a key of a map, a record or JSON, which a client may have chosen. */
export function keyStep(key: unknown): string {
  const text = isObject(key) ? '?' : String(key);
  const short = text.length > LONGEST_KEY ? `${text.slice(0, LONGEST_KEY)}…` : text;
  return /^[A-Za-z_$][\w$]*$/.test(short) ? short : `[${JSON.stringify(short)}]`;
}

function wrapForeign(cause: unknown): MappingError {
  const isError = types.isNativeError(cause);
  if (isError && cause.name === 'RangeError' && cause.message.includes('call stack')) {
    return new MappingError('MAX_DEPTH', {
      reason: 'the data is nested too deeply',
      fix: 'Lower maxDepth, or look for a function that calls itself.',
      cause,
    });
  }
  return new MappingError('FUNCTION_FAILED', {
    reason: `a function, getter or setter threw ${isError ? cause.name : describe(cause)}`,
    fix: 'See the cause of this error.',
    cause,
  });
}
