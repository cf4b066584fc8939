import { MappingError } from '../errors/errors.js';
import type { FieldPlan, PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import type { Bag } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';

/** The names of which a source for this mapping has at least one. */
export function namesOfSource({ body, source }: PairPlan, schema: Schema): string[] {
  if (
    source === Object &&
    body.fields.some(({ read }) => read.kind === 'function' && read.flattened)
  )
    return [];
  const paths = body.fields.flatMap(({ read, needs = [] }) => [
    read.kind === 'path' ? read.path : [],
    ...needs,
  ]);
  const names = [
    ...paths.flatMap((path) => path[0]?.name ?? []),
    ...body.fields.flatMap(({ read }) => (read.kind === 'function' && read.names) || []),
    ...body.subtypes.flatMap(({ tag = {} }) => Object.keys(tag)),
    ...schema.of(source).fields.keys(),
  ];
  return [...new Set(names)];
}

/** `Object` has no fields, so there a function without `needs` may read any name. */
export function namesAllItReads({ source, body }: PairPlan): boolean {
  const isOpen = ({ read, needs }: FieldPlan): boolean =>
    read.kind === 'function' && !read.names && !needs;
  return source !== Object || (body.construction.kind !== 'factory' && !body.fields.some(isOpen));
}

/** An object of another kind altogether would give an empty result. */
export function requireAnyField(
  value: Bag,
  names: readonly string[],
  plan: PairPlan,
  fix: string,
): void {
  if (names.length === 0 || names.some((name) => name in value) || Object.keys(value).length === 0)
    return;
  throw new MappingError('INVALID_VALUE', {
    pair: pairName(plan),
    reason: "the object has none of the mapping's fields",
    fix,
  });
}
