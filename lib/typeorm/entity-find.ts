// TypeORM's own `find`, with a projection.
import type { EntityMetadata, FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import { type Bag, isObject } from '../runtime/class.js';
import { pathOf, type Term } from './ordering.js';
import type { Found, Query } from './raw-find.js';
import { copyOfWhere } from './where.js';

export async function findEntities(
  repository: Repository<ObjectLiteral>,
  { select, relations }: { readonly select: Bag; readonly relations: Bag },
  query: Query & Pick<FindManyOptions, 'order'>,
  terms: readonly Term[],
  counts: boolean,
): Promise<Found> {
  for (const term of terms) addTerm(term, select, relations);
  const isAll = Object.keys(select).length === 0;
  // With a join, TypeORM takes 0 for no limit.
  const take = query.take === 0 ? 1 : query.take;
  const order =
    take === undefined && query.skip === undefined
      ? query.order
      : withKeyLast(query.order, terms, repository.metadata);
  const options = {
    ...query,
    where: copyOfWhere(query.where),
    order,
    take,
    relations,
    ...(!isAll && { select }),
  } as FindManyOptions;
  const { where, withDeleted } = query;
  // With a `select`, TypeORM 1 counts its distinct values, and not the rows.
  const [entities, count] =
    counts && isAll
      ? await repository.findAndCount(options)
      : [
          await repository.find(options),
          counts ? await repository.count({ where: copyOfWhere(where), withDeleted }) : undefined,
        ];
  return { entities: query.take === 0 ? [] : entities, count };
}

/** Rows that tie would otherwise show on two pages, or on none. */
function withKeyLast(
  order: object | undefined,
  terms: readonly Term[],
  { primaryColumns, orderBy = {} }: EntityMetadata,
): object | undefined {
  // With no order given, the entity's own holds.
  if (terms.length === 0 && Object.keys(orderBy).length > 0) return order;
  const whole: Bag = { ...order };
  for (const { propertyPath } of primaryColumns)
    if (!propertyPath.includes('.')) whole[propertyPath] ??= 'ASC';
  return whole;
}

/** To page a query that has joins, TypeORM needs the columns of its order among those that it loads. */
function addTerm({ relations: way, column }: Term, select: Bag, relations: Bag): void {
  const steps = (path: string): string[] => (path === '' ? [] : path.split('.'));
  open(relations, steps(pathOf(way)));
  // Where no column is named, all are loaded.
  const named = steps(pathOf(way)).reduce<unknown>((it, name) => isObject(it) && it[name], select);
  if (!isObject(named) || Object.keys(named).length === 0 || !column.isSelect) return;
  open(named, steps(column.propertyPath));
}

/** Sets a path to true, unless it is there. */
function open(options: Bag, [name, ...rest]: readonly string[]): void {
  if (name === undefined) return;
  if (rest.length === 0) options[name] ??= true;
  else open(isObject(options[name]) ? options[name] : (options[name] = {}), rest);
}
