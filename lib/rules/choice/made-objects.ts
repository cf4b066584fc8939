// A plain object that a function or a conversion returns may be its own work, or a row or spread of a guarded class.
import { type Class, isSubclass } from '../../runtime/class.js';
import { guardsOfAll, hides } from '../guards.js';
import { byName, declared, type Recipe } from '../recipe.js';
import type { ByShape, Known, Question } from './question.js';
import { shapeOf } from './shape.js';

/** The guards hold unless the object's names show that it is none of these mappings' sources. */
export function forMade(
  mappings: readonly Recipe[],
  { guarded, unruled }: Readonly<Record<'guarded' | 'unruled', Recipe>>,
  question: Question,
  known: Known,
): ByShape<Recipe> {
  const shapes = mappings.map((recipe) => ({ ...shapeOf(recipe, known), source: recipe.source }));
  const [near, far] = classesAround(question, known);
  const isPicked = shapes.some(({ source }) => holds(near, source));
  // A whole row shows by a name that only its class has, where there is one. A client may leave that out.
  const mayBeUnseen = (classes: readonly Class[]): boolean =>
    shapes.some(
      ({ source, sourceOnly }) =>
        holds(classes, source) && (sourceOnly.length === 0 || question.place === 'request'),
    );
  const isUndecided = mayBeUnseen(far);
  return {
    kind: 'by-shape',
    sourceOnly: shapes.flatMap((it) => it.sourceOnly),
    destinationOnly: shapes.flatMap((it) => it.destinationOnly),
    ways: {
      source: guarded,
      both: guarded,
      destination: mayBeUnseen(question.place === 'request' ? far : near) ? guarded : unruled,
      neither: isPicked || isUndecided ? guarded : unruled,
    },
  };
}

/** Of several mappings into the destination, those count whose sources are nearest to the function's own. */
export function forSeveral(question: Question, known: Known): ByShape<Recipe> | undefined {
  const { destination, origin } = question;
  const all = known.catalog.mappings.into(destination);
  const likely =
    classesAround(question, known)
      .map((classes) => all.filter(({ source }) => holds(classes, source)))
      .find((some) => some.length > 0) ?? all;
  const hiding = likely.filter((rules) => hides(rules, known.schema));
  if (hiding.length === 0) return undefined;
  const ways = {
    guarded: declared(guardsOfAll(hiding, known.schema), origin),
    unruled: byName(Object, destination, origin),
  };
  return forMade(
    hiding.map((rules) => declared(rules)),
    ways,
    question,
    known,
  );
}

/** The classes that the function's source holds itself, and at any depth. */
function classesAround({ neighbours = [] }: Question, { schema }: Known): [Class[], Class[]] {
  const far = neighbours.flatMap((it) => [...schema.reachedFrom({ kind: 'class', class: it })]);
  return [[...neighbours], far];
}

function holds(classes: readonly Class[], source: Class): boolean {
  return classes.some((type) => isSubclass(type, source));
}
