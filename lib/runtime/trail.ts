import { MappingError } from '../errors/errors.js';
import { cached } from './cached.js';
import { Progress } from './progress.js';
import { Repeats } from './repeats.js';

/** What to do when data refers back to an object that is being mapped. */
export type CycleMode = 'error' | 'preserve' | 'omit';

/** What stays the same for every object of one tracked mapping. */
export interface Tracking {
  readonly pair: object;
  readonly mode: CycleMode | undefined;
  readonly maxDepth: number;
  readonly recurses: boolean;
  /** Its function may wait, and says when it has finished or failed. */
  readonly signals: boolean;
}

/** The objects between the top of a call and this one. A linked list, so async branches can fork. */
export class Trail {
  /** This source was met before: `destination` is the answer, or a promise of it. */
  revisited = false;
  destination: unknown;
  #preserved: Map<object, Map<unknown, Trail>> | undefined;
  #repeats: Repeats | undefined;
  #isRepeat = false;
  #progress: Progress | undefined;
  readonly #root: Trail;
  /** The top object that this one is part of. */
  readonly #item: Trail;
  #depth: number;
  /** The object that an update started from. */
  #existing: unknown;

  /** With no arguments: a top that several objects share, as the items of `mapArray` do. */
  constructor(
    private readonly parent?: Trail,
    private readonly source?: unknown,
    private readonly pair?: object,
    private readonly mode?: CycleMode,
  ) {
    this.#root = parent ? parent.#root : this;
    this.#item = parent?.pair ? parent.#item : this;
    this.#depth = parent ? parent.#depth : 0;
  }

  static enter(
    parent: Trail | undefined,
    source: unknown,
    tracking: Tracking,
    existing?: unknown,
  ): Trail {
    const { pair, maxDepth } = tracking;
    const mode = tracking.mode ?? parent?.mode;
    const trail = new Trail(parent, source, pair, mode);
    trail.#existing = existing;
    // What is tracked only to be shared cannot make the data deeper than its classes are.
    if (tracking.recurses || mode !== 'preserve') trail.#depth++;
    let ancestor = parent;
    while (ancestor && (ancestor.source !== source || ancestor.pair !== pair))
      ancestor = ancestor.parent;

    if (mode === 'omit' && parent) {
      // The call has failed, and its other branches need not go on.
      if (trail.#item.#repeats?.hasFailed) return trail.#answer(undefined);
      trail.#count(pair, parent, ancestor !== undefined);
    }
    if (ancestor) {
      if (mode !== 'omit' && (mode !== 'preserve' || !ancestor.destination)) throw cycle(mode);
      return trail.#answer(mode === 'preserve' ? ancestor.destination : undefined);
    }
    const visits = mode === 'preserve' ? trail.#visitsOf(pair) : undefined;
    const earlier = visits?.get(source);
    // Two objects that are there already stay two, each with the fields that were not sent.
    if (earlier && (!existing || existing === earlier.#existing))
      return trail.#answer(trail.#share(earlier, tracking));
    if (trail.#depth > maxDepth) throw tooDeep(maxDepth);
    if (!earlier) visits?.set(source, trail);
    if (tracking.signals)
      trail.#progress = new Progress(() => trail.destination, parent && parent.#progress);
    return trail;
  }

  finish(): void {
    this.#progress?.finish();
  }

  fail(error: Error): void {
    this.#progress?.fail(error);
  }

  #answer(destination: unknown): this {
    this.revisited = true;
    this.destination = destination;
    return this;
  }

  #visitsOf(pair: object): Map<unknown, Trail> {
    const preserved = (this.#root.#preserved ??= new Map<object, Map<unknown, Trail>>());
    return cached(preserved, pair, () => new Map());
  }

  /** The same source reached by another route, which in an async call may still be under way. */
  #share(earlier: Trail, { recurses }: Tracking): unknown {
    const waiter = this.parent && this.parent.#progress;
    const answer = earlier.#progress
      ? earlier.#progress.resultFor(waiter, recurses)
      : earlier.destination;
    if (!answer) throw cycle('preserve');
    return answer;
  }

  #count(pair: object, parent: Trail, isOmitted: boolean): void {
    const repeats = (this.#item.#repeats ??= new Repeats());
    if (parent.#isRepeat) repeats.spend(this.#depth);
    if (!isOmitted) this.#isRepeat = repeats.note(pair, this.source);
  }
}

export function enter(
  parent: Trail | undefined,
  source: unknown,
  tracking: Tracking,
  existing?: unknown,
): Trail {
  return Trail.enter(parent, source, tracking, existing);
}

function cycle(mode: CycleMode | undefined): MappingError {
  return new MappingError('CYCLE', {
    reason: 'the data refers back to an object that contains it',
    fix:
      mode === 'preserve'
        ? 'A constructor argument cannot be part of a cycle: map it as a field.'
        : "Leave the back reference out of the destination, or use cycles('omit') or cycles('preserve').",
  });
}

export function tooDeep(maxDepth: number): MappingError {
  return new MappingError('MAX_DEPTH', {
    reason: `the data is nested more than ${maxDepth} levels deep`,
    fix: 'Raise maxDepth if that is expected.',
  });
}
