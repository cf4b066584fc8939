// A nested plain object has no class, so its field's type, its origin and its names have to tell.
import { type Class, nameOf } from '../../runtime/class.js';
import type { Field } from '../../schema/field.js';
import { isShape } from '../../schema/shapes.js';
import type { Catalog } from '../catalog.js';
import { guardedFrom, guardsForMapped, guardsOf, transforms } from '../guards.js';
import { findFlattened } from '../naming.js';
import { byName, type Recipe } from '../recipe.js';
import type { Rules } from '../resolved-rules.js';
import { forMade, forSeveral } from './made-objects.js';
import type { ByShape, Choice, Known, Question } from './question.js';
import { type Shape, shapeOf } from './shape.js';

export function forNestedPlain(question: Question, known: Known): Choice {
  const { destination, expected, origin, side, model } = question;
  const { catalog, schema } = known;
  const named = expected && catalog.find(expected, destination, side);
  if (named) return forModel(named, question, catalog);
  const fromObject = catalog.declaredFor(Object, destination);
  if (schema.of(destination).isOpaque && !fromObject) return 'refuse';
  if (expected) return forTyped(expected, question, known);
  if (model === nameOf(destination) && !fromObject) return byName(Object, destination);

  const ruled = candidateFor(question, known) ?? catalog.configuredFor(Object, destination, side);
  if (!ruled) return (origin && forSeveral(question, known)) ?? byName(Object, destination, origin);
  if (model !== undefined) return forModel(ruled, question, catalog);
  return ruled.source === Object
    ? forOpen(ruled, question, known)
    : forOnly(ruled, question, known);
}

/** The mapping from `Object` is for every plain object, but a conversion's result that has the destination's names alone. */
function forOpen(ruled: Recipe, { destination, origin }: Question, { schema }: Known): Choice {
  if (origin !== 'conversion') return ruled;
  const mapped = guardsOf(ruled, schema, origin) ?? byName(Object, destination, origin);
  return {
    kind: 'by-shape',
    sourceOnly: { allBut: [...schema.of(destination).fields.keys()] },
    destinationOnly: [],
    ways: { source: ruled, both: ruled, destination: mapped, neither: mapped },
  };
}

/** The only mapping into the destination is from a class, which the object may or may not stand for. */
function forOnly(ruled: Recipe, question: Question, known: Known): Choice {
  const { destination, origin, side } = question;
  const { catalog, schema } = known;
  const shape = shapeOf(ruled, known);
  const forAny =
    origin === 'conversion' ? undefined : catalog.configuredFor(Object, destination, side);
  const unruled = forAny ?? byName(Object, destination, origin);
  const guarded = guardsOf(ruled, schema, origin) ?? unruled;
  if (origin) return forMade(ruled, { guarded, unruled }, question, known);
  const mapped = guardsForMapped(ruled, schema) ?? byName(Object, destination, 'conversion');
  const isUndecided = shape.isAlike && transforms(ruled);
  const ways = {
    source: ruled,
    both: ruled,
    destination: mapped,
    neither: isUndecided ? guarded : ruled,
  };
  return {
    ...byShape(shape, ways),
    doubt: transforms(ruled) && !isUndecided ? doubtAbout(ruled) : undefined,
  };
}

function doubtAbout(recipe: Recipe): string {
  const [source, destination] = [nameOf(recipe.source), nameOf(recipe.destination)];
  return (
    `A plain object in a field of unknown type has names that fit ${source} no better than ${destination}, and was mapped as a ${source}. ` +
    `Declare the source field as one of the two, with @JMapType or api.types, or declare api.mapping(Object, ${destination}).`
  );
}

/** A document knows its model, as an instance knows its class: a discriminator's own mapping or subtype comes first. */
export function forModel(
  recipe: Recipe,
  { model, destination, existing }: Question,
  catalog: Catalog,
): Recipe {
  if (!model || recipe.source === Object || nameOf(recipe.source) === model) return recipe;
  const subtypes = recipe.kind === 'declared' && !existing ? recipe.rules.subtypes : [];
  const [pair, another] = [...catalog.mappings.into(destination), ...subtypes].filter(
    ({ source }) => nameOf(source) === model,
  );
  return (pair && !another && catalog.declaredFor(pair.source, pair.destination)) || recipe;
}

/** The field's class has no mapping, so it maps by name unless the object is another mapping's source. */
function forTyped(expected: Class, question: Question, known: Known): Choice {
  const { destination } = question;
  const isSame = expected === destination;
  const asTyped =
    isSame && !isShape(destination) ? copyAs(destination, question) : byName(expected, destination);
  const recipe = candidateFor(question, known);
  if (recipe?.kind !== 'declared') return asTyped;
  const typed = known.schema.of(expected).fields;
  const shape = shapeOf(recipe, known);
  const sourceOnly = shape.sourceOnly.filter((name) => !typed.has(name));
  // The mapping from Object serves where it reads no name that the field's class lacks.
  const serves =
    recipe.source === Object &&
    !isSame &&
    sourceOnly.length === 0 &&
    readsAsByName(recipe.rules, typed, known);
  const otherwise = isSame
    ? asTyped
    : serves
      ? recipe
      : (guardedFrom(expected, recipe.rules, known.schema) ?? asTyped);
  const ways = { source: recipe, both: recipe, destination: otherwise, neither: otherwise };
  return byShape({ ...shape, sourceOnly }, ways);
}

/** Whether a mapping from `Object` fills all that a class with these fields has to: it flattens nothing. */
function readsAsByName(
  rules: Rules,
  fields: ReadonlyMap<string, Field>,
  { schema }: Known,
): boolean {
  const isRuled = (name: string): boolean => rules.fields.some((rule) => rule.destination === name);
  return [...schema.of(rules.destination).fields.keys()].every(
    (name) => isRuled(name) || fields.has(name) || !findFlattened(name, fields, schema),
  );
}

/** A request has had no converter of one type to itself yet. Elsewhere a copy's values are final. */
export function copyAs(type: Class, { place }: Question): Recipe {
  return byName(type, type, place === 'request' ? undefined : 'conversion');
}

/** The mapping from `Object`, else the only one into the destination, else a document's model's. */
function candidateFor(
  { destination, model, side }: Question,
  { catalog }: Known,
): Recipe | undefined {
  const fromObject = catalog.declaredFor(Object, destination);
  if (fromObject) return fromObject;
  const [only, another] = sourcesOfPlain(destination, model, catalog);
  return only && !another ? catalog.find(only, destination, side) : undefined;
}

/** The classes whose mapping into a destination a plain object or a document could take. */
export function sourcesOfPlain(
  destination: Class,
  model: string | undefined,
  catalog: Catalog,
): Class[] {
  const mapped = catalog.mappings.into(destination).map((rules) => rules.source);
  const sources = mapped.length > 0 ? mapped : catalog.sourcesNamedBy(destination);
  const ofModel = sources.filter((source) => nameOf(source) === model);
  return ofModel.length === 1 ? ofModel : sources;
}

function byShape(
  { sourceOnly, destinationOnly }: Shape,
  ways: ByShape<Recipe>['ways'],
): ByShape<Recipe> {
  return { kind: 'by-shape', sourceOnly, destinationOnly, ways };
}
