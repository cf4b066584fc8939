// How what several readers say of one field becomes one answer.
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { type FieldType, innermost, oneOrMany, refine, UNKNOWN } from './field-type.js';
import type { FieldFact, Reader } from './readers/reader.js';
import { isShape } from './shapes.js';

/** Where a reader stands against the type that the compiler reflected. */
type Rank = 'ours' | 'recorded' | 'before reflection' | 'after reflection';
export type RankedReader = readonly [Rank, Reader];

interface RankedFact {
  readonly rank: Rank;
  readonly reader: Reader;
  fact: FieldFact;
}

export const NO_FACTS: readonly RankedFact[] = [];

/** For each field, one fact from each reader that knows it. A subclass that declares it anew comes first. */
export function gatherFacts(
  readers: readonly RankedReader[],
  lineage: readonly Class[],
): Map<string, RankedFact[]> {
  const facts = new Map<string, RankedFact[]>();
  const owners = lineage.toReversed();
  for (const [rank, reader] of readers) {
    for (const owner of owners) {
      for (const fact of reader.fields(owner)) {
        const known = cached(facts, fact.name, () => []);
        const last = known.at(-1);
        if (last?.reader === reader)
          last.fact = Object.assign({}, last.fact, fact, {
            type: refine(fact.type, last.fact.type),
          });
        else known.push({ rank, reader, fact });
      }
    }
  }
  return facts;
}

/** A type declared to us is final, except that an ORM adds how its collections and references work. */
export function mergeTypes(
  facts: readonly RankedFact[],
  copiedFrom: FieldType | undefined,
  reflect: () => FieldType,
): FieldType {
  const declared =
    facts.find(({ rank, fact }) => rank === 'ours' && fact.type.kind !== 'unknown')?.fact.type ??
    copiedFrom ??
    UNKNOWN;
  if (declared.kind === 'scalar') return declared;
  const named = facts.flatMap(({ rank, fact }) => (rank === 'before reflection' ? fact.type : []));
  const keepsDigits = facts.some(({ fact }) => fact.keepsDigits);
  const isEach = facts.some(({ fact }) => fact.isEach);
  // Text on the wire may be parsed into several values, or into objects.
  const mayBeMany = ({ reader, fact: { type } }: RankedFact): boolean =>
    !!reader.describesWire &&
    !('item' in type) &&
    type.kind !== 'json' &&
    (isEach || (type.kind === 'scalar' && named.some((it) => innermost(it).kind === 'class')));
  const typesOf = (wanted: Rank): FieldType[] =>
    facts
      .filter((it) => it.rank === wanted && !(keepsDigits && it.reader.describesWire))
      .map((it) => (mayBeMany(it) ? oneOrMany(it.fact.type) : it.fact.type));
  const shown = facts.filter(({ reader }) => reader.describesWire).map(({ fact }) => fact.type);
  const recorded = typesOf('recorded').map((type) =>
    shown.reduce(withShownClass, named.reduce(withNamedClass, type)),
  );
  const hints = [...recorded, ...named, reflect(), ...typesOf('after reflection')];
  const holdsScalars = innermost(declared).kind === 'scalar';
  return hints
    .filter((hint) => !holdsScalars || innermost(hint).kind !== 'enum')
    .reduce(refine, declared);
}

/** `@Type(() => Dto)` says which fields may pass, and that must hold whatever the field is declared as. */
function withNamedClass(type: FieldType, hint: FieldType): FieldType {
  if ('item' in type) return { ...type, item: withNamedClass(type.item, innermost(hint)) };
  const named = innermost(hint);
  if (named.kind !== 'class') return type;
  return type.kind === 'class' || type.kind === 'value'
    ? named
    : type.kind === 'json'
      ? hint
      : type;
}

/** Swagger's class stands in for JSON or an interface, and overrules no class. */
function withShownClass(type: FieldType, hint: FieldType): FieldType {
  const held = innermost(type);
  return held.kind === 'class' && !isShape(held.class) ? type : withNamedClass(type, hint);
}

/** The class that Swagger shows for a field that is recorded as another. */
export function conflictOf(facts: readonly RankedFact[], type: FieldType): Class | undefined {
  const isRecorded = facts.find(({ fact }) => fact.type.kind !== 'unknown')?.rank === 'recorded';
  const hint = facts.find(({ reader }) => reader.describesWire)?.fact.type ?? UNKNOWN;
  const [held, shown] = [innermost(type), innermost(hint)];
  return isRecorded && held.kind === 'class' && shown.kind === 'class' && held.class !== shown.class
    ? shown.class
    : undefined;
}

/** What libraries say of a field besides its type. */
export function traitsOf(facts: readonly RankedFact[]): Partial<FieldFact> {
  const traits = {};
  for (const { fact } of facts.toReversed()) Object.assign(traits, fact);
  // An entity may describe itself to Swagger too, and what is stored comes first.
  const formats = facts.flatMap(({ fact }) => fact.format ?? []);
  const isGuessed = facts.every(
    ({ fact }) => fact.isGuessed === true || innermost(fact.type).kind === 'unknown',
  );
  return { ...traits, format: formats.find((it) => it === 'stored day') ?? formats[0], isGuessed };
}
