import type { FindOptionsRelations, FindOptionsSelect } from 'typeorm';
import type { MapFunction } from '../emit/variant.js';
import { misconfigured } from '../errors/diagnostics.js';
import type { Mapper } from '../mapper/mapper.js';
import type { PairPlan } from '../plan/plan.js';
import { flattenValue } from '../plan/reach.js';
import { cached } from '../runtime/cached.js';
import { type Class, lineage, nameOf } from '../runtime/class.js';
import { heldClasses } from '../schema/field-type.js';
import { TypeOrmMetadata } from '../schema/readers/typeorm-metadata.js';
import type { Field } from '../schema/field.js';
import { Schema } from '../schema/schema.js';
import { membersByDecorators } from './members.js';
import { selectionOf } from './reads.js';
import { Selection } from './selection.js';

/** Options for TypeORM's `find`. */
export interface Projection<Entity> {
  select: FindOptionsSelect<Entity>;
  relations: FindOptionsRelations<Entity>;
}

/** Keyed by the pair's function, so each entry belongs to one mapper and goes with it. */
const selections = new WeakMap<MapFunction, Pick<Selection, 'select' | 'relations'>>();

/** The `select` and `relations` that load just what mapping `entity` to `dto` reads. */
export function projection<Entity>(
  mapper: Mapper,
  entity: Class<Entity>,
  dto: Class,
): Projection<Entity> {
  const router = mapper.engine.create;
  const selection = cached(selections, router.between(entity, dto), () => {
    const metadata = new TypeOrmMetadata();
    const isKnown = lineage(entity).some((owner) => metadata.tables(owner).length > 0);
    if (!isKnown) return selectionOfFlat(router.plan(entity, dto), mapper.engine.planner.schema);
    const pairs = [entity, ...metadata.childrenOf(entity)].map((type) => router.plan(type, dto));
    return selectionOf(membersByDecorators(metadata, entity), pairs);
  });
  return { select: selection.select(), relations: selection.relations() } as Projection<Entity>;
}

/** A class whose `EntitySchema` the mapper was not shown has only its plan to go by. That serves for plain columns beside an `id`. */
function selectionOfFlat(
  { source, body }: PairPlan,
  schema: Schema,
): Pick<Selection, 'select' | 'relations'> {
  const paths = body.fields.flatMap(({ read, needs, when }) =>
    (needs ?? (when ? [[]] : [])).concat(read.kind === 'path' ? [read.path] : needs ? [] : [[]]),
  );
  const isColumn = ([field, inner]: readonly Field[]): boolean =>
    !!field && !inner && !field.isAccessor && heldClasses(field.type).length === 0;
  const isFlat =
    paths.every(isColumn) &&
    body.construction.kind !== 'factory' &&
    body.before.length + body.after.length + body.subtypes.length === 0 &&
    body.fields.every(({ value }) =>
      flattenValue(value).every((part) => part.kind !== 'dynamic' && part.kind !== 'list'),
    );
  if (!isFlat || !schema.of(source).fields.has('id')) {
    throw misconfigured(
      'INVALID_CONFIGURATION',
      `projection() needs a class with TypeORM's @Entity(), and ${nameOf(source)} has none. If it has an EntitySchema, list that in the mapper's classes option.`,
    );
  }
  const names = ['id', ...paths.flatMap(([field]) => field?.name ?? [])];
  return {
    select: () => Object.fromEntries(names.map((name) => [name, true])),
    relations: () => ({}),
  };
}
