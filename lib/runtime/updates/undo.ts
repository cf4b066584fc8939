import { types } from 'node:util';
import { JMapperError, MappingError } from '../../errors/errors.js';
import type { Bag } from '../class.js';
import { peekProperty, type Property, writeProperty } from '../properties.js';

/**
 * Puts back what a failed update has changed. Plain writes cannot fail once all values are ready,
 * so it takes notes only after the first phase has met a setter, a hook or the like.
 */
export class Undo {
  isNeeded: boolean;
  #isOver = false;
  readonly #steps: (() => unknown)[] = [];

  constructor(top: object) {
    this.isNeeded = !Object.isExtensible(top);
  }

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  /** Notes an object's own fields, and what those of `written` that get a value show through accessors. */
  keep(object: Bag, written: readonly Property[] = [], values: readonly unknown[] = []): void {
    // After one branch of an async update has failed, the others must not start their hooks.
    if (this.#isOver)
      throw new MappingError('FUNCTION_FAILED', { reason: 'the update has failed' });
    const own = Object.getOwnPropertyDescriptors(object);
    this.add(() => restoreOwn(object, own));
    for (const { value } of Object.values<PropertyDescriptor>(own)) {
      if (!Array.isArray(value)) continue;
      const items = [...(value as unknown[])];
      this.add(() => restoreItems(value, items));
    }
    written.forEach((field, index) => {
      const isData =
        field.set === undefined && (own[field.name]?.writable ?? !(field.name in object));
      if (isData || !field.readable || values[index] === undefined) return;
      const old = peekProperty(object, field);
      this.add(() => peekProperty(object, field) !== old && writeProperty(object, field, old));
    });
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

function restoreOwn(object: Bag, own: PropertyDescriptorMap): void {
  for (const key of Object.keys(object))
    if (!Object.hasOwn(own, key)) Reflect.deleteProperty(object, key);
  for (const [key, descriptor] of Object.entries(own))
    Reflect.defineProperty(object, key, descriptor);
}

function restoreItems(list: unknown[], items: readonly unknown[]): void {
  if (list.length === items.length && items.every((item, index) => item === list[index])) return;
  list.splice(0);
  for (const item of items) list.push(item);
}
