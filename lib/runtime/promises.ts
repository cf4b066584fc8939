// The async variants make a promise only where a value turns out to be one.
import { failAt, isThenable, locate } from './failures.js';
import { adopt, ignoreRejection } from './rejections.js';

/** Applies `next` now, or when `value` has settled. */
export function chain<T>(value: T | PromiseLike<T>, next: (value: T) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** A field's or an item's promise, whose failure will carry `step` in its path. */
export function pendingAt(promise: PromiseLike<unknown>, step: string | number): Promise<unknown> {
  const located = Promise.resolve(promise).catch((error: unknown) => {
    throw locate(error, step);
  });
  ignoreRejection(located);
  return located;
}

/** Waits for a new object's values, and then has them written. */
export function writeWhenReady(
  write: (...args: unknown[]) => unknown,
  destination: unknown,
  values: unknown[],
  pair: string,
): Promise<unknown> {
  return Promise.all(values).then(
    (settled) => write(destination, ...settled),
    (error: unknown) => {
      throw locate(error, '', pair);
    },
  );
}

/**
 * Runs a generator as `await` would, but stays synchronous until it yields a promise.
 * `unread` is data that it may still have to read by then.
 */
export function drive(
  steps: Generator<PromiseLike<unknown>>,
  unread?: unknown,
  step = steps.next(),
): unknown {
  if (step.done) return step.value;
  if (unread !== undefined) adopt(unread);
  return Promise.resolve(step.value).then(
    (value) => drive(steps, undefined, steps.next(value)),
    (error: unknown) => drive(steps, undefined, steps.throw(error)),
  );
}

/** Maps every item, starting them all before waiting for any, so that a DataLoader batches. */
export function mapEach<T>(
  items: readonly T[],
  mapItem: (item: T, index: number) => unknown,
  stepOf?: (item: T) => string,
): unknown[] | Promise<unknown[]> {
  const results: unknown[] = [];
  let pending = false;
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as T;
    try {
      const result = mapItem(item, index);
      const waits = isThenable(result);
      pending ||= waits;
      results.push(waits ? pendingAt(result, stepOf?.(item) ?? index) : result);
    } catch (error) {
      throw failAt(error, stepOf?.(item) ?? index, items);
    }
  }
  return pending ? Promise.all(results) : results;
}

/** For a call that only answers a question, and so gives undefined if it fails. */
export function attempt(make: () => unknown): unknown {
  try {
    const made = make();
    return isThenable(made) ? made.then(undefined, () => undefined) : made;
  } catch {
    return undefined;
  }
}
