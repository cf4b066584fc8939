import type { Class } from '../runtime/class.js';
import { addTraits, conflictOf, isGuess, mergeTypes, type RankedFact } from './facts.js';
import { scalarNameOf } from './field-type.js';
import type { Field } from './field.js';
import type { Probe } from './probe.js';

interface Evidence {
  readonly facts: readonly RankedFact[];
  readonly probed: Probe;
  /** The field that a mapped type copied it from. */
  readonly origin: Field | undefined;
  readonly notMapped: readonly string[];
}

/** One field, from all that is known of it. */
export function readField(
  owner: Class,
  name: string,
  { facts, probed, origin, notMapped }: Evidence,
): Field {
  const { keys, accessors } = probed;
  const isOwn = keys?.has(name) ?? false;
  const initial = keys?.get(name);
  const accessor = isOwn ? undefined : accessors.get(name);
  const backs =
    name[0] === '_' && name !== '_id' && accessors.has(name.slice(1)) ? name.slice(1) : undefined;
  const type = mergeTypes(facts, origin?.type, owner, name);
  const field = {
    name,
    type,
    shownAs: conflictOf(facts, type),
    readable: accessor?.get ?? true,
    writable: accessor?.set ?? true,
    isAccessor: accessor !== undefined,
    isOptional: facts.some(({ fact }) => fact.isOptional),
    isGuessed: facts.every(isGuess),
    typeOfDefault: scalarNameOf(initial),
    hasDefault: initial !== undefined,
    defaultsToList: Array.isArray(initial),
    backs,
    notMapped: notMapped.includes(name) || notMapped.includes(backs ?? name) || origin?.notMapped,
    isLateFind:
      !isOwn && !accessor && facts.length > 0 && facts.every(({ fact }) => fact.isLateFind),
  };
  addTraits(field, facts);
  const { textOf, isImplicit } = field as Field;
  if (!accessor && textOf !== undefined && isImplicit) field.writable = false;
  return field;
}
