// Loads each to-many relation by a query of its own, so that no owner's columns are repeated for its items.
import type { Driver, ObjectLiteral } from 'typeorm';
import { cached } from '../runtime/cached.js';
import type { Bag } from '../runtime/class.js';
import { type List, type Owners, RowQuery } from './row-query.js';
import type { Builder, Source } from './source.js';

const ITEM = 'jm_item';
/** Below the limits of SQLite, Oracle and SQL Server on parameters, lists and the depth of a condition. */
const MOST_PARAMETERS = 900;

type Key = readonly unknown[];

const listQueries = new WeakMap<List, ListQuery>();

export function noOwners({ lists }: RowQuery): Owners {
  return lists.map(() => []);
}

/** One after another, since they share a connection. */
export async function loadLists(
  { lists }: RowQuery,
  owners: Owners,
  source: Source,
): Promise<void> {
  for (const [index, list] of lists.entries()) {
    const waiting = owners[index] ?? [];
    if (waiting.length > 0)
      await cached(listQueries, list, () => new ListQuery(list, source.driver)).load(
        waiting,
        source,
      );
  }
}

class ListQuery {
  readonly #query: RowQuery;
  /** The owner's key, as the query and as its rows name it. */
  readonly #paths: readonly string[];
  readonly #keyNames: readonly string[];
  /** By `withDeleted`, where one text serves for any number of keys. */
  readonly #sql = new Map<boolean, string>();

  constructor(
    private readonly list: List,
    driver: Driver,
  ) {
    const { owner, items, ordering, foreignKey } = list;
    const { name } = (foreignKey ? items : owner).metadata;
    const columns = foreignKey ?? owner.metadata.primaryColumns;
    this.#query = new RowQuery(
      items,
      foreignKey ? name : ITEM,
      ordering,
      items.metadata.primaryColumns,
      driver,
    );
    this.#paths = columns.map((it) => `${name}.${it.propertyPath}`);
    this.#keyNames = columns.map((it) => this.#query.select(name, it));
  }

  async load(waiting: Owners[number], source: Source): Promise<void> {
    const rowsByOwner = new Map<unknown, Bag[]>();
    const keys: Key[] = [];
    for (const { key } of waiting) {
      // A column that is referred to and is no primary key may be null.
      if (key.includes(null) || rowsByOwner.has(identityOf(key))) continue;
      rowsByOwner.set(identityOf(key), []);
      keys.push(key);
    }
    for (const row of await this.#rowsOf(keys, source))
      rowsByOwner.get(identityOf(this.#keyNames.map((name) => row[name])))?.push(row);

    const owners = noOwners(this.#query);
    const read = (row: Bag): ObjectLiteral => this.#query.read(row, owners, source.givenRunner);
    for (const { key, entity } of waiting) {
      const rows = key.includes(null) ? [] : rowsByOwner.get(identityOf(key));
      this.list.relation.setEntityValue(entity, rows?.map(read));
    }
    await loadLists(this.#query, owners, source);
  }

  async #rowsOf(keys: readonly Key[], source: Source): Promise<Bag[]> {
    const [path, another] = this.#paths;
    if (!another && source.driver.options.type === 'postgres') {
      const sql = cached(this.#sql, source.withDeleted, () =>
        this.#builder(source).where(`${path} = ANY($1)`).getQuery(),
      );
      return (await source.runner.query(sql, [keys.map(([value]) => value)])) as Bag[];
    }
    const size = Math.floor(MOST_PARAMETERS / this.#paths.length);
    const parts: Bag[][] = [];
    for (let start = 0; start < keys.length; start += size)
      parts.push(
        await this.#builder(source)
          .where(...conditionFor(keys.slice(start, start + size), this.#paths))
          .getRawMany(),
      );
    return parts.flat();
  }

  #builder(source: Source): Builder {
    const { relation, owner, items, foreignKey } = this.list;
    const builder = source.query((foreignKey ? items : owner).metadata);
    // TypeORM writes the join, whatever its columns are named, and through a junction table too.
    if (!foreignKey) builder.innerJoin(`${builder.alias}.${relation.propertyPath}`, ITEM);
    return this.#query.addTo(builder);
  }
}

/** A condition that matches these keys, and its parameters. */
function conditionFor(keys: readonly Key[], paths: readonly string[]): [string, ObjectLiteral] {
  if (paths.length === 1)
    return [`${paths[0]} IN (:...keys)`, { keys: keys.map(([value]) => value) }];
  const parameters: ObjectLiteral = {};
  const equals = (key: Key, row: number): string[] =>
    paths.map((path, column) => {
      parameters[`key${row}_${column}`] = key[column];
      return `${path} = :key${row}_${column}`;
    });
  return [keys.map((key, row) => `(${equals(key, row).join(' AND ')})`).join(' OR '), parameters];
}

/** Equal for equal keys, though a driver gives an int as a number and a bigint as text. */
function identityOf(key: Key): string {
  return key.length === 1 ? textOf(key[0]) : JSON.stringify(key.map(textOf));
}

function textOf(value: unknown): string {
  return value instanceof Uint8Array ? Buffer.from(value).toString('hex') : `${value as string}`;
}
