// The rules that hide a field, which hold also where the rest of their mapping does not apply.
import { emptyRules, type FieldRule } from '../config/model.js';
import type { UserFunction } from '../config/user-function.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { isThenable } from '../runtime/failures.js';
import { chain } from '../runtime/promises.js';
import type { Schema } from '../schema/schema.js';
import { findByName, findFlattened } from './naming.js';
import { declared, type Origin, type Recipe } from './recipe.js';
import type { Rules } from './resolved-rules.js';

const forMapped = new WeakMap<Rules, Rules>();
const together = new WeakMap<Rules, WeakMap<Rules, Rules>>();
const derived = new WeakMap<Rules, WeakMap<Class, Rules>>();

/** The destination fields or paths that a mapping hides, always or by a condition. */
export function guardedFields(rules: Rules, schema: Schema): string[] {
  const conditional = rules.fields.filter((rule) => rule.when).map((rule) => rule.destination);
  const { fields } = schema.of(rules.destination);
  const unread = rules.ignoredSource.filter(
    (name) => fields.has(name) && !rules.fields.some((rule) => rule.destination === name),
  );
  return [...conditional, ...withheld(rules, schema), ...unread];
}

/** An `ignore` of a field that the source lacks hides nothing: it only accounts for the field. */
export function withheld(
  { source, ignored, flattened, naming = {} }: Rules,
  schema: Schema,
): string[] {
  const { fields } = schema.of(source);
  return ignored.filter(
    (name) =>
      source === Object ||
      flattened.length > 0 ||
      (findByName(name, fields, naming) ?? findFlattened(name, fields, schema)),
  );
}

/** Whether a mapping makes of a value anything but what the same name would. */
export function transforms(recipe: Recipe): boolean {
  if (recipe.kind !== 'declared') return recipe.kind !== 'by-name';
  const { fields, before, after, flattened, construction } = recipe.rules;
  return (
    before.length + after.length + flattened.length > 0 ||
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

/** The same for an object in the destination's shape, where a `when` that needs a field of the source has had its say. */
export function guardsForMapped(recipe: Recipe, schema: Schema): Recipe | undefined {
  const guards = guardsOf(recipe, schema);
  if (guards?.kind !== 'declared') return undefined;
  const [source, destination] = [
    schema.of(recipe.source).fields,
    schema.of(recipe.destination).fields,
  ];
  const isLost = (name: string): boolean => source.has(name) && !destination.has(name);
  const rules = cached(forMapped, guards.rules, () => ({
    ...guards.rules,
    fields: guards.rules.fields.map((rule) => ({
      ...rule,
      when: rule.when && unlessLost(rule.when, isLost),
    })),
  }));
  return declared(rules, 'conversion');
}

function unlessLost(when: UserFunction, isLost: (name: string) => boolean): UserFunction {
  return (source: object, context: never) => {
    let hasReadLost = false;
    const view = new Proxy(source, {
      get(target, key): unknown {
        hasReadLost ||= typeof key === 'string' && isLost(key);
        return Reflect.get(target, key);
      },
    });
    const decide = (result: unknown): unknown => hasReadLost || result;
    const fail = (error: unknown): true => {
      if (hasReadLost) return true;
      throw error;
    };
    try {
      const result = when(view as never, context);
      return isThenable(result) ? result.then(decide, fail) : decide(result);
    } catch (error) {
      return fail(error);
    }
  };
}

/** A copy by name from another class, with a mapping's guards. */
export function guardedFrom(source: Class, rules: Rules, schema: Schema): Recipe | undefined {
  return hides(rules, schema) ? declared(onlyGuards(rules, source, schema)) : undefined;
}

/** A copy by name that shows only what each of these mappings would. */
export function guardsOfAll(mappings: readonly Rules[], schema: Schema): Rules {
  return mappings
    .map((rules) => onlyGuards(rules, Object, schema))
    .reduce((first, second) =>
      cached(
        cached(together, first, () => new WeakMap()),
        second,
        () => bothGuards(first, second),
      ),
    );
}

function bothGuards(first: Rules, second: Rules): Rules {
  const ignored = [...new Set([...first.ignored, ...second.ignored])];
  const ignoredSource = [...new Set([...first.ignoredSource, ...second.ignoredSource])];
  const fields = new Map<string, FieldRule>();
  for (const rule of [...first.fields, ...second.fields]) {
    const { destination, when, key } = rule;
    if (ignored.includes(destination) || ignoredSource.includes(destination)) continue;
    const other = fields.get(destination);
    const also = other?.when;
    const both: UserFunction | undefined =
      when && also
        ? (source, context) =>
            chain(also(source, context), (holds) => holds && when(source, context))
        : (when ?? also);
    fields.set(destination, { ...rule, when: both, key: other?.key ?? key });
  }
  // Neither one's way to construct, nor its subtypes, is known to fit.
  const guardsOf = { ...(first.guardsOf ?? first), subtypes: [] };
  const construction = undefined;
  return { ...first, guardsOf, construction, fields: [...fields.values()], ignored, ignoredSource };
}

export function hides(rules: Rules, schema: Schema): boolean {
  return guardedFields(rules, schema).length > 0;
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
      ignoredSource: guardedFields(rules, schema).filter(
        (name) => rules.ignoredSource.includes(name) && isOffered(name),
      ),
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
  const hasOtherWay =
    construction?.kind === 'factory' && !construction.isWhole && constructible && !isOpaque;
  return hasOtherWay ? undefined : construction;
}
