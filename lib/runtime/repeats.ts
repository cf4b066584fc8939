import { MappingError } from '../errors/errors.js';
import { cached } from './cached.js';

const MOST_REPEATS = 1_000_000;
/** Where each object has hundreds of back references, looking at those is what takes the time. */
const MOST_STEPS = 200 * MOST_REPEATS;

/** `cycles('omit')` follows every path that has no circle, and a dense graph has billions. */
export class Repeats {
  readonly #seen = new Map<object, Set<unknown>>();
  #count = 0;
  #steps = 0;

  /** Whether this source has been mapped before in the item. */
  note(pair: object, source: unknown): boolean {
    const seen = cached(this.#seen, pair, () => new Set());
    const isRepeat = seen.has(source);
    if (!isRepeat) seen.add(source);
    else if (++this.#count > MOST_REPEATS) throw tooDense();
    return isRepeat;
  }

  spend(steps: number): void {
    if ((this.#steps += steps) > MOST_STEPS) throw tooDense();
  }
}

function tooDense(): MappingError {
  return new MappingError('CYCLE', {
    reason:
      "the data is so densely linked that cycles('omit') repeats the same objects without end",
    fix: "Use cycles('preserve'), or a DTO of fixed depth.",
  });
}
