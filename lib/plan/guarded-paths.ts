// A path rule with a `when`, such as 'address.zip', into an object that another rule maps whole.
import { keysOfLiterals, keysSetBy } from '../rules/function-text.js';
import { guardedFields } from '../rules/guards.js';
import { fieldName } from '../rules/pair.js';
import { findByName } from '../rules/naming.js';
import { startsWith } from '../rules/paths.js';
import { heldClasses, type FieldType } from '../schema/field-type.js';
import type { PairContext } from './context.js';
import type { Link } from './links/link.js';
import type { ValuePlan } from './plan.js';
import { flattenValue } from './reach.js';

/** The rule for the whole object, with the types of its two fields. */
export interface Whole {
  readonly link: Link;
  readonly from: FieldType;
  readonly to: FieldType;
}

/** The fields that such a rule decides alone, since it reads what the whole would. Any other only overrides. */
export function withheldFrom(
  whole: Whole,
  siblings: readonly Link[],
  context: PairContext,
): string[] | undefined {
  const names = guardedPaths(whole.link, siblings)
    .filter((path) => readsTheSame(path, whole, context))
    .flatMap(({ to }) => to.slice(-1));
  return names.length > 0 ? names : undefined;
}

/** Warns where a `when` may be meant to hide a field that the whole still fills. */
export function warnOfIdleGuards(
  whole: Whole,
  value: ValuePlan,
  siblings: readonly Link[],
  context: PairContext,
): void {
  const field = fieldName(context.destination, whole.link.to.join('.'));
  for (const path of guardedPaths(whole.link, siblings)) {
    const to = path.to.join('.');
    if (readsTheSame(path, whole, context)) {
      if (flattenValue(value).every((part) => mapsByField(part, context))) continue;
      context.warn(
        'BYPASSED_GUARD',
        `${field} is copied whole, so the when of '${to}' hides nothing. ` +
          'Give it a class that is filled field by field, or write its parts one by one with ignoreSource for the whole.',
      );
    } else if (mayReadTheSame(path, whole, context)) {
      context.warn(
        'BYPASSED_GUARD',
        `where the when of '${to}' is false, that field keeps what the rule for ${field} gave it. ` +
          'To hide it, put the when in the mapping of the nested classes; to override it, return undefined from a function and drop the when.',
      );
    }
  }
}

function guardedPaths({ to }: Link, siblings: readonly Link[]): Link[] {
  return siblings.filter(
    (other) => other.when && other.to.length === to.length + 1 && startsWith(other.to, to),
  );
}

function readsTheSame({ from, to }: Link, whole: Whole, context: PairContext): boolean {
  if (typeof from === 'function') return false;
  const start = whole.link.from;
  // A function that sets that field itself has given it a placeholder.
  if (typeof start === 'function')
    return from.join('.') === to.join('.') && !keysSetBy(start).includes(to.at(-1) ?? '');
  const rest = from.slice(start.length).join('.');
  return startsWith(from, start) && sourcesInside(to.at(-1) ?? '', whole, context).includes(rest);
}

/** A function on either side hides what is read. */
function mayReadTheSame({ from, to }: Link, whole: Whole, context: PairContext): boolean {
  const name = to.at(-1) ?? '';
  const start = whole.link.from;
  const sources = heldClasses(whole.from);
  const isGuardedInside = heldClasses(whole.to)
    .flatMap((type) => context.planning.catalog.mappings.into(type))
    .filter(({ source }) => sources.length === 0 || sources.includes(source))
    .some((rules) => guardedFields(rules, context.schema).includes(name));
  // A function that writes that field itself, or an object without it, has decided.
  const isWrittenOut =
    typeof start === 'function' &&
    (keysSetBy(start).includes(name) || keysOfLiterals(start).length > 0);
  if (isGuardedInside || isWrittenOut) return false;
  if (typeof from !== 'function')
    return typeof start === 'function' && from.length > 1 && from.at(-1) === name;
  const names = sourcesInside(name, whole, context);
  return (
    sources.length === 0 ||
    sources.some((type) => names.some((it) => context.schema.of(type).fields.has(it)))
  );
}

/** What the whole may fill one of its fields from. */
function sourcesInside(name: string, { from, to }: Whole, context: PairContext): string[] {
  const { planning, schema, scope } = context;
  const pairs = heldClasses(from).flatMap((source) =>
    heldClasses(to).map((destination) => ({ source, destination })),
  );
  const others = pairs.flatMap((pair) => {
    const recipe = planning.catalog.declaredFor(pair.source, pair.destination);
    const rules = recipe?.kind === 'declared' ? recipe.rules : undefined;
    const ruled = rules?.fields.find((rule) => rule.destination === name)?.from;
    if (typeof ruled === 'string') return ruled;
    const naming = rules ? (rules.naming ?? {}) : scope.naming;
    return findByName(name, schema.of(pair.source).fields, naming)?.name ?? [];
  });
  return [name, ...others];
}

function mapsByField(part: ValuePlan, { schema, planning }: PairContext): boolean {
  if (part.kind === 'json' || part.kind === 'record' || part.kind === 'call') return false;
  if (part.kind !== 'dynamic' && part.kind !== 'object') return true;
  const { destination } = part.kind === 'object' ? part.pair : part;
  const isBuilt = planning.catalog.mappings
    .into(destination)
    .filter(({ source }) => part.kind === 'dynamic' || source === part.pair.source)
    .some(({ construction }) => construction?.kind === 'factory' && construction.isWhole);
  return !isBuilt && (part.kind === 'object' || !schema.of(destination).isValue);
}
