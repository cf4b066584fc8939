// Loads each to-many relation by a query of its own, so that no owner's columns are repeated for its items.
import type { ObjectLiteral } from 'typeorm';
import { cached } from '../runtime/cached.js';
import type { Bag } from '../runtime/class.js';
import { type PendingList, RowQuery, type Source } from './row-query.js';

const ITEM = 'jm_item';
/** Below the limits of SQLite, Oracle and SQL Server on parameters, lists and the depth of a condition. */
const MOST_PARAMETERS = 900;

/** One after another, since a transaction has one connection. */
export async function loadLists(lists: readonly PendingList[], source: Source): Promise<void> {
  for (const list of lists) if (list.waiting.length > 0) await loadList(list, source);
}

async function loadList(list: PendingList, source: Source): Promise<void> {
  const { relation, owner, items, ordering, foreignKey, waiting } = list;
  const builder = source.query((foreignKey ? items : owner).metadata);
  const query = new RowQuery(builder, foreignKey ? builder.alias : ITEM, ordering, source);
  // TypeORM writes the join, whatever its columns are named, and through a junction table too.
  if (!foreignKey) builder.innerJoin(`${builder.alias}.${relation.propertyPath}`, ITEM);
  const keyColumns = foreignKey ?? owner.metadata.primaryColumns;
  const keyNames = keyColumns.map((it) => query.select(builder.alias, it));
  const read = query.read(items);
  query.order(items.metadata.primaryColumns);

  const rowsByOwner = new Map<string, Bag[]>();
  const byIdentity = new Map(waiting.map(({ key }) => [identityOf(key), key]));
  // A column that is referred to and is no primary key may be null.
  const keys = [...byIdentity.values()].filter((key) => !key.includes(null));
  const paths = keyColumns.map((it) => `${builder.alias}.${it.propertyPath}`);
  for (const [condition, parameters] of conditionsFor(keys, paths, source)) {
    for (const row of await builder.where(condition, parameters).getRawMany<Bag>()) {
      const identity = identityOf(keyNames.map((name) => row[name]));
      cached(rowsByOwner, identity, () => []).push(row);
    }
  }
  for (const { key, entity } of waiting)
    relation.setEntityValue(entity, (rowsByOwner.get(identityOf(key)) ?? []).map(read));
  await loadLists(query.lists, source);
}

/** Conditions that together match these keys, each with its parameters. */
function* conditionsFor(
  keys: readonly (readonly unknown[])[],
  paths: readonly string[],
  { driver }: Source,
): Generator<[string, ObjectLiteral]> {
  const [only] = paths.length === 1 ? paths : [];
  if (only && driver.options.type === 'postgres') {
    yield [`${only} = ANY(:keys)`, { keys: keys.map(([value]) => value) }];
    return;
  }
  const size = Math.floor(MOST_PARAMETERS / paths.length);
  for (let start = 0; start < keys.length; start += size) {
    const part = keys.slice(start, start + size);
    if (only) {
      yield [`${only} IN (:...keys)`, { keys: part.map(([value]) => value) }];
      continue;
    }
    const parameters: ObjectLiteral = {};
    const equals = (key: readonly unknown[], row: number): string[] =>
      paths.map((path, column) => {
        parameters[`key${row}_${column}`] = key[column];
        return `${path} = :key${row}_${column}`;
      });
    yield [part.map((key, row) => `(${equals(key, row).join(' AND ')})`).join(' OR '), parameters];
  }
}

/** Equal for equal keys, though a driver gives an int as a number and a bigint as text. */
function identityOf(key: readonly unknown[]): string {
  const textOf = (it: unknown): string =>
    it === null
      ? ''
      : `=${it instanceof Uint8Array ? Buffer.from(it).toString('hex') : String(it as string)}`;
  return key.length === 1 ? textOf(key[0]) : JSON.stringify(key.map(textOf));
}
