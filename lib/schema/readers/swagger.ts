import { optional, unknownType } from '../../config/recorded-types.js';
import { recordOf, shapeOf, type TypeSpec } from '../../config/type-spec.js';
import { type Class, isClass, isObject, resolveThunk } from '../../runtime/class.js';
import { arrayOf, type FieldType, innermost, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType, parseTypeSpec } from '../parse-type.js';
import { type FieldFact, type Format, hasMetadataOf, isMappedType, type Reader } from './reader.js';
import { zodSchemaOf } from './zod.js';

interface Property {
  readonly type?: unknown;
  readonly isArray?: boolean;
  readonly enum?: unknown;
  readonly items?: Property;
  readonly format?: string;
  readonly properties?: Readonly<Record<string, Property>>;
  readonly additionalProperties?: Property | boolean;
  readonly patternProperties?: Readonly<Record<string, Property>>;
  readonly $ref?: string;
  readonly oneOf?: readonly Property[];
  readonly anyOf?: readonly Property[];
  readonly allOf?: readonly Property[];
}

const NAMES = 'swagger/apiModelPropertiesArray';
const PROPERTY = 'swagger/apiModelProperties';
const WRITTEN_OPTIONS = 'swagger/apiModelPropertyExplicitOptions';
const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

const TYPE_NAMES: ReadonlyMap<unknown, FieldType> = new Map([
  ['string', scalar('string')],
  ['number', scalar('number')],
  ['integer', scalar('number')],
  ['boolean', scalar('boolean')],
  ['object', JSON_TYPE],
]);
/** These describe the JSON, and the field may hold a Date, a bigint or a Buffer. */
const WIRE_FORMATS = ['date', 'date-time', 'int64', 'binary', 'byte'];
const FORMATS: ReadonlyMap<unknown, Format> = new Map([
  ['date', 'day'],
  ['byte', 'base64'],
]);

/** `@ApiProperty`, and what the CLI plugin adds to a class. A `$ref` is looked for among the `known` classes. */
export function swaggerReader(known: readonly Class[]): Reader {
  const factOf = (name: string, property: Property): FieldFact => {
    const item = itemTypeOf(property, known);
    const format = FORMATS.get(property.format ?? property.items?.format);
    return {
      name,
      type: property.isArray && item.kind !== 'list' ? arrayOf(item) : item,
      ...(format && { format }),
    };
  };
  return {
    describesWire: true,
    fields(owner) {
      if (
        !Object.hasOwn(owner, PLUGIN_FACTORY) &&
        !Reflect.hasOwnMetadata(NAMES, owner.prototype as object)
      )
        return [];
      const guessed = new Map(fromPlugin(owner));
      return [
        ...[...guessed].map(([name, property]) => ({ ...factOf(name, property), isGuessed: true })),
        ...fromDecorators(owner).map(([name, property]) => {
          const fact = factOf(name, property);
          // A decorator with no type of its own takes the plugin's.
          const isOwn =
            innermost(fact.type).kind !== 'unknown' &&
            (property.type !== guessed.get(name)?.type ||
              'additionalProperties' in property ||
              isWritten(owner, name, property));
          return isOwn ? { ...fact, isGuessed: false } : fact;
        }),
      ];
    },
    unread: ({ prototype }) =>
      hasMetadataOf('swagger/apiModel', prototype as object) && '@nestjs/swagger',
  };
}

/** Whether the CLI plugin has worked on a class. */
export function hasPluginMetadata(type: unknown): boolean {
  return isClass(type) && PLUGIN_FACTORY in type && !zodSchemaOf(type);
}

function fromDecorators(owner: Class): [string, Property][] {
  const prototype = owner.prototype as object;
  return ((Reflect.getOwnMetadata(NAMES, prototype) ?? []) as string[]).map((entry) => {
    const name = entry.slice(1);
    const property = (Reflect.getMetadata(PROPERTY, prototype, name) ?? {}) as Property;
    // `Object` is usually the reflected type, copied. Only where the user wrote it does it mean JSON.
    const isJson = property.type === Object && isWritten(owner, name, property);
    return [name, isJson ? { ...property, type: 'object' } : property];
  });
}

