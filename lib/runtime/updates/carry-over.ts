// A field that construction was not given may be derived from those that were, or be state of its own.
// A twin, made from the old values, tells: what that has alike with the old object is construction's.
import { type Bag, type Class, isObject } from '../class.js';
import { peekProperty, type Property, writeProperty } from '../properties.js';
import { cannotKeep, carry, copyOf, requireSameState } from './copies.js';
import { isSame, stateOf } from './state.js';

export interface RebuildRule {
  readonly type: Class;
  readonly fields: readonly Property[];
  /** The constructor's arguments. */
  readonly args: readonly Property[];
  /** The constructor takes them as one object. */
  readonly asProps?: boolean;
  /** The fields that the mapping writes, and keys. */
  readonly kept: readonly string[];
  /** The fields that the mapping ignores, keys aside. It is no error if they cannot be carried over. */
  readonly ignored: readonly string[];
}

export interface Remade {
  readonly object: Bag;
  /** The fields that construction was given. */
  readonly given: readonly Property[];
  readonly startedAt: number;
}

/** A larger number is taken for epoch milliseconds. */
const YEAR_2001_MS = 1e12;
const IDENTIFIER = /^_?(id|uuid|guid)$/i;

export function agreeOn(fields: readonly Property[], a: Bag, b: Bag): boolean {
  return fields.every((field) => isSame(peekProperty(a, field), peekProperty(b, field)));
}

/** Whether there is anything to decide, for which a twin is needed. */
export function hasOtherState(remade: Remade, previous: Bag, rule: RebuildRule): boolean {
  return differences(remade, previous, rule).length > 0;
}

/** Gives the new object the old one's own state. */
export function carryOver(remade: Remade, made: unknown, previous: Bag, rule: RebuildRule): Bag {
  const { given } = remade;
  // It counts only if construction gives the old values back.
  const twin = isObject(made) && agreeOn(given, made, previous) ? made : undefined;
  const own = differences(remade, previous, rule).filter(
    (field) => field.writable && isOwnState(field, remade, twin, previous, rule),
  );
  // An equal value is carried only for its identity, which is no reason to thaw an object.
  const needsWrites = !agreeOn(own, remade.object, previous);
  if (!needsWrites && !Object.isExtensible(remade.object)) own.length = 0;
  const object = needsWrites ? thawed(remade.object, rule) : remade.object;
  const state = stateOf(previous, rule.fields);
  const givenValues = (): unknown[] => given.map((field) => peekProperty(object, field));
  const wanted = givenValues();
  for (const field of own) {
    const now = peekProperty(object, field);
    carry(field, previous, object, state);
    // It was where the given fields are stored.
    if (!isSame(givenValues(), wanted)) writeProperty(object, field, now);
  }
  requirePrivateState({ ...remade, object }, twin, previous, rule);
  return object;
}

function differences(
  { object, given }: Remade,
  previous: Bag,
  { fields }: RebuildRule,
): Property[] {
  return stateOf(previous, fields).filter((field) => {
    if (given.some(({ name }) => field.name === name || field.name === `_${name}`)) return false;
    const old = peekProperty(previous, field);
    return (
      old !== undefined && typeof old !== 'function' && !Object.is(old, peekProperty(object, field))
    );
  });
}

function isOwnState(
  field: Property,
  { object, startedAt }: Remade,
  twin: Bag | undefined,
  previous: Bag,
  { kept }: RebuildRule,
): boolean {
  const [old, now] = [peekProperty(previous, field), peekProperty(object, field)];
  if (isSame(old, now)) return true;
  if (!twin) return now === undefined || kept.includes(field.name);
  const asBefore = peekProperty(twin, field);
  if (isSame(asBefore, old)) return false;
  if (isSame(asBefore, now)) return true;
  // The clock has moved on between the two, and by no more than the time that they took.
  if (isTime(asBefore) && isTime(now)) return Math.abs(+asBefore - +now) <= Date.now() - startedAt;
  // It differs each time, as an id does, and as a salted hash does, which must follow its input.
  return kept.includes(field.name) || IDENTIFIER.test(field.name);
}

function isTime(value: unknown): value is Date | number {
  return value instanceof Date || (typeof value === 'number' && value > YEAR_2001_MS);
}

/** A getter that differs may be derived. It shows lost state if it differs with the old values too. */
function requirePrivateState(
  remade: Remade,
  twin: Bag | undefined,
  previous: Bag,
  rule: RebuildRule,
): void {
  const { object } = remade;
  const changed = differences(remade, previous, rule).filter(
    (field) =>
      !field.writable && !rule.ignored.includes(field.name) && !agreeOn([field], object, previous),
  );
  if (changed.length === 0) return;
  if (twin && Object.isExtensible(twin)) {
    const state = stateOf(previous, rule.fields);
    for (const field of differences({ ...remade, object: twin }, previous, rule))
      if (field.writable) carry(field, previous, twin, state);
  }
  if (twin) return requireSameState(twin, previous, changed);
  const lost = changed.find(
    (it) => rule.kept.includes(it.name) || peekProperty(object, it) === undefined,
  );
  if (lost) throw cannotKeep(lost.name, previous);
}

function thawed(object: Bag, { fields }: RebuildRule): Bag {
  return Object.isExtensible(object) ? object : copyOf(object, fields);
}
