/** Past this many, a search in recursive data takes it that there is a circle, so that a large graph stays linear. */
const LONGEST_SEARCH = 200;

/** Ends a wait early, with the object as far as it has come. */
type Release = () => void;

/**
 * An object that an async call is mapping under `cycles('preserve')`. Another place that shares it
 * waits for it, so that hooks and constructors see it whole, unless each would wait for the other.
 */
export class Progress {
  #isOver = false;
  #failure: Error | undefined;
  readonly #waiters: (() => void)[] = [];
  /** What it cannot finish without: the objects inside it, and those that it shares. */
  readonly #awaited = new Map<Progress, Release | undefined>();

  constructor(
    private readonly destination: () => unknown,
    private readonly parent: Progress | undefined,
  ) {
    if (parent) parent.#awaited.set(this, undefined);
  }

  finish(): void {
    this.#isOver = true;
    if (this.parent) this.parent.#awaited.delete(this);
    for (const wake of this.#waiters.splice(0)) wake();
  }

  fail(error: Error): void {
    this.#failure ??= error;
    this.finish();
  }

  /** The destination or a promise of it. Undefined where it cannot be made before the waiter is. */
  resultFor(waiter: Progress | undefined, recurses: boolean): unknown {
    if (this.#isOver) return this.#result();
    while (waiter) {
      const circle = this.#pathTo(
        waiter,
        recurses && this.destination() ? LONGEST_SEARCH : Infinity,
      );
      if (!circle) break;
      if (this.destination()) return this.destination();
      if (!circle.release) return undefined;
      circle.release();
    }
    return new Promise<void>((wake) => {
      this.#waiters.push(wake);
      if (!waiter) return;
      const earlier = waiter.#awaited.get(this);
      waiter.#awaited.set(this, () => {
        waiter.#awaited.delete(this);
        earlier?.();
        wake();
      });
    }).then(() => this.#result());
  }

  #result(): unknown {
    if (this.#failure) throw this.#failure;
    return this.destination();
  }

  /** Whether this waits for `target`, and then a wait on the way that could end early. */
  #pathTo(target: Progress, limit: number): { readonly release?: Release } | undefined {
    const reached = new Map<Progress, Release | undefined>([[this, undefined]]);
    let steps = 0;
    for (const [progress, release] of reached) {
      if (progress === target) return { release };
      for (const [next, its] of progress.#awaited) {
        if (++steps > limit) return {};
        if (!next.#isOver && !reached.has(next))
          reached.set(next, release ?? (next.destination() ? its : undefined));
      }
    }
    return undefined;
  }
}
