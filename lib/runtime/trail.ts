import { MappingError } from '../errors/errors.js';
import { cached } from './cached.js';

/** What to do when data refers back to an object that is being mapped. */
export type CycleMode = 'error' | 'preserve' | 'omit';

/** What stays the same for every object of one recursive mapping. */
export interface Tracking {
  readonly pair: object;
  readonly mode: CycleMode | undefined;
  readonly maxDepth: number;
}

/** The objects between the top of a call and this one. A linked list, so async branches can fork. */
export class Trail {
  destination: unknown;
  /** This source was met before: `destination` is the answer. */
  revisited = false;
  #preserved: Map<object, Map<unknown, Trail>> | undefined;
  readonly #root: Trail;
  readonly #depth: number;

  /** With no arguments: a top that several objects share, as the items of `mapArray` do. */
  constructor(
    private readonly parent?: Trail,
    private readonly source?: unknown,
    private readonly pair?: object,
    private readonly mode?: CycleMode,
  ) {
    this.#root = parent ? parent.#root : this;
    this.#depth = (parent ? parent.#depth : 0) + (pair ? 1 : 0);
  }

  static enter(parent: Trail | undefined, source: unknown, tracking: Tracking): Trail {
    const { pair, maxDepth } = tracking;
    const mode = tracking.mode ?? parent?.mode;
    const trail = new Trail(parent, source, pair, mode);
    let earlier = parent;
    while (earlier && (earlier.source !== source || earlier.pair !== pair))
      earlier = earlier.parent;

    if (earlier) {
      if (mode !== 'omit' && (mode !== 'preserve' || !earlier.destination)) throw cycle(mode);
    } else if (mode === 'preserve') {
      earlier = trail.#finishedVisit(pair);
    }
    if (earlier) {
      trail.revisited = true;
      if (mode === 'preserve') trail.destination = earlier.destination;
    } else if (trail.#depth > maxDepth) {
      throw tooDeep(maxDepth);
    }
    return trail;
  }

  /** The same source reached by another route, if it has its destination yet. */
  #finishedVisit(pair: object): Trail | undefined {
    const preserved = (this.#root.#preserved ??= new Map<object, Map<unknown, Trail>>());
    const visits = cached(preserved, pair, () => new Map());
    const visit = visits.get(this.source);
    if (visit?.destination) return visit;
    visits.set(this.source, this);
    return undefined;
  }
}

export function enter(parent: Trail | undefined, source: unknown, tracking: Tracking): Trail {
  return Trail.enter(parent, source, tracking);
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
