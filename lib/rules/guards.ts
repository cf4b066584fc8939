// The rules that hide a field, which hold also where the rest of their mapping does not apply.
import { emptyRules } from '../config/model.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import type { Rules } from './inheritance.js';
import { findByName, findFlattened } from './naming.js';
import { declared, type Origin, type Recipe } from './recipe.js';

const derived = new WeakMap<Rules, WeakMap<Class, Rules>>();

/** The destination fields or paths that a mapping hides, always or by a condition. */
export function guardedFields(rules: Rules, schema: Schema): string[] {
  const conditional = rules.fields.filter((rule) => rule.when).map((rule) => rule.destination);
  return [...conditional, ...withheld(rules, schema)];
}

/** An `ignore` of a field that the source lacks hides nothing: it only accounts for the field. */
function withheld({ source, ignored, naming = {} }: Rules, schema: Schema): string[] {
  const { fields } = schema.of(source);
  return ignored.filter(
    (name) =>
      source === Object ||
      (findByName(name, fields, naming) ?? findFlattened(name, fields, schema)),
  );
}

/** Whether a mapping makes of a value anything but what the same name would. */
export function transforms(recipe: Recipe): boolean {
  if (recipe.kind !== 'declared') return recipe.kind !== 'by-name';
  const { fields, before, after, construction } = recipe.rules;
  return (
    before.length + after.length > 0 ||
    construction?.kind === 'factory' ||
    fields.some(({ destination, from, convert }) => from !== destination || convert)
  );
}

/** A copy by name with only the mapping's guards, and its way to construct. Undefined if it has neither. */
export function guardsOf(recipe: Recipe, schema: Schema, origin?: Origin): Recipe | undefined {
  if (recipe.kind !== 'declared') return undefined;
  const { rules } = recipe;
  const matters =
    hides(rules, schema) || rules.subtypes.length > 0 || constructionOf(rules, schema);
  return matters ? declared(onlyGuards(rules, Object, schema), origin) : undefined;
}

/** A copy by name from another class, with a mapping's guards. */
export function guardedFrom(source: Class, rules: Rules, schema: Schema): Recipe | undefined {
  return hides(rules, schema) ? declared(onlyGuards(rules, source, schema)) : undefined;
}

export function hides(rules: Rules, schema: Schema): boolean {
  const { fields } = schema.of(rules.destination);
  return (
    guardedFields(rules, schema).length > 0 || rules.ignoredSource.some((name) => fields.has(name))
  );
}

export function onlyGuards(rules: Rules, source: Class, schema: Schema): Rules {
  const bySource = cached(derived, rules, () => new WeakMap());
  return cached(bySource, source, () => {
    const offered = schema.of(source).fields;
    const isOffered = (name = ''): boolean => source === Object || offered.has(name);
    return {
      ...emptyRules({ source, destination: rules.destination }),
      guardsOf: rules,
      fields: rules.fields
        .filter(
          ({ when, key, destination }) =>
            (when ?? key) && isOffered(destination) && !destination.includes('.'),
        )
        .map(({ destination, when, key }) => ({ destination, from: destination, when, key })),
      ignored: withheld(rules, schema),
      ignoredSource: rules.ignoredSource.filter(isOffered),
      construction: constructionOf(rules, schema),
      cycles: rules.cycles,
      require: 'none',
    };
  });
}

/** A factory is one of the mapping's functions, so it runs only where there is no other way. */
function constructionOf(
  { construction, destination }: Rules,
  schema: Schema,
): Rules['construction'] {
  const { constructible, isOpaque } = schema.of(destination);
  return construction?.kind === 'factory' && constructible && !isOpaque ? undefined : construction;
}
