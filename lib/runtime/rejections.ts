// A promise that a call does not get to, or not at once, must not take the process down.
import { types } from 'node:util';
import { type Bag, isObject } from './class.js';

const adopted = new WeakSet<object>();

export function ignoreRejection(promise: PromiseLike<unknown>): void {
  if (types.isPromise(promise)) promise.catch(() => undefined);
}

/**
 * Marks every promise in some data as handled, before a call waits or fails without having read it
 * all. It runs no getter, and enters each object once, so that nested calls add up to linear time.
 */
export function adopt(data: unknown): void {
  const queue = [data];
  for (const value of queue) {
    if (!isObject(value) || ArrayBuffer.isView(value) || (value !== data && adopted.has(value)))
      continue;
    if (value === data && queue.length > 1) continue;
    adopted.add(value);
    if (types.isPromise(value)) void value.then(adopt, () => undefined);
    else for (const part of partsOf(value)) queue.push(part);
  }
}

function partsOf(object: object): Iterable<unknown> {
  if (types.isSet(object) || types.isMap(object)) return object.values();
  // ORMs keep their connections under such names.
  return Object.keys(object)
    .filter((key) => !key.startsWith('$') && !key.startsWith('__'))
    .map((key): unknown => Object.getOwnPropertyDescriptor(object, key)?.value);
}

/** For a field that a guard leaves out, and whose promise nobody will now wait for. */
export function passOver(source: Bag, name: string): undefined {
  const value: unknown = Object.getOwnPropertyDescriptor(source, name)?.value;
  if (!isObject(value)) return;
  for (const item of Array.isArray(value) ? (value as unknown[]) : [value])
    if (item instanceof Promise) ignoreRejection(item);
}

/** For a call that may fail before it has read any of `data`. */
export function adoptingOnFailure(data: unknown, call: () => unknown): unknown {
  try {
    return call();
  } catch (error) {
    adopt(data);
    throw error;
  }
}
