// What `find` would load, from raw rows: TypeORM spends most of its time on grouping them and building entities.
import type { FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import type { Bag } from '../runtime/class.js';
import { cached } from '../runtime/cached.js';
import { loadLists, noOwners } from './lists.js';
import { orderingOf, pathOf, type Term } from './ordering.js';
import { RowQuery } from './row-query.js';
import { Source } from './source.js';
import type { Table } from './tables.js';

export type Query = Pick<FindManyOptions, 'where' | 'skip' | 'take' | 'withDeleted'>;

export interface Found {
  readonly entities: ObjectLiteral[];
  readonly count: number | undefined;
}

/** Clients may choose the order, and there are many. */
const MOST_ORDERS = 64;
const queries = new WeakMap<Table, Map<string, RowQuery | null>>();

/** Undefined where a condition or the order goes through a list, which `find` then filters or sorts its own way. */
export async function findRaw(
  repository: Repository<ObjectLiteral>,
  table: Table,
  { where, skip, take, withDeleted }: Query,
  terms: readonly Term[],
  counts: boolean,
): Promise<Found | undefined> {
  const source = new Source(repository, !!withDeleted);
  try {
    const builder = source.query(table.metadata, where);
    const query = rowQueryOf(table, terms, skip !== undefined || take !== undefined, source);
    if (!query || builder.expressionMap.joinAttributes.some((join) => join.isMany))
      return undefined;

    // The entity's own order holds where there is no other.
    if (terms.length === 0) builder.orderBy({ ...builder.expressionMap.allOrderBys });
    const rows = await query.addTo(builder).offset(skip).limit(take).getRawMany<Bag>();
    const owners = noOwners(query);
    const entities = rows.map((row) => query.read(row, owners, source.givenRunner));
    await loadLists(query, owners, source);

    if (!counts) return { entities, count: undefined };
    const isLastPage = rows.length < (take ?? Infinity) && (rows.length > 0 || !skip);
    const count = isLastPage
      ? (skip ?? 0) + rows.length
      : await source.query(table.metadata, where).getCount();
    return { entities, count };
  } finally {
    await source.release();
  }
}

function rowQueryOf(
  table: Table,
  terms: readonly Term[],
  isPaged: boolean,
  { driver }: Source,
): RowQuery | null {
  const { metadata } = table;
  const known = cached(queries, table, () => new Map());
  if (known.size > MOST_ORDERS) known.clear();
  const order = terms.map((it) => [
    pathOf(it.relations),
    it.column.propertyPath,
    it.direction,
    it.nulls,
  ]);
  return cached(known, JSON.stringify([isPaged, order]), () => {
    const ordering = orderingOf(terms, metadata);
    // Rows that tie would otherwise show on two pages, or on none.
    const isOwnOrder = (key: { propertyPath: string }): boolean =>
      terms.length === 0 && key.propertyPath in (metadata.orderBy ?? {});
    const keys = isPaged ? metadata.primaryColumns.filter((key) => !isOwnOrder(key)) : [];
    return ordering ? new RowQuery(table, metadata.name, ordering, keys, driver) : null;
  });
}
