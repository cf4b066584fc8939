// One query for raw rows, with its to-one relations joined, and the entities that it fills from them.
import type {
  Driver,
  EntityMetadata,
  FindManyOptions,
  ObjectLiteral,
  QueryRunner,
  SelectQueryBuilder,
} from 'typeorm';
import { cached } from '../runtime/cached.js';
import type { Bag } from '../runtime/class.js';
import { type Ordering, pathOf, type Term, UNORDERED } from './ordering.js';
import {
  type ColumnMetadata,
  foreignKeyOf,
  isToMany,
  type RelationMetadata,
  type Table,
} from './tables.js';

export type Builder = SelectQueryBuilder<ObjectLiteral>;

/** A to-many relation, with the entities that wait for its items. */
export interface PendingList {
  readonly relation: RelationMetadata;
  readonly owner: Table;
  readonly items: Table;
  readonly ordering: Ordering;
  /** If set, a waiting entity's key is what these columns refer to, and else its primary key. */
  readonly foreignKey: readonly ColumnMetadata[] | undefined;
  readonly waiting: { readonly key: readonly unknown[]; readonly entity: ObjectLiteral }[];
}

export class RowQuery {
  readonly lists: PendingList[] = [];
  readonly #aliases = new Map<string, string>();
  readonly #joins = new Map<string, string>();

  /** `alias` is that of the rows' own table. */
  constructor(
    private readonly builder: Builder,
    private readonly alias: string,
    private readonly ordering: Ordering,
    private readonly source: Source,
  ) {
    builder.select([]);
  }

  /** Selects a column, and returns its name in the rows. TypeORM adds what a spatial or a virtual one needs. */
  select(alias: string, column: ColumnMetadata): string {
    const path = `${alias}.${column.propertyPath}`;
    return cached(this.#aliases, path, () => {
      const name = `jm_${this.#aliases.size}`;
      this.builder.addSelect(path, name);
      return name;
    });
  }

  /** Selects a table, and returns what makes its entity of a row, or null if the join found none. */
  read(table: Table, way: readonly RelationMetadata[] = []): (row: Bag) => ObjectLiteral | null {
    const alias = this.#join(way);
    const { metadata } = table;
    const { driver, runner } = this.source;
    const keys = metadata.primaryColumns.map((column) => this.select(alias, column));
    const columns = table.columns.map((column) => ({ column, name: this.select(alias, column) }));
    const relations = [...table.related].map(([relation, inner]) => {
      if (isToMany(relation)) {
        const ordering = this.ordering.lists.get(pathOf([...way, relation])) ?? UNORDERED;
        const foreignKey = foreignKeyOf(relation, driver.options.type === 'postgres');
        const names =
          foreignKey?.map((it) => this.select(alias, it.referencedColumn as ColumnMetadata)) ??
          keys;
        const list: PendingList = {
          relation,
          owner: table,
          items: inner,
          ordering,
          foreignKey,
          waiting: [],
        };
        this.lists.push(list);
        return (entity: ObjectLiteral, row: Bag) =>
          void list.waiting.push({ key: names.map((name) => row[name]), entity });
      }
      const read = this.read(inner, [...way, relation]);
      return (entity: ObjectLiteral, row: Bag) => relation.setEntityValue(entity, read(row));
    });
    return (row) => {
      if (keys.every((name) => row[name] === null)) return null;
      const entity = metadata.create(runner, { fromDeserializer: true }) as ObjectLiteral;
      for (const { column, name } of columns)
        column.setEntityValue(entity, driver.prepareHydratedValue(row[name], column));
      for (const fill of relations) fill(entity, row);
      return entity;
    };
  }

  /** Orders by the terms, and then by these columns. */
  order(last: readonly ColumnMetadata[]): void {
    const tail = last.map((column): Term => ({ relations: [], column, direction: 'ASC' }));
    const done = new Set<string>();
    for (const { relations, column, direction, nulls } of [...this.ordering.terms, ...tail]) {
      const name = this.select(this.#join(relations), column);
      if (!done.has(name)) this.builder.addOrderBy(name, direction, nulls);
      done.add(name);
    }
  }

  /** The alias of the table at the end of these to-one relations. */
  #join(way: readonly RelationMetadata[]): string {
    const relation = way.at(-1);
    if (!relation) return this.alias;
    const parent = this.#join(way.slice(0, -1));
    return cached(this.#joins, pathOf(way), () => {
      const alias = `jm_join${this.#joins.size}`;
      this.builder.leftJoin(`${parent}.${relation.propertyPath}`, alias);
      return alias;
    });
  }
}

/** Where the rows come from. */
export interface Source {
  readonly driver: Driver;
  /** That of a transaction. */
  readonly runner: QueryRunner | undefined;
  /** A query of an entity's table, which leaves out soft-deleted rows unless the caller wants them. */
  query(metadata: EntityMetadata, where?: FindManyOptions['where']): Builder;
}
