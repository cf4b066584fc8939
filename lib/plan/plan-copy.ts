import type { Field } from '../schema/field.js';
import type { PairContext } from './context.js';
import type { Link } from './links/link.js';
import type { FieldPlan } from './plan.js';

/** Most fields are a scalar of one name and type on both sides, and planning those the long way would double start-up. */
export function planCopy(
  link: Link,
  siblings: readonly Link[],
  { fields, planning, scope }: PairContext,
): FieldPlan | undefined {
  const { origin, from, to } = link;
  // A link with nothing but these three has no function, conversion or accessor.
  if (origin !== 'same name' || typeof from === 'function' || Object.keys(link).length > 3)
    return undefined;
  const source = fields.source.get(from[0] ?? '');
  const target = fields.destination.get(to[0] ?? '');
  if (!isPlainScalar(source) || !isPlainScalar(target) || source.type.name !== target.type.name)
    return undefined;
  const isAlone = siblings.every((other) => other.to.length === 1);
  if (
    !isAlone ||
    !target.writable ||
    scope.request ||
    scope.reversed ||
    planning.converters.into(target.type).length > 0
  )
    return undefined;
  return {
    origin,
    read: { kind: 'path', path: [source] },
    write: [target],
    value: { kind: 'scalar', to: target.type.name },
  };
}

function isPlainScalar(field: Field | undefined): field is Field & { type: { kind: 'scalar' } } {
  return (
    field?.type.kind === 'scalar' && !(field.format ?? field.variants ?? field.get ?? field.set)
  );
}
