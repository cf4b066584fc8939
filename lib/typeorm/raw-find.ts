// What `find` would load, from raw rows: TypeORM spends most of its time on grouping them and building entities.
import type { DataSource, FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import type { Bag } from '../runtime/class.js';
import { loadLists } from './lists.js';
import { orderingOf, type Term } from './ordering.js';
import { RowQuery, type Source } from './row-query.js';
import type { Table } from './tables.js';
import { copyOfWhere } from './where.js';

export type Query = Pick<FindManyOptions, 'where' | 'skip' | 'take' | 'withDeleted'>;

export interface Found {
  readonly entities: ObjectLiteral[];
  readonly count: number | undefined;
}

/** Undefined where a condition or the order goes through a list, which `find` then filters or sorts its own way. */
export async function findRaw(
  repository: Repository<ObjectLiteral>,
  table: Table,
  { where, skip, take, withDeleted }: Query,
  terms: readonly Term[],
  counts: boolean,
): Promise<Found | undefined> {
  const { metadata } = table;
  const source = sourceOf(repository, withDeleted);
  const builder = source.query(metadata, where);
  const ordering = orderingOf(terms, metadata);
  if (!ordering || builder.expressionMap.joinAttributes.some((join) => join.isMany))
    return undefined;

  const query = new RowQuery(builder, builder.alias, ordering, source);
  const read = query.read(table);
  // The entity's own order holds where there is no other.
  if (terms.length === 0) builder.orderBy({ ...builder.expressionMap.allOrderBys });
  const isPaged = skip !== undefined || take !== undefined;
  // Rows that tie would otherwise show on two pages, or on none.
  query.order(isPaged ? metadata.primaryColumns : []);
  const rows = await builder.offset(skip).limit(take).getRawMany<Bag>();
  const entities = rows.flatMap((row) => read(row) ?? []);
  await loadLists(query.lists, source);

  if (!counts) return { entities, count: undefined };
  const isLastPage = rows.length < (take ?? Infinity) && (rows.length > 0 || !skip);
  const count = isLastPage
    ? (skip ?? 0) + rows.length
    : await source.query(metadata, where).getCount();
  return { entities, count };
}

export function dataSourceOf({ manager }: Repository<ObjectLiteral>): DataSource {
  // TypeORM 0.3 calls it a connection.
  const { dataSource, connection } = manager as unknown as Record<string, DataSource | undefined>;
  return (dataSource ?? connection) as DataSource;
}

function sourceOf(repository: Repository<ObjectLiteral>, withDeleted: boolean | undefined): Source {
  const { manager } = repository;
  const runner = repository.queryRunner ?? manager.queryRunner;
  return {
    driver: dataSourceOf(repository).driver,
    runner,
    query: ({ target, name }, where) =>
      manager
        .createQueryBuilder<ObjectLiteral>(target, name, runner)
        .setFindOptions({ where: copyOfWhere(where), withDeleted, loadEagerRelations: false }),
  };
}
