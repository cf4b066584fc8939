import { type Class, isClass, isObject, resolveThunk } from '../../runtime/class.js';
import { arrayOf, type FieldType, JSON_TYPE, UNKNOWN } from '../field-type.js';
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

const all = (): EntityMetadata[] =>
  Object.values((globalStorage('mikro-orm-metadata') ?? {}) as Record<string, EntityMetadata>);

/** MikroORM's decorators. */
export function mikroOrmReader(): Reader {
  return {
    fields: (owner) =>
      Object.values(metadataOf(owner)?.properties ?? {})
        .filter((property) => property.type !== 'method' && !property.embedded)
        .map((property) => ({
          name: property.name,
          type: typeOf(property, owner),
          isKey: property.primary,
          isHidden: property.hidden,
        })),
    isEntity: (owner) =>
      metadataOf(owner)?.embeddable !== true && metadataOf(owner)?.class === owner,
  };
}

/** The decorators file a class under its name and a path, which they leave on the class. */
function metadataOf(owner: Class): EntityMetadata | undefined {
  const symbol = Object.getOwnPropertySymbols(owner).find(
    (it) => it.description === 'MetadataStorage.PATH_SYMBOL',
  );
  return (
    symbol &&
    all().find((it) => it.className === owner.name && it.path === Reflect.get(owner, symbol))
  );
}

function typeOf(property: Property, owner: Class): FieldType {
  const { kind = 'scalar', array } = property;
  if (kind === 'scalar' || kind === 'embedded') {
    const item = kind === 'scalar' ? scalarTypeOf(property) : targetOf(property, owner);
    return array && item.kind !== 'list' ? arrayOf(item) : item;
  }
  const target = property.mapToPk ? UNKNOWN : targetOf(property, owner);
  const item = target.kind === 'class' ? { ...target, byKey: true } : target;
  return kind === '1:m' || kind === 'm:n' ? { kind: 'list', container: 'managed', item } : item;
}

function targetOf({ entity, name }: Property, owner: Class): FieldType {
  const target: unknown =
    resolveThunk(entity) ?? Reflect.getMetadata('design:type', owner.prototype as object, name);
  return parseReflectedType(
    typeof target === 'string' ? all().find((it) => it.className === target)?.class : target,
  );
}

function scalarTypeOf({ type, items }: Property): FieldType {
  const name = isClass(type) ? type.name : isObject(type) ? type.constructor.name : type;
  return (
    parseEnum(resolveThunk(items)) ??
    (name === 'JsonType' ? JSON_TYPE : typeof type === 'string' ? typeOfColumn(type) : UNKNOWN)
  );
}
