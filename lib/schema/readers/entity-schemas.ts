// An `EntitySchema` leaves no trace on its class, so it is known only once the mapper is shown it.
import { type Class, isClass, isObject } from '../../runtime/class.js';
import { classOfShape } from '../shapes.js';
import { type Column, schemaStorage } from './typeorm-metadata.js';

/** TypeORM's `EntitySchema`. */
export interface EntitySchemaLike {
  readonly '@instanceof': symbol;
  readonly options: object;
}

interface Options {
  readonly name: string;
  readonly target?: unknown;
  readonly type?: string;
  readonly columns?: Readonly<
    Record<
      string,
      Column['options'] & {
        readonly createDate?: boolean;
        readonly updateDate?: boolean;
        readonly deleteDate?: boolean;
      }
    >
  >;
  readonly relations?: Readonly<
    Record<
      string,
      {
        readonly type: string;
        readonly target: unknown;
        readonly lazy?: boolean;
        readonly joinColumn?: unknown;
      }
    >
  >;
  readonly embeddeds?: Readonly<
    Record<string, { readonly schema: EntitySchemaLike; readonly array?: boolean }>
  >;
  readonly relationIds?: object;
  readonly inheritance?: { readonly column?: string | { readonly name?: string } };
}

const classes = new WeakMap<object, Class>();

export function isEntitySchema(value: unknown): value is EntitySchemaLike {
  return isObject(value) && value['@instanceof'] === Symbol.for('EntitySchema');
}

/** Makes a schema's columns and relations known, and returns its class. With none, its rows are plain objects. */
export function addEntitySchema(schema: EntitySchemaLike, isEmbedded = false): Class {
  const known = classes.get(schema);
  if (known) return known;
  const {
    name,
    target: given,
    type = 'regular',
    columns = {},
    relations = {},
    embeddeds = {},
    relationIds = {},
    inheritance,
  } = schema.options as Options;
  const target = isClass(given) ? given : classOfShape(schema, () => ({}), name);
  classes.set(schema, target);
  const { tables, inheritances, joinColumns } = schemaStorage;
  if (!isEmbedded) tables.push({ target, name, type });
  if (inheritance)
    inheritances.push({
      target,
      column:
        typeof inheritance.column === 'string' ? { name: inheritance.column } : inheritance.column,
    });
  for (const [propertyName, options] of Object.entries(columns)) {
    const isStamp = options.createDate ?? options.updateDate ?? options.deleteDate;
    schemaStorage.columns.push({
      target,
      propertyName,
      options,
      mode: isStamp ? 'createDate' : 'regular',
    });
  }
  for (const [propertyName, relation] of Object.entries(relations)) {
    const held = isEntitySchema(relation.target)
      ? addEntitySchema(relation.target)
      : relation.target;
    schemaStorage.relations.push({
      target,
      propertyName,
      type: held,
      relationType: relation.type,
      isLazy: relation.lazy === true,
    });
    joinColumns.push(
      ...[relation.joinColumn]
        .flat()
        .filter(isObject)
        .map((it) => ({ ...it, target, propertyName })),
    );
  }
  for (const [propertyName, it] of Object.entries(embeddeds))
    schemaStorage.embeddeds.push({
      target,
      propertyName,
      type: addEntitySchema(it.schema, true),
      isArray: it.array === true,
    });
  for (const propertyName of Object.keys(relationIds))
    schemaStorage.relationIds.push({ target, propertyName });
  return target;
}

/** Adds the schemas of a TypeORM `DataSource`. Anything else is passed over. */
export function addSchemasOf(dataSource: unknown): void {
  const isDataSource =
    isObject(dataSource) &&
    Object.getOwnPropertyDescriptor(dataSource, '@instanceof')?.value === Symbol.for('DataSource');
  const { entities = [] } = isDataSource ? (dataSource.options as { entities?: object }) : {};
  for (const schema of Object.values(entities).filter(isEntitySchema)) addEntitySchema(schema);
}
