/** An object's own properties at one time. */
export class Snapshot {
  readonly #own: Map<string, PropertyDescriptor>;
  /** The keys to put back, where that is not all of them. */
  #changed: readonly string[] | undefined;

  constructor(private readonly object: object) {
    this.#own = new Map(Object.entries(Object.getOwnPropertyDescriptors(object)));
  }

  /** Limits it to what has changed so far. */
  narrow(): void {
    this.#changed = this.#changedKeys();
  }

  restore(): void {
    for (const key of this.#changed ?? this.#changedKeys()) {
      const descriptor = this.#own.get(key);
      if (descriptor) Reflect.defineProperty(this.object, key, descriptor);
      else Reflect.deleteProperty(this.object, key);
    }
  }

  #changedKeys(): string[] {
    return [...new Set([...this.#own.keys(), ...Object.getOwnPropertyNames(this.object)])].filter(
      (key) => {
        const [then, now] = [this.#own.get(key), Object.getOwnPropertyDescriptor(this.object, key)];
        return !then || !now || !Object.is(then.value, now.value);
      },
    );
  }
}
