import { type Class, isClass, isObject, resolveThunk } from '../../runtime/class.js';
import { arrayOf, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType } from '../parse-type.js';
import type { FieldFact, Reader } from './reader.js';
import { zodSchemaOf } from './zod.js';

interface Property {
  readonly type?: unknown;
  readonly isArray?: boolean;
  readonly enum?: unknown;
  readonly items?: Property;
  readonly format?: string;
  readonly properties?: unknown;
  readonly additionalProperties?: unknown;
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

/** `@ApiProperty`, and what the CLI plugin adds to a class. */
export function swaggerReader(): Reader {
  return {
    describesWire: true,
    fields: (owner) => [...fromPlugin(owner), ...fromDecorators(owner)],
  };
}

/** Whether the CLI plugin has worked on a class. */
export function hasPluginMetadata(type: unknown): boolean {
  return isClass(type) && PLUGIN_FACTORY in type && !zodSchemaOf(type);
}

function fromDecorators({ prototype }: Class): FieldFact[] {
  const names = (Reflect.getOwnMetadata(NAMES, prototype as object) ?? []) as string[];
  return names.map((entry) => {
    const name = entry.slice(1);
    const property = (Reflect.getMetadata(PROPERTY, prototype as object, name) ?? {}) as Property;
    // `Object` is usually the reflected type, copied. Only where the user wrote it does it mean JSON.
    const written = (Reflect.getMetadata(WRITTEN_OPTIONS, prototype as object, name) ??
      []) as string[];
    const isJson = property.type === Object && written.includes('type');
    return { name, type: typeOf(isJson ? { ...property, type: 'object' } : property) };
  });
}

function fromPlugin(owner: Class): FieldFact[] {
  // nestjs-zod's describes the input, and throws for a date.
  const factory: unknown =
    Object.hasOwn(owner, PLUGIN_FACTORY) &&
    !zodSchemaOf(owner) &&
    Reflect.get(owner, PLUGIN_FACTORY);
  const properties =
    typeof factory === 'function' ? (factory.call(owner) as Record<string, Property>) : {};
  return Object.entries(properties).map(([name, property]) => ({ name, type: typeOf(property) }));
}

function typeOf(property: Property): FieldType {
  const item = itemTypeOf(property);
  return property.isArray && item.kind !== 'list' ? arrayOf(item) : item;
}

function itemTypeOf({
  type,
  items,
  format,
  properties,
  additionalProperties,
  enum: members,
}: Property): FieldType {
  if (type === 'array') return arrayOf(items ? itemTypeOf(items) : UNKNOWN);
  if (WIRE_FORMATS.includes(format ?? '')) return UNKNOWN;
  // An object whose fields a schema lists is a DTO with no class, and must not take any others.
  const isDescribed =
    properties !== undefined || (isObject(additionalProperties) && '$ref' in additionalProperties);
  if (isDescribed) return UNKNOWN;
  const declared =
    parseEnum(resolveThunk(members)) ??
    TYPE_NAMES.get(type) ??
    parseReflectedType(resolveThunk(type));
  return additionalProperties && declared.kind === 'unknown' ? JSON_TYPE : declared;
}
