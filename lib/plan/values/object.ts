import { nameOf } from '../../runtime/class.js';
import { byName } from '../catalog.js';
import { DECLARE_FIELDS } from '../context.js';
import { isOpen, type ValueBuilder } from './site.js';

/** A nested object: by its own mapping, by name, or by what the value turns out to be. */
export const objectValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'class') return undefined;
  const { planning, scope } = site;
  const destination = to.class;
  const { isOpaque, isValue } = planning.schema.of(destination);
  const dynamic = { kind: 'dynamic', destination, scope, copies: site.copies ?? false } as const;

  if (scope.request && !isValue)
    return { kind: 'object', pair: planning.pair(byName(Object, destination), scope) };
  if (isOpen(from)) return { ...dynamic, declared: from.kind };
  if (from.kind === 'record') return { ...dynamic, declared: 'json' };
  if (from.kind !== 'class') return undefined;

  const recipe = planning.catalog.find(from.class, destination, scope.side);
  if (recipe) return { kind: 'object', pair: planning.pair(recipe, scope) };
  if (from.class === destination) return { ...dynamic, declared: 'same' };
  if (!isOpaque)
    return { kind: 'object', pair: planning.pair(byName(from.class, destination), scope) };
  site.report(
    'NO_FIELDS',
    `${site.field} is ${nameOf(destination)}, which has no fields to fill from ${nameOf(from.class)}. ` +
      `If it is a value class, declare api.converter(...) for the two. ${DECLARE_FIELDS}`,
  );
  return { ...dynamic, declared: 'unknown' };
};
