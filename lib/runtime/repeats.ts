import { MappingError } from '../errors/errors.js';
import { cached } from './cached.js';

const MOST_REPEATS = 1_000_000;
/** Where each object has hundreds of back references, looking at those is what takes the time. */
const MOST_STEPS = 200 * MOST_REPEATS;

/** An object that waits holds kilobytes of promises, and a million of them would fill the heap. */
const WEIGHT_OF_WAITING = 5;

/** `cycles('omit')` follows every path that has no circle, and a dense graph has billions. */
export class Repeats {
  hasFailed = false;
  readonly #seen = new Map<object, Set<unknown>>();
  #count = 0;
  #steps = 0;
  #weight = 1;

  /** Whether this source has been mapped before in the item. */
  note(pair: object, source: unknown): boolean {
    const seen = cached(this.#seen, pair, () => new Set());
    const isRepeat = seen.has(source);
    if (!isRepeat) seen.add(source);
    else this.#repeat();
    return isRepeat;
  }

  spend(steps: number): void {
    if ((this.#steps += steps) > MOST_STEPS) this.#fail();
  }

  #repeat(): void {
    // The microtask runs before the next repeat only if the call waits.
    if (this.#count === 1000) queueMicrotask(() => (this.#weight = WEIGHT_OF_WAITING));
    if ((this.#count += this.#weight) > MOST_REPEATS) this.#fail();
  }

  #fail(): never {
    this.hasFailed = true;
    throw tooDense();
  }
}

function tooDense(): MappingError {
  return new MappingError('CYCLE', {
    reason:
      "the data is so densely linked that cycles('omit') repeats the same objects without end",
    fix: "Use cycles('preserve'), or a DTO of fixed depth.",
  });
}
