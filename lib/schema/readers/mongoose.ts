import {
  type Class,
  isClass,
  isObject,
  isPlainObject,
  lineage,
  resolveThunk,
} from '../../runtime/class.js';
import { arrayOf, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType, reflectedType } from '../parse-type.js';
import { byTarget, type FieldFact, globalStorage, type Reader } from './reader.js';

interface Storage {
  readonly schemas: readonly { readonly target: unknown; readonly options?: SchemaOptions }[];
  readonly properties: readonly {
    readonly target: unknown;
    readonly propertyKey: string;
    readonly options: unknown;
  }[];
}

interface SchemaOptions {
  readonly _id?: boolean;
  readonly timestamps?: boolean | Readonly<Record<string, unknown>>;
}

const storage = (): Storage | undefined =>
  globalStorage('MongoTypeMetadataStorage') as Storage | undefined;

/** `@Schema` and `@Prop` of @nestjs/mongoose. */
export function mongooseReader(): Reader {
  const schemas = byTarget(() => storage()?.schemas);
  const properties = byTarget(() => storage()?.properties);

  /** A Schema keeps no link to the class that it was made for, so its paths have to tell. */
  const classOfSchema = (definition: object): FieldType => {
    const paths = Object.keys(definition).sort().join();
    const pathsOf = (type: Class): string =>
      [
        ...new Set(
          lineage(type)
            .flatMap(properties)
            .map((it) => it.propertyKey),
        ),
      ]
        .sort()
        .join();
    const matches = (storage()?.schemas ?? [])
      .map(({ target }) => target)
      .filter(isClass)
      .filter((type) => pathsOf(type) === paths);
    return matches.length === 1 ? parseReflectedType(matches[0]) : UNKNOWN;
  };

  const typeOf = (definition: unknown, reflected: FieldType): FieldType => {
    if (Array.isArray(definition)) return arrayOf(typeOf(definition[0], UNKNOWN));
    if (isObject(definition) && definition.instanceOfSchema)
      return classOfSchema(definition.obj ?? {});
    if (!isPlainObject(definition)) return typeOfPath(definition);
    if (definition.type === undefined) return JSON_TYPE;
    const item =
      definition.ref === undefined
        ? parseEnum(definition.enum)
        : referenceTo(definition.ref, reflected);
    if (item) return Array.isArray(definition.type) ? arrayOf(item) : item;
    return definition.type === Map
      ? { kind: 'map', key: scalar('string'), item: typeOf(definition.of, UNKNOWN) }
      : typeOf(definition.type, reflected);
  };

  return {
    fields: (owner) => [
      ...schemas(owner).flatMap(({ options }) => implicitFields(options ?? {})),
      ...properties(owner)
        .toReversed()
        .map(({ propertyKey: name, options }) => {
          const reflected = reflectedType(owner, name);
          return {
            name,
            type: typeOf(options, reflected),
            isImplicit: false,
            needsMarking: true,
            isHidden: isObject(options) && options.select === false,
          };
        }),
    ],
    isEntity: (owner) => schemas(owner).some(({ options }) => options?._id !== false),
  };
}

/** A reference holds an id or a document, as the query has it. */
function referenceTo(ref: unknown, reflected: FieldType): FieldType {
  const target = reflected.kind === 'class' ? reflected : parseReflectedType(resolveThunk(ref));
  return target.kind === 'class' ? { ...target, byKey: true } : UNKNOWN;
}

function typeOfPath(type: unknown): FieldType {
  const schemaName = isClass(type) ? (Reflect.get(type, 'schemaName') as unknown) : undefined;
  if (type === Object || schemaName === 'Mixed') return JSON_TYPE;
  // Mongoose's own SchemaType classes describe a path; they are not the class of its value.
  return schemaName === undefined ? parseReflectedType(type) : UNKNOWN;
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
        { name: '_id', type: UNKNOWN },
        { name: 'id', type: UNKNOWN, textOf: '_id' },
      ]
    : [];
  return [...ids, ...stamps].map((fact) => ({ ...fact, isImplicit: true }));
}
