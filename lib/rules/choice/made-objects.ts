// A plain object that a function or a conversion returns may be its own work, or a row or spread of a guarded class.
import { type Class, isSubclass } from '../../runtime/class.js';
import { guardedFields, guardsOfAll, hides } from '../guards.js';
import { byName, declared, type Recipe } from '../recipe.js';
import type { Rules } from '../resolved-rules.js';
import type { ByShape, Known, Question } from './question.js';
import { shapeOf } from './shape.js';

type Ways = Readonly<Record<'guarded' | 'unruled', Recipe>>;

/** For the only mapping into the destination. */
export function forMade(
  ruled: Recipe,
  recipes: Ways,
  question: Question,
  known: Known,
): ByShape<Recipe> {
  const { maker } = question;
  const { sourceOnly, destinationOnly } = shapeOf(ruled, known);
  const isPicked = !!maker?.isDirect && holds(maker.neighbours, ruled.source);
  const isUnseen =
    ruled.kind === 'declared' && mayBeUnseen(ruled.rules, sourceOnly, question, known);
  return {
    kind: 'by-shape',
    sourceOnly,
    destinationOnly,
    ways: waysOf(recipes, isUnseen, isPicked),
  };
}

/** Of several mappings into the destination, those count whose sources the function reads, else all. */
export function forSeveral(question: Question, known: Known): ByShape<Recipe> | undefined {
  const { destination, origin, maker } = question;
  const { catalog, schema } = known;
  const all = catalog.mappings.into(destination);
  const likely =
    [maker?.neighbours ?? [], classesAround(question, known)]
      .map((classes) => all.filter(({ source }) => holds(classes, source)))
      .find((some) => some.length > 0) ?? all;
  const hiding = likely.filter((rules) => hides(rules, schema));
  if (hiding.length === 0) return undefined;

  const open = all.filter((rules) => !hides(rules, schema));
  // A name that an unguarded class has too tells nothing, unless the function reads no such class.
  const rivals = likely === all ? open : open.filter((rules) => likely.includes(rules));
  const namesOf = (rules: Rules): string[] =>
    shapeOf(declared(rules), known).sourceOnly.filter(
      (name) => !rivals.some(({ source }) => schema.of(source).fields.has(name)),
    );
  const guarded = declared(guardsOfAll(hiding, schema), origin);
  const unruled = byName(Object, destination, origin);
  const isUnseen = hiding.some((it) => mayBeUnseen(it, namesOf(it), question, known));
  return {
    kind: 'by-shape',
    sourceOnly: hiding.flatMap(namesOf),
    destinationOnly: hiding.flatMap((it) => shapeOf(declared(it), known).destinationOnly),
    ways: waysOf({ guarded, unruled }, isUnseen),
  };
}

function waysOf(
  { guarded, unruled }: Ways,
  isUnseen: boolean,
  isPicked = false,
): ByShape<Recipe>['ways'] {
  return {
    source: guarded,
    both: guarded,
    destination: isUnseen ? guarded : unruled,
    neither: isUnseen || isPicked ? guarded : unruled,
  };
}

/** A row shows by a name that only its class has. There may be none, and a client may leave it out. */
function mayBeUnseen(
  rules: Rules,
  ownNames: readonly string[],
  question: Question,
  known: Known,
): boolean {
  const canPass = ownNames.length === 0 || question.place === 'request';
  const isOwnWork = guardedFields(rules, known.schema).some((it) =>
    question.maker?.ownKeys.includes(it),
  );
  return canPass && !isOwnWork && holds(classesAround(question, known), rules.source);
}

/** The classes that the function reads, and all that they hold. */
function classesAround({ maker }: Question, { schema }: Known): Class[] {
  return (maker?.neighbours ?? []).flatMap((it) => [
    ...schema.reachedFrom({ kind: 'class', class: it }),
  ]);
}

function holds(classes: readonly Class[], source: Class): boolean {
  return classes.some((type) => isSubclass(type, source));
}
