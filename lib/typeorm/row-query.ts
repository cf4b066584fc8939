// The columns, joins and order of one query for raw rows, and the compiled function that makes entities of them.
import type { Driver, ObjectLiteral, QueryRunner } from 'typeorm';
import { type Code, joined, js, Names, property } from '../emit/code.js';
import { evaluate } from '../emit/evaluate.js';
import { cached } from '../runtime/cached.js';
import type { Bag } from '../runtime/class.js';
import { type Ordering, pathOf, type Term, UNORDERED } from './ordering.js';
import type { Builder } from './source.js';
import {
  type ColumnMetadata,
  foreignKeyOf,
  isToMany,
  type RelationMetadata,
  type Table,
} from './tables.js';

/** A to-many relation, which takes a query of its own. */
export interface List {
  readonly relation: RelationMetadata;
  readonly owner: Table;
  readonly items: Table;
  readonly ordering: Ordering;
  /** If set, an owner's key is what these columns refer to, and else its primary key. */
  readonly foreignKey: readonly ColumnMetadata[] | undefined;
}

/** For each list, the entities that wait for their items. */
export type Owners = { readonly key: readonly unknown[]; readonly entity: ObjectLiteral }[][];

export class RowQuery {
  readonly lists: List[] = [];
  readonly read: (row: Bag, owners: Owners, runner: QueryRunner | undefined) => ObjectLiteral;
  /** Each by its path. */
  readonly #selected = new Map<string, string>();
  readonly #joins = new Map<string, string>();
  readonly #order = new Map<string, Term>();
  readonly #names = new Names();
  readonly #references = new Map<unknown, Code>();

  /** `alias` is that of the table. Its rows are ordered by the terms, and then by `lastColumns`. */
  constructor(
    table: Table,
    private readonly alias: string,
    private readonly ordering: Ordering,
    lastColumns: readonly ColumnMetadata[],
    private readonly driver: Driver,
  ) {
    const entity = js`entity`;
    const body = this.#emitEntity(table, [], entity);
    const code = js`const [${joined([...this.#references.values()])}] = references;
      return function readRow(row, owners, runner) {
        ${body}
        return ${entity};
      };`;
    this.read = evaluate(
      ['references'],
      String(code),
    )([...this.#references.keys()]) as RowQuery['read'];

    const last = lastColumns.map((column): Term => ({ relations: [], column, direction: 'ASC' }));
    for (const term of [...ordering.terms, ...last]) {
      const owner = this.#join(term.relations);
      // A virtual column is known only by its name among the selected ones.
      const { column } = term;
      cached(
        this.#order,
        column.isVirtualProperty ? this.select(owner, column) : `${owner}.${column.propertyPath}`,
        () => term,
      );
    }
  }

  /** Selects a column, and returns its name in the rows. TypeORM adds what a spatial or a virtual one needs. */
  select(alias: string, column: ColumnMetadata): string {
    return cached(
      this.#selected,
      `${alias}.${column.propertyPath}`,
      () => `jm_${this.#selected.size}`,
    );
  }

  addTo(builder: Builder): Builder {
    builder.select([]);
    for (const [path, alias] of this.#joins) builder.leftJoin(path, alias);
    for (const [path, name] of this.#selected) builder.addSelect(path, name);
    for (const [path, { direction, nulls }] of this.#order)
      builder.addOrderBy(path, direction, nulls);
    return builder;
  }

  /** Statements that declare `entity`, and fill it as TypeORM would. */
  #emitEntity(table: Table, way: readonly RelationMetadata[], entity: Code): Code {
    const { metadata, columns, related } = table;
    const alias = this.#join(way);
    const valueOf = (column: ColumnMetadata): Code => property(js`row`, this.select(alias, column));
    const fillColumn = (column: ColumnMetadata): Code => {
      const value = js`${this.#reference(this.driver)}.prepareHydratedValue(${valueOf(column)}, ${this.#reference(column)})`;
      return column.embeddedMetadata || column.propertyName === '__proto__'
        ? js`${this.#reference(column)}.setEntityValue(${entity}, ${value});`
        : js`${property(entity, column.propertyName)} = ${value};`;
    };
    const fillRelation = ([relation, inner]: [RelationMetadata, Table]): Code => {
      const onward = [...way, relation];
      if (isToMany(relation)) {
        const foreignKey = foreignKeyOf(relation, this.driver.options.type === 'postgres');
        const key =
          foreignKey?.map((it) => it.referencedColumn as ColumnMetadata) ?? metadata.primaryColumns;
        const ordering = this.ordering.lists.get(pathOf(onward)) ?? UNORDERED;
        const index =
          this.lists.push({ relation, owner: table, items: inner, ordering, foreignKey }) - 1;
        return js`owners[${index}].push({ key: [${joined(key.map(valueOf))}], entity: ${entity} });`;
      }
      const held = this.#names.next('held');
      const key = this.select(
        this.#join(onward),
        inner.metadata.primaryColumns[0] as ColumnMetadata,
      );
      return js`if (${property(js`row`, key)} === null) {
        ${this.#reference(relation)}.setEntityValue(${entity}, null);
      } else {
        ${this.#emitEntity(inner, onward, held)}
        ${this.#reference(relation)}.setEntityValue(${entity}, ${held});
      }`;
    };
    // A query needs some column, also where the DTO reads none.
    if (columns.length + related.size === 0) metadata.primaryColumns.forEach(valueOf);
    return js`const ${entity} = ${this.#reference(metadata)}.create(runner, { fromDeserializer: true });
      ${columns.map(fillColumn)}
      ${[...related].map(fillRelation)}`;
  }

  #reference(value: unknown): Code {
    return cached(this.#references, value, () => this.#names.next('given'));
  }

  /** The alias of the table at the end of these to-one relations. */
  #join(way: readonly RelationMetadata[]): string {
    return way.reduce(
      (parent, { propertyPath }) =>
        cached(this.#joins, `${parent}.${propertyPath}`, () => `jm_join${this.#joins.size}`),
      this.alias,
    );
  }
}
