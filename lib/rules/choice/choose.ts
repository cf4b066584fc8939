import { MappingError } from '../../errors/errors.js';
import { type Class, isSubclass, lineage, nameOf } from '../../runtime/class.js';
import { isOpaque } from '../../runtime/orm-values.js';
import type { Catalog } from '../catalog.js';
import { guardedFrom, guardsOf, hides } from '../guards.js';
import { pairName } from '../pair.js';
import { byName, type Recipe } from '../recipe.js';
import { copyAs, forModel, forNestedPlain, sourcesOfPlain } from './plain-objects.js';
import type { Choice, Known, Question } from './question.js';
import { updatedClass } from './updated-class.js';
import { forVariant } from './variants.js';

/** Which mapping a value takes: at the top, nested, in a collection, on a route and in an update. */
export function choose(asked: Question, known: Known): Choice {
  if (asked.base) return forVariant(asked, asked.base, (it) => choose(it, known), known);
  const question = asked.existing ? { ...asked, destination: updatedClass(asked, known) } : asked;
  if (question.place === 'input') return forInput(question, known);
  if (question.type !== Object) return forInstance(question, known);
  return question.place === 'top'
    ? forModel(forPlainAtTop(question, known), question, known.catalog)
    : forNestedPlain(question, known);
}

/** At the top there is always a mapping, or an error. */
export function chooseAtTop(question: Omit<Question, 'place'>, known: Known): Recipe {
  return choose({ ...question, place: 'top' }, known) as Recipe;
}

/** Input has only the DTO's fields taken, whatever class a pipe gave it. */
function forInput({ type, destination }: Question, { schema }: Known): Choice {
  const { isValue, isOpaque } = schema.of(destination);
  if (isValue && isSubclass(type, destination)) return 'as is';
  return isOpaque ? 'refuse' : byName(Object, destination);
}

function forInstance(question: Question, known: Known): Choice {
  const { type, destination, expected, place, origin, side } = question;
  const { catalog, schema } = known;
  const named = expected && catalog.find(expected, destination, side);
  const own = ownMapping(question, known);
  if (own && !(named && isCast(question, own, known))) {
    const isResult = origin === 'conversion' && isSubclass(type, destination);
    return isResult ? (guardsOf(own, schema, origin) ?? forMapped(question, known)) : own;
  }
  if (isMapped(question)) return forMapped(question, known);
  if (named) return named;

  const fromObject = catalog.declaredFor(Object, destination);
  if (place === 'top') {
    if (fromObject && hasFieldsToRead(type)) return fromObject;
    throw notFound(expected ?? type, destination, catalog);
  }
  if (schema.of(destination).isOpaque) return 'refuse';
  if (expected) return byName(expected, destination);
  if (!hasFieldsToRead(type)) return 'refuse';
  // Start-up has not seen this class, so it could not warn of a guard that a copy would go past.
  const source = schema.of(type).fields.size > 0 ? type : Object;
  const guarded =
    fromObject?.kind === 'declared' ? guardedFrom(source, fromObject.rules, schema) : undefined;
  return guarded ?? byName(source, destination);
}

/** The mapping of the instance's class or its nearest ancestor, by a profile or by the classes' own rules. */
function ownMapping(question: Question, { catalog }: Known): Recipe | undefined {
  const { type, destination, expected, side } = question;
  const recipe = catalog.find(type, destination, side);
  if (!recipe) return undefined;
  // A DTO that extends its source is no source.
  if (isSubclass(type, destination) && !isSubclass(recipe.source, destination)) return undefined;
  if (recipe.kind === 'declared') return recipe;
  if (!hasFieldsToRead(type) && type !== expected && question.place !== 'top') return undefined;
  if (!expected || expected === type) return recipe;
  // The destination's rules for any class say nothing that is this class's own.
  const inherited = isSubclass(type, expected) ? catalog.ruleCount(expected) : 0;
  const isNamed = catalog.sourcesNamedBy(destination).some((peer) => isSubclass(type, peer));
  return isNamed || catalog.ruleCount(type) > inherited ? recipe : undefined;
}

/** A call's `from`, though not a route's, may have an unrelated instance read as that class, unless its own mapping hides a field. */
function isCast(
  { type, expected, place, copies }: Question,
  own: Recipe,
  { schema }: Known,
): boolean {
  const isUnrelated = place === 'top' && !copies && !!expected && !isSubclass(type, expected);
  return isUnrelated && !(own.kind === 'declared' && hides(own.rules, schema));
}

/** An instance of the destination class, unless it is expected as a subclass with more to offer. */
function isMapped({ type, destination, expected = destination }: Question): boolean {
  const isExpected = expected !== destination && isSubclass(type, expected);
  return isSubclass(type, destination) && !(isExpected && isSubclass(expected, destination));
}

function forMapped(question: Question, { catalog, schema }: Known): Choice {
  const { type, destination, expected, place, copies } = question;
  const isExact = type === destination || expected === destination;
  if (place !== 'top' && (schema.of(destination).isValue || (isExact && !copies))) return 'as is';
  const subtypes = catalog.mappings.subtypesOf(destination);
  return copyAs(lineage(type).find((it) => subtypes.has(it)) ?? destination, question);
}

function forPlainAtTop({ destination, expected, model }: Question, { catalog }: Known): Recipe {
  const fromObject = catalog.declaredFor(Object, destination);
  if (expected && expected !== Object) {
    const copy = isSubclass(expected, destination)
      ? byName(destination, destination, 'conversion')
      : undefined;
    const recipe = catalog.find(expected, destination) ?? copy ?? fromObject;
    if (recipe) return recipe;
    throw notFound(expected, destination, catalog);
  }
  if (fromObject) return fromObject;
  const sources = sourcesOfPlain(destination, model, catalog);
  if (sources.length > 1) throw ambiguous(sources, destination);
  const recipe = catalog.find(sources[0] ?? Object, destination);
  if (recipe) return recipe;
  throw notFound(Object, destination, catalog);
}

/** A list, a Date or a Decimal would give an empty result by name. */
function hasFieldsToRead(type: Class): boolean {
  const prototype = type.prototype as object;
  return !(Symbol.iterator in prototype) && !isSubclass(type, Date) && !isOpaque(prototype);
}

function notFound(source: Class, destination: Class, { mappings }: Catalog): MappingError {
  const known = mappings.into(destination).map((rules) => nameOf(rules.source));
  const hint = known.length > 0 ? ` Mappings into it start from: ${known.join(', ')}.` : '';
  const declare = `Declare api.mapping(${nameOf(source)}, ${nameOf(destination)}) in a profile.${hint}`;
  return new MappingError('MAPPING_NOT_FOUND', {
    pair: pairName({ source, destination }),
    reason: 'there is no such mapping',
    fix:
      Symbol.iterator in (source.prototype as object) ? 'For a collection, use mapArray.' : declare,
  });
}

function ambiguous(sources: readonly Class[], destination: Class): MappingError {
  const names = sources.map(nameOf);
  return new MappingError('AMBIGUOUS_MAPPING', {
    pair: `a plain object to ${nameOf(destination)}`,
    reason: `it could be any of ${names.join(', ')}`,
    fix: `Say which with the option { from: ${names[0]} }.`,
  });
}
