// A selection in the terms of one data source: which columns of which tables, and how they are related.
import type { EntityMetadata, EntitySubscriberInterface } from 'typeorm';
import { isObject } from '../runtime/class.js';

export type ColumnMetadata = EntityMetadata['columns'][number];
export type RelationMetadata = EntityMetadata['relations'][number];

export interface Table {
  readonly metadata: EntityMetadata;
  readonly columns: readonly ColumnMetadata[];
  readonly related: ReadonlyMap<RelationMetadata, Table>;
}

/** A key that is read and sent back has to be the same value, which a time or a float may not be. */
const INEXACT_TYPE = /date|time|interval|float|double|real|json|array|point|geo/i;
const WHOLE_NUMBER = /^(?:Number|(?:tiny|small|medium|big)?int(?:eger|[248])?)$/;
const TEXT = /^(?:String|uuid|text|varchar|character varying)$/;

export function isToMany(relation: RelationMetadata): boolean {
  return relation.isOneToMany || relation.isManyToMany;
}

/** The table that a projection loads. */
export function tableOf(metadata: EntityMetadata, select: unknown, relations: unknown): Table {
  const related = metadata.relations
    .filter(({ propertyPath }) => valueAt(relations, propertyPath))
    .map((relation): [RelationMetadata, Table] => {
      const { inverseEntityMetadata: inner, propertyPath: path } = relation;
      return [relation, tableOf(inner, valueAt(select, path), valueAt(relations, path))];
    });
  const columns = metadata.columns.filter(
    (it) => !it.isVirtual && valueAt(select, it.propertyPath),
  );
  return { metadata, columns, related: new Map(related) };
}

export function tablesIn(table: Table): Table[] {
  return [table, ...[...table.related.values()].flatMap(tablesIn)];
}

/** Whether raw rows give the entities that TypeORM would build. */
export function isPlainTable({ metadata, related }: Table): boolean {
  const keys = metadata.primaryColumns;
  const hasLists = [...related.keys()].some(isToMany);
  return (
    keys.length > 0 &&
    !(hasLists && keys.some((it) => it.isArray || INEXACT_TYPE.test(typeNameOf(it)))) &&
    !metadata.discriminatorColumn &&
    metadata.afterLoadListeners.length === 0
  );
}

export function isHeardBy(subscriber: EntitySubscriberInterface, { metadata }: Table): boolean {
  if (!subscriber.afterLoad) return false;
  const heard = subscriber.listenTo?.() ?? Object;
  return [metadata, ...metadata.childEntityMetadatas].some(
    ({ target }) =>
      heard === Object || heard === target || Object.prototype.isPrototypeOf.call(heard, target),
  );
}

/**
 * The columns by which a one-to-many's items name their owner, so that they can be asked for without a join.
 * Only where values that the database takes for equal are equal here too, which a collation may not have.
 */
export function foreignKeyOf(
  relation: RelationMetadata,
  isTextExact: boolean,
): readonly ColumnMetadata[] | undefined {
  const columns = relation.isOneToMany ? (relation.inverseRelation?.joinColumns ?? []) : [];
  const isExact = (column: ColumnMetadata | undefined): boolean =>
    !!column &&
    (WHOLE_NUMBER.test(typeNameOf(column)) || (isTextExact && TEXT.test(typeNameOf(column))));
  return columns.length > 0 && columns.every((it) => isExact(it) && isExact(it.referencedColumn))
    ? columns
    : undefined;
}

function typeNameOf({ type }: ColumnMetadata): string {
  return typeof type === 'string' ? type : type.name;
}

function valueAt(options: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>(
      (it, name) => (isObject(it) && Object.hasOwn(it, name) ? it[name] : undefined),
      options,
    );
}
