// The `order` of a find, as a list of terms.
import type { EntityMetadata } from 'typeorm';
import { badArgument } from '../mapper/call-arguments.js';
import { cached } from '../runtime/cached.js';
import { type Bag, isObject } from '../runtime/class.js';
import { type ColumnMetadata, isToMany, type RelationMetadata } from './tables.js';

export interface Term {
  /** The way from the entity to the column. */
  readonly relations: readonly RelationMetadata[];
  readonly column: ColumnMetadata;
  readonly direction: 'ASC' | 'DESC';
  readonly nulls?: 'NULLS FIRST' | 'NULLS LAST';
}

/** The terms of a query's own rows, and by their paths those of its lists. */
export interface Ordering {
  readonly terms: readonly Term[];
  readonly lists: ReadonlyMap<string, Ordering>;
}

export const UNORDERED: Ordering = { terms: [], lists: new Map() };

export function termsOf(order: object, entity: EntityMetadata, embedded = ''): Term[] {
  return Object.entries(order as Bag).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const path = embedded + name;
    const column = entity.findColumnWithPropertyPathStrict(path);
    if (column) return { relations: [], column, ...directionOf(value, path) };
    const relation = entity.findRelationWithPropertyPath(path);
    if (!relation && !entity.findEmbeddedWithPropertyPath(path))
      throw badArgument(`order names '${path}', which ${entity.name} does not store`);
    if (!isObject(value))
      throw badArgument(`order needs a column of '${path}', as in { id: 'ASC' }`);
    if (!relation) return termsOf(value, entity, `${path}.`);
    return termsOf(value, relation.inverseEntityMetadata).map((term) => ({
      ...term,
      relations: [relation, ...term.relations],
    }));
  });
}

/** TypeORM takes any other word for ascending. */
function directionOf(value: unknown, path: string): Pick<Term, 'direction' | 'nulls'> {
  const { direction = 'ASC', nulls } = isObject(value)
    ? value
    : { direction: value, nulls: undefined };
  const isDescending = ['DESC', 'desc', -1].includes(direction as string);
  if (!isDescending && !['ASC', 'asc', 1].includes(direction as string))
    throw badArgument(`the order of '${path}' must be 'ASC' or 'DESC'`);
  const place = typeof nulls === 'string' ? nulls.toUpperCase() : nulls;
  if (place !== undefined && place !== 'FIRST' && place !== 'LAST')
    throw badArgument(`nulls in the order of '${path}' must be 'FIRST' or 'LAST'`);
  return { direction: isDescending ? 'DESC' : 'ASC', nulls: place && `NULLS ${place}` };
}

/** Undefined where a list's items decide the order of their owners, since the owners' key does not come first. */
export function orderingOf(all: readonly Term[], entity: EntityMetadata): Ordering | undefined {
  const terms: Term[] = [];
  const inLists = new Map<string, { items: EntityMetadata; terms: Term[] }>();
  const isOrderedBy = (key: ColumnMetadata): boolean =>
    terms.some(({ relations, column }) => relations.length === 0 && column === key);
  for (const term of all) {
    const length = term.relations.findIndex(isToMany) + 1;
    const list = term.relations[length - 1];
    if (!list) {
      terms.push(term);
      continue;
    }
    if (!entity.primaryColumns.every(isOrderedBy)) return undefined;
    const path = pathOf(term.relations.slice(0, length));
    const inList = cached(inLists, path, () => ({ items: list.inverseEntityMetadata, terms: [] }));
    inList.terms.push({ ...term, relations: term.relations.slice(length) });
  }
  const lists = new Map<string, Ordering>();
  for (const [path, inList] of inLists) {
    const ordering = orderingOf(inList.terms, inList.items);
    if (!ordering) return undefined;
    lists.set(path, ordering);
  }
  return { terms, lists };
}

export function pathOf(relations: readonly RelationMetadata[]): string {
  return relations.map((it) => it.propertyPath).join('.');
}
