// How what several readers say of one field becomes one answer.
import type { Class } from '../runtime/class.js';
import { type FieldType, innermost, oneOrMany, refine, UNKNOWN } from './field-type.js';
import { reflectedType } from './parse-type.js';
import type { FieldFact, Reader } from './readers/reader.js';
import { isShape } from './shapes.js';

/** Where a reader stands against the type that the compiler reflected. */
type Rank = 'ours' | 'recorded' | 'before reflection' | 'after reflection';
export type RankedReader = readonly [Rank, Reader];

export interface RankedFact {
  readonly rank: Rank;
  readonly reader: Reader;
  fact: FieldFact;
}

/** What all facts decide together. */
const MERGED = new Set(['name', 'type', 'isOptional', 'isLateFind', 'isGuessed']);

export const NO_FACTS: readonly RankedFact[] = [];

/** For each field, one fact from each reader that knows it. A subclass that declares it anew comes first. */
export function gatherFacts(
  readers: readonly RankedReader[],
  lineage: readonly Class[],
): Map<string, RankedFact[]> {
  const facts = new Map<string, RankedFact[]>();
  const owners = lineage.toReversed();
  readers.forEach(({ 0: rank, 1: reader }) => {
    for (const owner of owners)
      reader.fields(owner).forEach((fact) => {
        const known = facts.get(fact.name);
        const last = known?.at(-1);
        if (last?.reader === reader)
          last.fact = Object.assign({}, last.fact, fact, {
            type: refine(fact.type, last.fact.type),
          });
        else facts.set(fact.name, [...(known ?? NO_FACTS), { rank, reader, fact }]);
      });
  });
  return facts;
}

/** A type declared to us is final, except that an ORM adds how its collections and references work. */
export function mergeTypes(
  facts: readonly RankedFact[],
  copiedFrom: FieldType | undefined,
  owner: Class,
  name: string,
): FieldType {
  const declared = facts.find(isDeclared)?.fact.type ?? copiedFrom ?? UNKNOWN;
  return declared.kind === 'scalar'
    ? declared
    : withHints(declared, facts, reflectedType(owner, name));
}

function isDeclared({ rank, fact }: RankedFact): boolean {
  return rank === 'ours' && fact.type.kind !== 'unknown';
}

function withHints(
  declared: FieldType,
  facts: readonly RankedFact[],
  reflected: FieldType,
): FieldType {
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
  const hints = [...recorded, ...named, reflected, ...typesOf('after reflection')];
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
  if (facts.length < 2) return undefined;
  const isRecorded = facts.find(({ fact }) => fact.type.kind !== 'unknown')?.rank === 'recorded';
  const hint = facts.find(({ reader }) => reader.describesWire)?.fact.type ?? UNKNOWN;
  const [held, shown] = [innermost(type), innermost(hint)];
  return isRecorded && held.kind === 'class' && shown.kind === 'class' && held.class !== shown.class
    ? shown.class
    : undefined;
}

/** Adds to a field what libraries say of it besides its type. The first reader wins. */
export function addTraits(field: object, facts: readonly RankedFact[]): void {
  const traits = field as Record<string, unknown>;
  for (let index = facts.length - 1; index >= 0; index--) {
    const { fact } = facts[index] as RankedFact;
    for (const key in fact) {
      if (MERGED.has(key)) continue;
      const value = fact[key as keyof FieldFact];
      // An entity may describe itself to Swagger too, and what is stored comes first.
      if (key !== 'format' || (value && traits.format !== 'stored day')) traits[key] = value;
    }
  }
}

export function isGuess({ fact }: RankedFact): boolean {
  return fact.isGuessed === true || innermost(fact.type).kind === 'unknown';
}

/** The libraries that have worked on a class, and whose readers found nothing of it. */
export function unreadLibraries(
  readers: readonly RankedReader[],
  type: Class,
  facts: ReadonlyMap<string, readonly RankedFact[]>,
): string[] {
  const names: string[] = [];
  readers.forEach(({ 1: reader }) => {
    const name = reader.unread?.(type);
    if (name && !hasFactsOf(reader, facts)) names.push(name);
  });
  return names;
}

function hasFactsOf(reader: Reader, facts: ReadonlyMap<string, readonly RankedFact[]>): boolean {
  return [...facts.values()].flat().some((it) => it.reader === reader && !it.fact.isImplicit);
}
