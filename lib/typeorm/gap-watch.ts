import { type Bag, defineKey, isObject } from '../runtime/class.js';
import type { Gaps } from './selection.js';

/** Stops code that reads what was not loaded. It would take that for absent, and a `when` would let a secret out. */
export class GapWatch {
  /** The paths that were read, each with what has it loaded from then on. */
  readonly misses = new Map<string, () => void>();
  #isOver = false;

  watch(entities: readonly unknown[], { fields, below }: Gaps, path = ''): void {
    const objects = entities.filter(isObject);
    for (const [name, load] of fields) {
      const descriptor: PropertyDescriptor = {
        configurable: true,
        enumerable: false,
        get: () => this.#miss(path + name, load),
        set(this: Bag, value: unknown) {
          defineKey(this, name, value);
        },
      };
      for (const object of objects) Reflect.defineProperty(object, name, descriptor);
    }
    for (const [name, inner] of below)
      this.watch(
        objects.flatMap((object) => object[name]),
        inner,
        `${path}${name}.`,
      );
  }

  /** An entity may live on in a DTO, and is then like any other. */
  end(): void {
    this.#isOver = true;
  }

  #miss(path: string, load: () => void): undefined {
    if (this.#isOver) return undefined;
    this.misses.set(path, load);
    throw new Error(`${path} is not loaded`);
  }
}
