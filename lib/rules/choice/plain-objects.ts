// A nested plain object has no class, so its field's type, its origin and its names have to tell.
import { type Class, nameOf } from '../../runtime/class.js';
import type { Field } from '../../schema/schema.js';
import type { Catalog } from '../catalog.js';
import { guardedFrom, guardsOf, transforms } from '../guards.js';
import type { Rules } from '../inheritance.js';
import { findFlattened } from '../naming.js';
import { byName, type Recipe } from '../recipe.js';
import type { ByShape, Choice, Known, Question } from './question.js';
import { type Shape, shapeOf } from './shape.js';

export function forNestedPlain(question: Question, known: Known): Choice {
  const { destination, expected, origin, side, model } = question;
  const { catalog, schema } = known;
  const named = expected && catalog.find(expected, destination, side);
  if (named) return named;
  if (schema.of(destination).isOpaque && !catalog.declaredFor(Object, destination)) return 'refuse';
  if (expected) return forTyped(expected, question, known);
  if (model === nameOf(destination) && !catalog.declaredFor(Object, destination))
    return byName(Object, destination);

  const recipe = candidateFor(question, known);
  const forAny = catalog.configuredFor(Object, destination, side);
  const asItIs = origin === 'conversion' ? undefined : forAny;
  const unruled = asItIs ?? byName(Object, destination, origin);
  const ruled = recipe ?? forAny;
  if (!ruled) return unruled;
  if (model !== undefined || (ruled.source === Object && origin !== 'conversion')) return ruled;

  const shape = shapeOf(ruled, known);
  const guarded = guardsOf(ruled, schema, origin) ?? unruled;
  if (ruled.source === Object)
    return byShape(shape, { source: ruled, both: ruled, destination: guarded, neither: guarded });
  if (origin)
    return byShape(shape, {
      source: guarded,
      both: guarded,
      destination: unruled,
      neither: unruled,
    });
  // A `when` that can read nothing but shared names is as true of a mapped object.
  const stillGuarded = shape.hasSourceOnlyData ? undefined : guardsOf(ruled, schema, 'conversion');
  return byShape(shape, {
    source: ruled,
    both: ruled,
    destination: stillGuarded ?? byName(Object, destination, 'conversion'),
    neither: shape.isAlike && transforms(ruled) ? guarded : ruled,
  });
}

/** The field's class has no mapping, so it maps by name unless the object is another mapping's source. */
function forTyped(expected: Class, question: Question, known: Known): Choice {
  const { destination } = question;
  const isSame = expected === destination;
  const asTyped = isSame ? copyAs(destination, question) : byName(expected, destination);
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
