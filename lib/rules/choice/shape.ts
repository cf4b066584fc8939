import { type Field, isData } from '../../schema/field.js';
import { sourceSpellings } from '../naming.js';
import type { Side } from '../pair.js';
import type { Recipe } from '../recipe.js';
import type { Known } from './question.js';

/** The names that tell an object in a mapping's source shape from one in its destination's. */
export interface Shape {
  readonly sourceOnly: readonly string[];
  readonly destinationOnly: readonly string[];
  /** Both classes have the same names. */
  readonly isAlike: boolean;
}

export function shapeOf(recipe: Recipe, known: Known): Shape {
  const subtypes = recipe.kind === 'declared' ? recipe.rules.subtypes : [];
  const fieldsOf = (side: Side): Field[] =>
    [recipe, ...subtypes].flatMap((pair) => [...known.schema.of(pair[side]).fields.values()]);
  const namesOf = (fields: readonly Field[]): string[] => fields.map((field) => field.name);
  const [source, destination] = [fieldsOf('source'), fieldsOf('destination')];
  const isOpen = recipe.source === Object;
  const tags = subtypes.flatMap(({ tag = {} }) => Object.keys(tag));
  const offered = [
    ...(isOpen ? namesRead(recipe, namesOf(destination)) : namesOf(source)),
    ...tags,
  ];
  const sourceOnly = without(offered, namesOf(destination));
  const destinationOnly = isOpen ? [] : without(namesOf(destination), offered);
  const hasSourceOnlyData = namesOf(source.filter(isData)).some((it) => sourceOnly.includes(it));
  const isAlike =
    !hasSourceOnlyData &&
    !destination.some((field) => field.writable && destinationOnly.includes(field.name));
  return { sourceOnly, destinationOnly, isAlike };
}

/** `Object` has no fields, so the names that the rules read stand for them. */
function namesRead(recipe: Recipe, written: readonly string[]): string[] {
  if (recipe.kind !== 'declared') return [];
  const { fields, naming = {} } = recipe.rules;
  const paths = [
    ...fields.flatMap(({ from, needs = [] }) => [from, ...needs]),
    ...written.flatMap((name) => sourceSpellings(name, naming)),
  ];
  return paths.flatMap((path) => (typeof path === 'string' ? (path.split('.')[0] ?? []) : []));
}

function without(names: readonly string[], others: readonly string[]): string[] {
  return [...new Set(names)].filter((name) => !others.includes(name));
}
