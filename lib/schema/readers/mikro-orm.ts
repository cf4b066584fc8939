import { type Bag, type Class, isClass, isObject, resolveThunk } from '../../runtime/class.js';
import { construct } from '../../runtime/objects.js';
import { arrayOf, type ClassType, type FieldType, JSON_TYPE, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType } from '../parse-type.js';
import { typeOfColumn } from './column-types.js';
import { globalStorage, type Reader } from './reader.js';

interface Property {
  readonly name: string;
  readonly kind?: string;
  readonly type?: unknown;
  readonly entity?: unknown;
  readonly items?: unknown;
  readonly array?: boolean;
  readonly primary?: boolean;
  readonly hidden?: boolean;
  readonly ref?: boolean;
  readonly columnType?: string;
  /** Set by discovery. */
  readonly columnTypes?: readonly string[];
  readonly targetMeta?: { readonly class?: unknown };
  readonly mapToPk?: boolean;
  /** Set on the copies that discovery makes of an embeddable's properties. */
  readonly embedded?: unknown;
}

interface EntityMetadata {
  readonly className?: string;
  readonly path?: string;
  readonly class?: unknown;
  readonly embeddable?: boolean;
  readonly properties: Readonly<Record<string, Property>>;
}

interface Factory {
  createReference(
    type: Class,
    key: unknown,
    options: object,
  ): {
    __helper: {
      __loadedProperties: Set<string>;
      __originalEntityData: unknown;
      toReference(): unknown;
    };
  };
  getComparator(): { prepareEntity(entity: object): unknown };
}

const all = (): EntityMetadata[] =>
  Object.values((globalStorage('mikro-orm-metadata') ?? {}) as Record<string, EntityMetadata>);

/** MikroORM's decorators. */
export function mikroOrmReader(): Reader {
  return {
    fields: (owner) =>
      !isMarked(owner)
        ? []
        : Object.values(metadataOf(owner)?.properties ?? {})
            .filter((property) => property.type !== 'method' && !property.embedded)
            .map((property) => ({
              name: property.name,
              type: typeOf(property, owner),
              isKey: property.primary,
              isHidden: property.hidden,
              format: isDay(property) ? ('stored day' as const) : undefined,
            })),
    isEntity: (owner) =>
      isMarked(owner) &&
      metadataOf(owner)?.embeddable !== true &&
      metadataOf(owner)?.class === owner,
    unread: (type) => isMarked(type) && 'MikroORM',
  };
}

/** The decorators file a class under its name and a path, which they leave on it. With an `EntitySchema`, discovery leaves the metadata itself. */
function metadataOf(owner: Class): EntityMetadata | undefined {
  const own = symbolOf(owner, 'META');
  const path = symbolOf(owner, 'PATH');
  const filed = own
    ? (Reflect.get(owner, own) as EntityMetadata)
    : path &&
      all().find((it) => it.className === owner.name && it.path === Reflect.get(owner, path));
  return (
    filed ??
    (Object.getOwnPropertyDescriptor(owner.prototype, '__meta')?.value as
      EntityMetadata | undefined)
  );
}

const SYMBOLS = {
  META: /MetadataStorage\.META_SYMBOL$/,
  PATH: /MetadataStorage\.PATH_SYMBOL$/,
  any: /MetadataStorage|mikro-orm/,
};

function isMarked(owner: Class): boolean {
  return (
    symbolOf(owner, 'any') !== undefined ||
    Object.hasOwn(owner.prototype as object, '__factory') ||
    Object.hasOwn(owner.prototype as object, '__meta')
  );
}

function symbolOf(owner: Class, kind: keyof typeof SYMBOLS): symbol | undefined {
  return Object.getOwnPropertySymbols(owner).find((it) => SYMBOLS[kind].test(it.description ?? ''));
}

function isDay({ type, columnType, columnTypes }: Property): boolean {
  const name = typeNameOf(type);
  // A custom type says nothing of what the property holds.
  const isBuiltIn = name === undefined || /^(?:date|string)$/i.test(name);
  return (
    name === 'date' ||
    name === 'DateType' ||
    (isBuiltIn && (columnType ?? columnTypes?.[0]) === 'date')
  );
}

function typeNameOf(type: unknown): string | undefined {
  return isClass(type)
    ? type.name
    : isObject(type)
      ? type.constructor.name
      : (type as string | undefined);
}

/** What MikroORM's own `rel()` and `ref()` make, without importing it. */
function referrer({ ref }: Property): ClassType['refer'] {
  return (type, keyName, key) => {
    const factory = (type.prototype as { __factory?: Factory }).__factory;
    // Before discovery there is nothing to save it with.
    if (!factory) return Object.assign(construct(type) as Bag, { [keyName]: key });
    const entity = factory.createReference(type, key, { merge: false, convertCustomTypes: false });
    entity.__helper.__loadedProperties.add(keyName);
    entity.__helper.__originalEntityData = factory.getComparator().prepareEntity(entity);
    return ref ? entity.__helper.toReference() : entity;
  };
}

function typeOf(property: Property, owner: Class): FieldType {
  const { kind = 'scalar', array } = property;
  if (kind === 'scalar' || kind === 'embedded') {
    const item = kind === 'scalar' ? scalarTypeOf(property) : targetOf(property, owner);
    return array && item.kind !== 'list' ? arrayOf(item) : item;
  }
  const target = property.mapToPk ? UNKNOWN : targetOf(property, owner);
  const item =
    target.kind === 'class'
      ? { ...target, byKey: true, refer: kind === '1:m' ? undefined : referrer(property) }
      : target;
  return kind === '1:m' || kind === 'm:n' ? { kind: 'list', container: 'managed', item } : item;
}

function targetOf({ entity, name, targetMeta }: Property, owner: Class): FieldType {
  const target: unknown =
    targetMeta?.class ??
    resolveThunk(entity) ??
    Reflect.getMetadata('design:type', owner.prototype as object, name);
  return parseReflectedType(
    typeof target === 'string' ? all().find((it) => it.className === target)?.class : target,
  );
}

function scalarTypeOf({ type, items }: Property): FieldType {
  const name = typeNameOf(type);
  return (
    parseEnum(resolveThunk(items)) ??
    (name === 'JsonType' ? JSON_TYPE : typeof type === 'string' ? typeOfColumn(type) : UNKNOWN)
  );
}
