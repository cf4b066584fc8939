import { UNKNOWN } from '../../schema/field-type.js';
import type { PairContext } from '../context.js';
import { EMPTY_BODY } from '../plan.js';
import { createSite, planValue } from '../values/plan-value.js';
import type { Link } from './link.js';

/** Drops a same-name link that cannot work, where a path rule says what goes into that field. */
export function withoutReplaced(links: readonly Link[], context: PairContext): Link[] {
  const paths = links.filter(({ to }) => to.length > 1);
  if (paths.length === 0) return [...links];
  return links.filter((link) => {
    const inner = paths.filter(({ to }) => to[0] === link.to[0]);
    const isByName = link.origin === 'same name' && !link.conversion && !link.converter;
    return !isByName || inner.length === 0 || canConvert(link, inner, context);
  });
}

function canConvert(
  { from, candidates, to }: Link,
  inner: readonly Link[],
  context: PairContext,
): boolean {
  const { fields, planning } = context;
  const names = typeof from === 'function' ? (candidates ?? []) : from;
  const source = fields.source.get(names[0] ?? '')?.type ?? UNKNOWN;
  const target = fields.destination.get(to[0] ?? '')?.type ?? UNKNOWN;
  const held = target.kind === 'one-or-many' ? target.item : target;
  // With no type to go by, a field that a rule takes for a part of the object is not the object.
  if (source.kind === 'unknown') {
    return !inner.some(
      (link) =>
        !link.convert &&
        typeof link.from !== 'function' &&
        link.from.length === 1 &&
        names.includes(link.from[0] ?? ''),
    );
  }
  let converts = true;
  const site = createSite({
    // A trial, which must leave no pair to be planned.
    planning: {
      ...planning,
      fieldsOf: (type) => planning.fieldsOf(type),
      pair: (recipe) => ({ ...recipe, identity: recipe, body: EMPTY_BODY, tracked: false }),
    },
    scope: context.scope,
    field: '',
    report: (code) => (converts &&= code !== 'INCOMPATIBLE_TYPES'),
    warn: () => undefined,
  });
  planValue(source, held, site);
  return converts;
}
