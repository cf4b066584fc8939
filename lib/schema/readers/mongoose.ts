import {
  type Bag,
  type Class,
  isClass,
  isObject,
  isPlainObject,
  isSubclass,
  lineage,
  resolveThunk,
} from '../../runtime/class.js';
import { arrayOf, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType, reflectedType } from '../parse-type.js';
import { probe } from '../probe.js';
import { byTarget, type FieldFact, globalStorage, type Reader } from './reader.js';

interface Prop {
  readonly target: unknown;
  readonly propertyKey: string;
  readonly options: unknown;
}

interface Virtual {
  readonly target: unknown;
  readonly name: string;
  readonly options?: {
    readonly ref?: unknown;
    readonly justOne?: boolean;
    readonly count?: boolean;
  };
  readonly getter?: () => unknown;
}

interface Storage {
  readonly schemas?: readonly { readonly target: unknown; readonly options?: SchemaOptions }[];
  readonly properties?: readonly Prop[];
  readonly virtuals?: readonly Virtual[];
}

interface SchemaOptions {
  readonly _id?: boolean;
  readonly timestamps?: boolean | Readonly<Record<string, unknown>>;
}

const PATH_TYPES: ReadonlyMap<unknown, FieldType> = new Map([
  ['String', scalar('string')],
  ['Number', scalar('number')],
  ['Boolean', scalar('boolean')],
  ['Date', scalar('Date')],
  ['BigInt', scalar('bigint')],
  ['Mixed', JSON_TYPE],
]);

const storage = (): Storage | undefined =>
  globalStorage('MongoTypeMetadataStorage') as Storage | undefined;
const schemaClasses = (): Class[] =>
  (storage()?.schemas ?? []).map(({ target }) => target).filter(isClass);

/** `@Schema`, `@Prop` and `@Virtual` of @nestjs/mongoose. */
export function mongooseReader(): Reader {
  const schemas = byTarget(() => storage()?.schemas);
  const properties = byTarget(() => storage()?.properties);
  const virtuals = byTarget(() => storage()?.virtuals);

  /** `SchemaFactory` puts a definition in the place of a class. That holds the very options of the class's props. */
  const classOfDefinition = (definition: Bag): FieldType | undefined => {
    const names = Object.keys(definition);
    const isOf = (type: Class): boolean => {
      const props = lineage(type)
        .filter((it) => schemas(it).length > 0)
        .flatMap(properties);
      const isSame = ({ propertyKey, options }: Prop): boolean =>
        definition[propertyKey] === options ||
        (Array.isArray(options) && Array.isArray(definition[propertyKey]));
      return (
        new Set(props.map((it) => it.propertyKey)).size === names.length &&
        names.every((name) => props.some((it) => it.propertyKey === name && isSame(it)))
      );
    };
    // A subclass with no props of its own has the same definition.
    const matches = names.length > 0 ? schemaClasses().filter(isOf) : [];
    const [only, another] = matches.filter(
      (type) => !matches.some((other) => other !== type && isSubclass(type, other)),
    );
    return only && (another ? UNKNOWN : parseReflectedType(only));
  };

  const typeOf = (definition: unknown, reflected: FieldType): FieldType => {
    if (Array.isArray(definition)) return arrayOf(typeOf(definition[0], UNKNOWN));
    if (isObject(definition) && definition.instanceOfSchema)
      return classOfDefinition((definition.obj ?? {}) as Bag) ?? UNKNOWN;
    if (!isPlainObject(definition)) return typeOfPath(resolveThunk(definition));
    const made = Object.values(definition).every(isObject)
      ? classOfDefinition(definition)
      : undefined;
    if (made ?? definition.type === undefined) return made ?? JSON_TYPE;
    const members =
      isPlainObject(definition.enum) && Array.isArray(definition.enum.values)
        ? definition.enum.values
        : definition.enum;
    const item =
      definition.ref === undefined ? parseEnum(members) : referenceTo(definition.ref, reflected);
    if (item) return Array.isArray(definition.type) ? arrayOf(item) : item;
    return definition.type === Map
      ? { kind: 'map', key: scalar('string'), item: typeOf(definition.of, UNKNOWN) }
      : typeOf(definition.type, reflected);
  };

  return {
    fields: (owner) =>
      !storage()
        ? []
        : [
            ...schemas(owner).flatMap(({ options }) => implicitFields(options ?? {})),
            ...(schemas(owner).length > 0 ? gettersOf(owner) : []),
            ...virtuals(owner)
              .filter(({ name }) => !name.includes('.'))
              .map((it) => factOfVirtual(it, owner)),
            ...properties(owner)
              .toReversed()
              .map(({ propertyKey: name, options }) => ({
                name,
                type: typeOf(options, reflectedType(owner, name)),
                isImplicit: false,
                needsMarking: true,
                isHidden: isObject(options) && options.select === false,
              })),
          ],
    isEntity: (owner) => schemas(owner).some(({ options }) => options?._id !== false),
    unread: () =>
      storage() !== undefined &&
      !(Array.isArray(storage()?.schemas) && Array.isArray(storage()?.properties)) &&
      '@nestjs/mongoose',
  };
}

/** A reference holds an id or a document, as the query has it. `SchemaFactory` turns a function for its class into the name. */
function referenceTo(ref: unknown, reflected: FieldType): FieldType {
  const reference = {
    byKey: true,
    holdsKey: true,
    refer: (_: Class, __: string, key: unknown) => key,
  };
  if (reflected.kind === 'class') return { ...reflected, ...reference };
  const named = resolveThunk(ref);
  const [only, another] = schemaClasses().filter((type) => type.name === named);
  const type = isClass(named) ? named : another ? undefined : only;
  return type ? { kind: 'class', class: type, ...reference, isInferred: true } : UNKNOWN;
}

function typeOfPath(type: unknown): FieldType {
  const schemaName = isClass(type) ? (Reflect.get(type, 'schemaName') as unknown) : type;
  if (type === Object) return JSON_TYPE;
  // Mongoose's own SchemaType classes describe a path; they are not the class of its value.
  return schemaName === undefined
    ? parseReflectedType(type)
    : (PATH_TYPES.get(schemaName) ?? UNKNOWN);
}

function gettersOf(owner: Class): FieldFact[] {
  const getter = { prototype: owner.prototype as object };
  return [...probe(owner).accessors].flatMap(([name, { get }]) =>
    get ? { name, type: UNKNOWN, getter } : [],
  );
}

function factOfVirtual({ name, options = {}, getter: get }: Virtual, owner: Class): FieldFact {
  const item =
    options.ref === undefined || options.count
      ? UNKNOWN
      : referenceTo(options.ref, reflectedType(owner, name));
  const type = item.kind === 'class' && !options.justOne ? arrayOf(item) : item;
  return {
    name,
    type,
    isImplicit: true,
    getter: get && { prototype: owner.prototype as object, get },
  };
}

function implicitFields({ _id = true, timestamps = false }: SchemaOptions): FieldFact[] {
  const stamps = ['createdAt', 'updatedAt'].flatMap((stamp) => {
    const option = typeof timestamps === 'object' ? (timestamps[stamp] ?? true) : timestamps;
    return option
      ? { name: typeof option === 'string' ? option : stamp, type: scalar('Date') }
      : [];
  });
  // A lean result has `_id` only, and its `id` must be the same as a document's.
  const ids = _id
    ? [
        { name: '_id', type: UNKNOWN, isKey: true },
        { name: 'id', type: UNKNOWN, textOf: '_id' },
      ]
    : [];
  return [...ids, ...stamps].map((fact) => ({ ...fact, isImplicit: true }));
}
