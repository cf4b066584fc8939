// Builds an immutable object anew, with all of the old one that the update does not name.
import { MappingError } from '../../errors/errors.js';
import { type Bag, type Class, classOf, isObject, isSubclass, nameOf } from '../class.js';
import { isThenable } from '../failures.js';
import { incomplete } from '../patches/sent.js';
import { peekProperty, type Property, readProperty, writeProperty } from '../properties.js';
import { ignoreRejection } from '../rejections.js';
import { cannotKeep, carry, copyOf, isSame, requireSameState, stateOf } from './copies.js';

export interface RebuildRule {
  readonly type: Class;
  readonly fields: readonly Property[];
  /** The constructor's arguments. */
  readonly args: readonly Property[];
  /** The fields that the mapping writes, and keys: no constructor decides them. */
  readonly kept: readonly string[];
  /** The fields that the mapping ignores, keys aside. It is no error if they cannot be carried over. */
  readonly ignored: readonly string[];
}

/** How an object was made anew. */
export interface Remade {
  readonly object: Bag;
  /** The fields that construction was given. */
  readonly given: readonly Property[];
  /** Makes one more, from the old values alone. */
  readonly makeAsBefore?: () => unknown;
}

/** `sent` has undefined for each argument that the update leaves out. */
export function rebuildByArguments(
  previous: Bag,
  rule: RebuildRule,
  sent: readonly unknown[],
): Bag {
  const type = classToRebuild(previous, rule.type);
  const old = rule.args.map((field) => readProperty(previous, field));
  const args = sent.map((value, index) => (value === undefined ? old[index] : value));
  const object = Reflect.construct(type, args) as Bag;
  requireReused(
    object,
    previous,
    rule.args.filter((_, index) => sent[index] === undefined),
  );
  const makeAsBefore = (): unknown => Reflect.construct(type, old);
  return carryOver({ object, given: rule.args, makeAsBefore }, previous, rule);
}

/** A constructor that hashes or scales its argument would do so again to what it is given back. */
export function requireReused(object: Bag, previous: Bag, reused: readonly Property[]): void {
  const changed = reused.filter((field) => {
    const old = peekProperty(previous, field);
    return old !== undefined && !isSame(old, peekProperty(object, field));
  });
  if (changed.length > 0) throw incomplete(changed.map((field) => field.name));
}

/**
 * A field that construction was not given may be derived from those that were, or be state of its
 * own. An object made from the old values tells: what it has alike with the old one is construction's.
 */
export function carryOver(remade: Remade, previous: Bag, rule: RebuildRule): Bag {
  const { given } = remade;
  const isGiven = ({ name }: Property): boolean =>
    given.some((it) => name === it.name || name === `_${it.name}`);
  const state = stateOf(previous, rule.fields);
  const others = state.filter((field) => !isGiven(field));
  const twin = once(() => twinOf(remade, previous));
  const isOwnState = (field: Property, now: unknown): boolean => {
    const old = peekProperty(previous, field);
    if (old === undefined || Object.is(old, now)) return false;
    if (now === undefined || rule.kept.includes(field.name) || isSame(old, now)) return true;
    const made = twin();
    return made !== undefined && !isSame(old, peekProperty(made, field));
  };

  const object = Object.isExtensible(remade.object) ? remade.object : thawed(remade.object, rule);
  const givenValues = (): unknown[] => given.map((field) => peekProperty(object, field));
  const wanted = givenValues();
  for (const field of others.filter((it) => it.writable)) {
    const now = peekProperty(object, field);
    if (!isOwnState(field, now)) continue;
    carry(field, previous, object, state);
    // It was where the given fields are stored.
    if (!isSame(givenValues(), wanted)) writeProperty(object, field, now);
  }
  requirePrivateState(object, previous, others, twin, rule);
  return object;
}

/** A getter that differs may be derived. It shows lost state if it differs with the old values too. */
function requirePrivateState(
  object: Bag,
  previous: Bag,
  others: readonly Property[],
  twin: () => Bag | undefined,
  { ignored, kept }: RebuildRule,
): void {
  const changed = others.filter((field) => {
    if (field.writable || ignored.includes(field.name)) return false;
    const old = peekProperty(previous, field);
    return old !== undefined && !isSame(old, peekProperty(object, field));
  });
  if (changed.length === 0) return;
  const made = twin();
  if (made && Object.isExtensible(made)) {
    for (const field of others) if (field.writable) carry(field, previous, made, others);
    requireSameState(made, previous, changed);
  }
  const lost = changed.find(
    (it) => kept.includes(it.name) || peekProperty(object, it) === undefined,
  );
  if (lost && !made) throw cannotKeep(lost.name, previous);
}

/** It counts only if construction gives the old values back. */
function twinOf({ given, makeAsBefore }: Remade, previous: Bag): Bag | undefined {
  try {
    const twin = makeAsBefore?.();
    if (isThenable(twin)) ignoreRejection(twin);
    else if (
      isObject(twin) &&
      given.every((it) => isSame(peekProperty(twin, it), peekProperty(previous, it)))
    )
      return twin;
  } catch {
    // The old values may not pass today's checks.
  }
  return undefined;
}

/** One with private fields cannot be copied, and is left as its constructor made it. */
function thawed(frozen: Bag, { fields }: RebuildRule): Bag {
  try {
    return copyOf(frozen, fields);
  } catch {
    return frozen;
  }
}

/** A subclass that no mapping names keeps its class, if it takes the same arguments. */
function classToRebuild(previous: Bag, type: Class): Class {
  const own = classOf(previous);
  if (!isSubclass(own, type)) return type;
  if (own.length === 0 || own.length === type.length) return own;
  throw new MappingError('CONSTRUCTION_FAILED', {
    reason: `this ${nameOf(own)} has to be built anew, and its constructor is not that of ${nameOf(type)}`,
    fix: `Declare a mapping to ${nameOf(own)}, with its constructorArgs(...).`,
  });
}

function once<T>(make: () => T): () => T {
  let made: { readonly value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
