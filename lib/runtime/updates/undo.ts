import { types } from 'node:util';
import { JMapperError, MappingError } from '../../errors/errors.js';
import { type Bag, isObject, isPlainObject } from '../class.js';
import { isThenable } from '../failures.js';
import { peekProperty, type Property, writeProperty } from '../properties.js';
import { Snapshot } from './snapshot.js';
import { isSame } from './state.js';

/**
 * Puts back what a failed update has changed. Plain writes cannot fail once all values are ready,
 * so it takes notes only after the first phase has met a setter, a hook or the like.
 */
export class Undo {
  isNeeded: boolean;
  #isOver = false;
  readonly #hooks: PromiseLike<unknown>[] = [];
  readonly #steps: (() => unknown)[] = [];

  constructor(top: object) {
    this.isNeeded = !Object.isExtensible(top);
  }

  /** Runs a hook of the first phase, which may write while it waits. */
  run(hook: () => unknown): unknown {
    this.#requireRunning();
    const result = hook();
    if (isThenable(result)) this.#hooks.push(result);
    return result;
  }

  /** For an async update that has failed: settles when no hook can write any more. */
  stop(): Promise<unknown> | undefined {
    this.#isOver = true;
    return this.#hooks.length > 0 ? Promise.allSettled(this.#hooks) : undefined;
  }

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  /**
   * Notes an object's own fields, and what those of `written` that get a value show through accessors.
   * Returns a function that forgets what is still unchanged, and so is another call's to change.
   */
  keep(
    object: Bag,
    written: readonly Property[] = [],
    values: readonly unknown[] = [],
  ): () => void {
    this.#requireRunning();
    written.forEach((field, index) => {
      const own = Object.getOwnPropertyDescriptor(object, field.name);
      const isData = field.set === undefined && (own ? 'value' in own : !(field.name in object));
      const value = values[index];
      if (isData || !field.readable || value === undefined) return;
      const old = peekProperty(object, field);
      this.add(() => setBack(object, field, old, value));
    });
    // These are put back first. Setters keep their values in them, and then need not run again.
    const snapshots = [object, ...storesOf(object)].map((it) => new Snapshot(it));
    for (const snapshot of snapshots) this.add(() => snapshot.restore());
    return () => snapshots.forEach((snapshot) => snapshot.narrow());
  }

  restore(): void {
    this.#isOver = true;
    for (const step of this.#steps.splice(0).reverse()) {
      try {
        step();
      } catch {
        // A setter may refuse its old value. The update's own error is the one to report.
      }
    }
  }

  /** After one branch of an async update has failed, the others must not start their hooks. */
  #requireRunning(): void {
    if (this.#isOver)
      throw new MappingError('FUNCTION_FAILED', { reason: 'the update has failed' });
  }
}

export function startUndo(top: object): Undo {
  return new Undo(top);
}

/** Ends a failed update, and returns its error. */
export function undone(error: unknown, destination: object, undo: Undo | undefined): unknown {
  undo?.restore();
  const isRefused =
    types.isNativeError(error) && /read only property|not extensible/.test(error.message);
  if (!isRefused || error instanceof JMapperError || Object.isExtensible(destination)) return error;
  return new MappingError('READ_ONLY_FIELD', {
    reason: 'the destination is frozen or sealed',
    fix: 'Map to a new instance.',
    cause: error,
  });
}

/** The lists and plain objects that an object holds, such as `props` or Sequelize's `dataValues`. */
function storesOf(object: Bag): object[] {
  return Object.values<{ value?: unknown }>(Object.getOwnPropertyDescriptors(object))
    .map(({ value }) => value)
    .filter((value) => Array.isArray(value) || isPlainObject(value));
}

function setBack(object: Bag, field: Property, old: unknown, sent: unknown): void {
  if (isSame(peekProperty(object, field), old)) return;
  writeProperty(object, field, old);
  // A setter that hashes has now hashed a hash, which is worse than what was sent.
  if (!isObject(sent) && !isSame(peekProperty(object, field), old))
    writeProperty(object, field, sent);
}
