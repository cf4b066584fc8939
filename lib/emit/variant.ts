import type { PairPlan } from '../plan/plan.js';
import type { Trail } from '../runtime/trail.js';
import type { Undo } from '../runtime/updates/undo.js';

export type Operation =
  /** A new instance. */
  | 'create'
  /** Like `create`, into an instance that the caller made. */
  | 'fill'
  /** A new instance in place of one that must not change, with all that the source leaves out. */
  | 'rebuild'
  /** A plain object with only the fields that are present. */
  | 'patch'
  /** An update of the given destination. */
  | 'update'
  /** An update that only reads and converts, and returns its writes for later. */
  | 'stage';

/** Which fields take part, by whether they are null. */
export type FieldFilter = 'all' | 'valued' | 'null';

/** One of the functions that a plan compiles to. Nothing here is tested at run time. */
export interface Variant {
  readonly operation: Operation;
  /** Waits for promises, and returns one only if it met one. */
  readonly async?: boolean;
  /** At the edge of the app: even an instance of the destination's class is copied field by field. */
  readonly sealed?: boolean;
  /** The source is what a client sent. */
  readonly request?: boolean;
  /** Every pair keeps a trail, as all do below `cycles('preserve')`. */
  readonly tracked?: boolean;
  /** A patch is an instance of its class, without the defaults, and not a plain object. */
  readonly keepsClass?: boolean;
  /** An update adds to collections. */
  readonly append?: boolean;
  /** Functions see null as absent too. Fields do by `sourceFilter`. */
  readonly hidesNulls?: boolean;
  /** Takes the source alone, so that `Array.prototype.map` cannot pass it an index. */
  readonly unary?: boolean;
  readonly sourceFilter?: FieldFilter;
  readonly destinationFilter?: FieldFilter;
}

export type MapFunction = (
  source: unknown,
  context?: unknown,
  trail?: Trail,
  destination?: unknown,
  undo?: Undo,
) => unknown;

export function variantKey(variant: Variant): string {
  const { operation, sourceFilter = 'all', destinationFilter = 'all' } = variant;
  const flags = [
    variant.async,
    variant.sealed,
    variant.request,
    variant.tracked,
    variant.append,
    variant.hidesNulls,
    variant.unary,
    variant.keepsClass,
  ].map((flag) => (flag ? 1 : 0));
  return `${operation} ${sourceFilter} ${destinationFilter} ${flags.join('')}`;
}

export function isUpdate({ operation }: Variant): boolean {
  return operation === 'update' || operation === 'stage';
}

/** Whether the variant starts from an object that is there. */
export function hasExisting(variant: Variant): boolean {
  return isUpdate(variant) || variant.operation === 'rebuild';
}

/** The variant for a nested object that is new. */
export function forNew(variant: Variant): Variant {
  const operation = variant.operation === 'patch' ? 'patch' : 'create';
  return { ...variant, operation, unary: false, append: false, destinationFilter: 'all' };
}

/** The variant for a nested object that is there already. */
export function forExisting(variant: Variant): Variant {
  const operation = variant.operation === 'rebuild' ? 'rebuild' : 'stage';
  return { ...variant, operation, unary: false };
}

/** An immutable object cannot be updated in place, so it is built anew. */
export function forPair(pair: PairPlan, variant: Variant): Variant {
  return pair.body.immutable && variant.operation === 'stage'
    ? { ...variant, operation: 'rebuild' }
    : variant;
}
