import { holdersOf } from '../../rules/flattening.js';
import { findByName, findFlattened, sourceSpellings } from '../../rules/naming.js';
import type { Rules } from '../../rules/resolved-rules.js';
import type { Field } from '../../schema/field.js';
import type { PairContext } from '../context.js';
import { flattenedLink } from './by-flattening.js';
import { firstPresent, type Link } from './link.js';

/** Where a class keeps the object that its constructor took. */
export const PROPS = /^_?props$/;

/** Links the destination fields that no rule has decided, by the same name or by flattening. */
export function nameLinks(
  context: PairContext,
  rules: Rules,
  decided: ReadonlySet<string>,
): Link[] {
  const { naming, origin } = context.scope;
  const hidden = new Set([
    ...rules.ignoredSource,
    ...(rules.unmatched ?? []),
    ...context.fieldMappings.withheld.source,
  ]);
  const offered = new Map<string, Field>();
  context.fields.source.forEach((field, name) => {
    if (field.readable && !field.notMapped && !hidden.has(name)) offered.set(name, field);
  });
  const holders = holdersOf(rules, context.source, context.schema, context.report);

  const linkOf = (field: Field): Link | undefined => {
    if (
      decided.has(field.name) ||
      rules.unresolved?.includes(field.name) ||
      !takesValue(field, context)
    )
      return undefined;
    const to = [field.name];
    // Mongoose would invent an `_id`, since its `id` only reads.
    const id = context.fields.destination.get('id');
    const alias =
      id?.textOf === field.name &&
      !id.writable &&
      !decided.has('id') &&
      !hidden.has('id') &&
      !hidden.has(field.name);
    if (alias && context.source === Object)
      return { origin: 'same name', to, isForNew: true, ...firstPresent([[field.name], ['id']]) };
    if (alias && !offered.has(field.name) && offered.has('id'))
      return { origin: 'same name', to, isForNew: true, from: ['id'] };
    if (context.source === Object) {
      const spellings = sourceSpellings(field.name, naming);
      // What a function returns may be spelt either way, and so may any row under the mapper's default.
      const isDefault = naming === context.planning.catalog.mappings.naming;
      const names = [
        ...new Set(
          origin ? [field.name, ...spellings] : isDefault ? [...spellings, field.name] : spellings,
        ),
      ];
      if (names.some((name) => hidden.has(name))) return undefined;
      return (
        flattenedLink(field.name, holders, context) ?? {
          origin: 'same name',
          to,
          ...firstPresent(names.map((name) => [name])),
        }
      );
    }
    const match = findByName(field.name, offered, naming);
    if (match) return { origin: 'same name', to, from: [match.name] };
    const from = findFlattened(field.name, offered, context.schema);
    if (from) return { origin: 'flattening', to, from };
    return (!hidden.has(field.name) && flattenedLink(field.name, holders, context)) || undefined;
  };
  return [...context.fields.destination.values()].map(linkOf).filter((link) => link !== undefined);
}

/** Whether a destination field expects a value by its name. `_total` does not, where `total` can be given. */
export function takesValue(field: Field, context: PairContext): boolean {
  if (isArgument(field, context)) return true;
  const construction = constructionOf(context);
  if (construction?.kind === 'arguments' && construction.asProps && PROPS.test(field.name))
    return false;
  // A request's DTO holds what it declares, also for rules alone, and nothing that an ORM adds.
  if (context.scope.request ? field.isImplicit : field.notMapped) return false;
  if (context.fieldMappings.withheld.destination.includes(field.name)) return false;
  const accessor =
    field.backs === undefined ? undefined : context.fields.destination.get(field.backs);
  if (accessor && (construction?.kind === 'factory' || takesValue(accessor, context))) return false;
  return field.writable;
}

export function isArgument(field: Field, context: PairContext): boolean {
  const construction = constructionOf(context);
  return construction?.kind === 'arguments' && construction.fields.includes(field.name);
}

function constructionOf({ recipe }: PairContext): Rules['construction'] {
  return recipe.kind === 'declared' ? recipe.rules.construction : undefined;
}
