// Warnings for a pair that goes past what another mapping says.
import type { Warn } from '../../errors/warnings.js';
import type { Catalog } from '../../rules/catalog.js';
import { guardedFields, hides, transforms } from '../../rules/guards.js';
import type { Rules } from '../../rules/inheritance.js';
import { pairName } from '../../rules/pair.js';
import { isImplied } from '../../rules/recipe.js';
import { isSubclass, lineage, nameOf } from '../../runtime/class.js';
import { isPlainCopy, type PairContext } from '../context.js';
import type { Link } from '../links/link.js';
import type { PairPlan } from '../plan.js';
import { reachablePairs } from '../reach.js';

/** A field that one mapping into a DTO hides is seldom meant to be shown by the next one unasked. */
export function warnOfBypassedGuards(links: readonly Link[], context: PairContext): void {
  const { source, destination, recipe, schema, planning } = context;
  if (isPlainCopy(context) || schema.of(destination).isEntity) return;
  if (isImplied(recipe) && (source === Object || recipe.kind === 'declared')) return;
  const copied = links.filter(({ origin }) => origin === 'same name' || origin === 'flattening');
  for (const other of lineage(destination).flatMap((it) => planning.catalog.mappings.into(it))) {
    // Its own guards hold, and a guard for a subclass alone is an exception that someone chose.
    const isNarrower =
      other.source === source
        ? other.destination === destination
        : source !== Object && isSubclass(other.source, source);
    if (isNarrower) continue;
    const guarded = guardedFields(other, schema);
    const names = copied.flatMap(({ to: [name = ''] }) => (guarded.includes(name) ? name : []));
    if (names.length === 0) continue;
    context.warn(
      'BYPASSED_GUARD',
      `${pairName(other)} guards ${names.join(', ')} with when or ignore, but from ${nameOf(source)} to ${nameOf(destination)} it is copied by name. ` +
        `Give api.mapping(${nameOf(source)}, ${nameOf(destination)}) include(${nameOf(other.source)}, ${nameOf(other.destination)}), ` +
        `or field('${names[0]}', ...) to show it.`,
    );
  }
}

/** `reverse()` inverts one mapping. A nested one with rules is not undone by a copy by name. */
export function warnOfOneWayMapping({
  recipe,
  scope,
  source,
  destination,
  planning,
  schema,
  warn,
}: PairContext): void {
  if (!scope.reversed || recipe.kind !== 'by-name' || source === destination) return;
  const forward = planning.catalog.declaredFor(destination, source);
  if (forward?.kind !== 'declared') return;
  const { rules } = forward;
  if (!transforms(forward) && !hides(rules, schema) && !rules.naming && rules.subtypes.length === 0)
    return;
  warn(
    'ONE_WAY_MAPPING',
    `reverse() does not invert the nested mapping ${pairName(rules)}, so the way back copies by name, without its rules. ` +
      `Add reverse() to that mapping too, or declare api.mapping(${nameOf(source)}, ${nameOf(destination)}).`,
  );
}

/** Routes read input into a request DTO by name. `mapping` is what they map it on with. */
export function warnOfUnusedMappings(
  intake: PairPlan,
  mapping: PairPlan,
  { mappings }: Catalog,
  warn: Warn,
): void {
  const later = [...reachablePairs(mapping)].flatMap((pair) => mappings.get(pair) ?? []);
  for (const { destination: dto } of reachablePairs(intake)) {
    const unused = mappings.get({ source: Object, destination: dto });
    if (!unused || later.includes(unused)) continue;
    const onward = later.filter((rules) => isSubclass(dto, rules.source));
    const isDecided = (name: string): boolean =>
      onward.some(
        ({ fields, ignored, ignoredSource }) =>
          [...ignored, ...ignoredSource].includes(name) ||
          fields.some(({ from, needs = [] }) => from === name || needs.includes(name)),
      );
    const names = [
      ...unused.fields.map((rule) => rule.destination),
      ...unused.ignored,
      ...unused.ignoredSource,
    ];
    const hasHooks = ({ before, after }: Rules): boolean => before.length + after.length > 0;
    const isIdle =
      !names.every(isDecided) ||
      (hasHooks(unused) && !onward.some(hasHooks)) ||
      (!!unused.naming?.source && !onward.some((rules) => rules.naming));
    if (!isIdle) continue;
    warn(
      'UNUSED_MAPPING',
      `a route reads its input into ${nameOf(dto)} by name, so the rules of ${pairName(unused)} do not apply there. ` +
        `Move them to the mapping from ${nameOf(dto)}, or give those fields a rule of their own in it.`,
    );
  }
}