/** Whether the user gave the type. */
function isWritten(owner: Class, name: string, { isArray }: Property): boolean {
  const prototype = owner.prototype as object;
  const written = Reflect.getMetadata(WRITTEN_OPTIONS, prototype, name) as string[] | undefined;
  if (written) return written.includes('type');
  // Swagger 11 sets isArray beside a type that was given, but a mapped type gives every type again.
  if (isMappedType(owner)) return false;
  return (
    isArray === false ||
    (isArray === true && Reflect.getMetadata('design:type', prototype, name) === Array)
  );
}

function fromPlugin(owner: Class): [string, Property][] {
  // nestjs-zod's describes the input, and throws for a date.
  const factory: unknown =
    Object.hasOwn(owner, PLUGIN_FACTORY) &&
    !zodSchemaOf(owner) &&
    Reflect.get(owner, PLUGIN_FACTORY);
  return Object.entries(
    typeof factory === 'function' ? (factory.call(owner) as Record<string, Property>) : {},
  );
}

function itemTypeOf(property: Property, known: readonly Class[]): FieldType {
  const { type, items, format, properties, additionalProperties: values, enum: members } = property;
  if (type === 'array') return arrayOf(items ? itemTypeOf(items, known) : UNKNOWN);
  // An object whose fields a schema lists is a DTO with no class, and must not take any others.
  if (WIRE_FORMATS.includes(format ?? '') || properties !== undefined) return UNKNOWN;
  if (namesFields(property)) return UNKNOWN;
  if (isObject(values) && !isFreeForm(values))
    return parseTypeSpec(specOf(property, known)) ?? UNKNOWN;
  const declared =
    parseEnum(resolveThunk(members)) ??
    TYPE_NAMES.get(type) ??
    parseReflectedType(resolveThunk(type));
  return values && declared.kind === 'unknown' ? JSON_TYPE : declared;
}

/** Whether a schema beside the type says which fields its objects have. */
function namesFields({
  $ref,
  oneOf = [],
  anyOf = [],
  allOf = [],
  patternProperties = {},
  additionalProperties,
  type,
}: Property): boolean {
  const parts = [...oneOf, ...anyOf, ...allOf, ...Object.values(patternProperties)];
  const isNamed = (part: Property): boolean => /"(?:\$ref|properties)":/.test(JSON.stringify(part));
  return (
    type === 'object' &&
    ($ref !== undefined || additionalProperties === false || parts.some(isNamed))
  );
}

function isFreeForm({
  type,
  items,
  properties,
  additionalProperties: values,
  ...rest
}: Property): boolean {
  if (properties ?? ['$ref', 'oneOf', 'anyOf', 'allOf'].some((it) => it in rest)) return false;
  const inner = type === 'array' ? items : values;
  return isObject(inner)
    ? isFreeForm(inner)
    : type === undefined || type === 'object' || type === 'array';
}

/** What is inside a dictionary. A scalar stays as it is, since Swagger only says how it is written. */
function specOf(property: Property, known: readonly Class[]): TypeSpec {
  const { type, items, properties, additionalProperties: values, $ref } = property;
  if (isFreeForm(property)) return Object;
  if (type === 'array') return [specOf(items ?? {}, known)];
  if (properties)
    return shapeOf(
      Object.fromEntries(
        Object.entries(properties).map(([name, it]) => [name, optional(specOf(it, known))]),
      ),
    );
  if (isObject(values)) return recordOf(specOf(values, known));
  const [only, another] = new Set(
    known.filter((it) => schemaNameOf(it) === $ref?.split('/').at(-1)),
  );
  return only && !another ? only : unknownType;
}

/** The name of a class in Swagger's document. */
export function schemaNameOf(type: Class): string {
  return (
    (Reflect.getOwnMetadata('swagger/apiSchema', type) as { name?: string }[] | undefined)?.at(-1)
      ?.name ?? type.name
  );
}
