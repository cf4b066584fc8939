// Warnings for a pair that goes past what another mapping says.
import type { Warn } from '../../errors/warnings.js';
import type { Catalog } from '../../rules/catalog.js';
import { guardedFields, hides, transforms } from '../../rules/guards.js';
import { pairName } from '../../rules/pair.js';
import { isImplied } from '../../rules/recipe.js';
import type { Rules } from '../../rules/resolved-rules.js';
import { type Class, isSubclass, lineage, nameOf } from '../../runtime/class.js';
import { isPlainCopy, type PairContext } from '../context.js';
import type { Link } from '../links/link.js';
import { isByName, type PairPlan } from '../plan.js';
import { reachablePairs } from '../reach.js';

/** A field that one mapping into a DTO hides is seldom meant to be shown by the next one unasked. */
export function warnOfBypassedGuards(links: readonly Link[], context: PairContext): void {
  const { source, destination, recipe, schema, planning } = context;
  if (isPlainCopy(context) || schema.of(destination).isEntity) return;
  if (isImplied(recipe) && (source === Object || recipe.kind === 'declared')) return;
  const { mappings } = planning.catalog;
  const all = lineage(destination).flatMap((it) => mappings.into(it));
  if (
    all.length === 1 &&
    recipe.kind === 'declared' &&
    all[0] === recipe.rules &&
    recipe.source === source
  )
    return;
  const copied = links.filter(isByName);
  const isOwn = (type: Class): boolean =>
    type === source || (source !== Object && isSubclass(type, source));
  const bypassed = all
    // Its own guards hold, and one for a subclass alone is an exception that someone chose.
    .filter((other) => other.destination !== destination || !isOwn(other.source))
    .map((other) => {
      const guarded = guardedFields(other, schema);
      return {
        other,
        names: copied.flatMap(({ to: [name = ''] }) => (guarded.includes(name) ? name : [])),
      };
    })
    .filter(({ other, names }) => names.length > 0 && !fillsModel(other, context));
  const nearest = bypassed.find(({ other }) => other.source === source) ?? bypassed[0];
  if (!nearest) return;
  const names = [...new Set(bypassed.flatMap((it) => it.names))];
  const { other } = nearest;
  context.warn(
    'BYPASSED_GUARD',
    `${pairName(other)} guards ${names.join(', ')} with when or ignore, but from ${nameOf(source)} to ${nameOf(destination)} it is copied by name. ` +
      `On api.mapping(${nameOf(source)}, ${nameOf(destination)}), add field('${names[0]}', '${names[0]}') to copy it, ` +
      `or include(${nameOf(other.source)}, ${nameOf(other.destination)}) to guard it.`,
  );
}

/** Inputs for a domain class differ in what they may set, and that is no doubt. Such a class is mapped on to DTOs. */
function fillsModel(other: Rules, { destination, scope, planning }: PairContext): boolean {
  if (other.fields.some((rule) => rule.when)) return false;
  if (other.require === 'source' && scope.require === 'source') return true;
  const { mappings } = planning.catalog;
  return mappings.all.some(
    (onward) =>
      onward.source === destination && !mappings.get({ source: onward.destination, destination }),
  );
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
  const { catalog } = planning;
  const forward = catalog.declaredFor(destination, source) ?? catalog.declaredFor(Object, source);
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
