import { isRecordedSpec, type RecordedSpec } from '../config/recorded-types.js';
import type { CollectionSpec } from '../config/type-spec.js';
import { type Class, isClass, isPlainObject } from '../runtime/class.js';
import { isManagedCollection, isReference } from '../runtime/orm-values.js';
import {
  arrayOf,
  type EnumType,
  type FieldType,
  JSON_TYPE,
  sameType,
  scalar,
  UNKNOWN,
} from './field-type.js';
import { classOfShape } from './shapes.js';

const BUILT_IN: ReadonlyMap<unknown, FieldType> = new Map<unknown, FieldType>([
  [String, scalar('string')],
  [Number, scalar('number')],
  [Boolean, scalar('boolean')],
  [BigInt, scalar('bigint')],
  [Date, scalar('Date')],
  [Array, arrayOf(UNKNOWN)],
  [Set, { kind: 'list', container: 'set', item: UNKNOWN }],
  [Map, { kind: 'map', key: UNKNOWN, item: UNKNOWN }],
  [Object, UNKNOWN],
  [Promise, UNKNOWN],
  [Symbol, UNKNOWN],
]);

/** A type that the user wrote, where `Object` means JSON. Undefined if it is no type. */
export function parseTypeSpec(spec: unknown): FieldType | undefined {
  if (spec === Object) return JSON_TYPE;
  if (isClass(spec)) return typeOfClass(spec);
  if (Array.isArray(spec)) {
    const item = spec.length === 1 ? parseTypeSpec(spec[0]) : undefined;
    return item && arrayOf(item);
  }
  if (!isPlainObject(spec)) return undefined;
  if (isRecordedSpec(spec)) return parseRecorded(spec);
  if (Array.isArray(spec.union)) return parseUnion(spec.union);
  const { shape } = spec;
  if (isPlainObject(shape)) return { kind: 'class', class: classOfShape(spec, () => shape) };
  return parseEnum(spec) ?? parseCollection(spec as CollectionSpec);
}

/** A type that a compiler reflected, where `Object` means that it could not tell. */
export function parseReflectedType(reflected: unknown): FieldType {
  if (isClass(reflected)) return typeOfClass(reflected);
  if (Array.isArray(reflected)) return arrayOf(parseReflectedType(reflected[0]));
  // SWC reflects an imported enum as the enum itself.
  return (isPlainObject(reflected) ? parseEnum(reflected) : undefined) ?? UNKNOWN;
}

export function reflectedType(owner: Class, field: string): FieldType {
  return parseReflectedType(Reflect.getMetadata('design:type', owner.prototype as object, field));
}

/** The reflected parameters of a decorated method, or of a decorated class's constructor. */
export function parameterTypes(holder: object, method?: string): FieldType[] {
  const reflected: unknown = Reflect.getMetadata('design:paramtypes', holder, method as string);
  return Array.isArray(reflected) ? reflected.map(parseReflectedType) : [];
}

/** An enum object, or a list of an enum's values. */
export function parseEnum(source: unknown): EnumType | undefined {
  if (!Array.isArray(source) && !isPlainObject(source)) return undefined;
  const entries: [string, unknown][] = Array.isArray(source)
    ? source.filter((value) => value !== null).map((value) => [String(value), value])
    : Object.entries(source).filter(([name, value]) => !isReverseEntry(source, name, value));
  const members = new Map<string, string | number>();
  for (const [name, value] of entries) {
    if (typeof value !== 'string' && typeof value !== 'number') return undefined;
    members.set(name, value);
  }
  if (members.size === 0) return undefined;
  return { kind: 'enum', members, object: Array.isArray(source) ? undefined : source };
}

function typeOfClass(type: Class): FieldType {
  const builtIn = BUILT_IN.get(type);
  if (builtIn) return builtIn;
  if (type.name === 'MongooseMap') return { kind: 'map', key: UNKNOWN, item: UNKNOWN };
  if (isReference(type.prototype)) return UNKNOWN;
  if (isManagedCollection(type.prototype))
    return { kind: 'list', container: 'managed', item: UNKNOWN };
  return { kind: 'class', class: type };
}

function parseRecorded(spec: RecordedSpec): FieldType | undefined {
  if (spec.is === 'shape')
    return { kind: 'class', class: classOfShape(spec, spec.fields, spec.name) };
  return spec.is === 'optional' ? parseTypeSpec(spec.type) : { kind: spec.is };
}

function parseUnion(specs: readonly unknown[]): FieldType | undefined {
  const isLiteral = (spec: unknown): boolean =>
    typeof spec === 'string' || typeof spec === 'number';
  // Every field may be null, so that says nothing.
  const others = specs.filter((spec) => !isLiteral(spec) && spec !== null);
  const types = others.map((spec) =>
    typeof spec !== 'boolean'
      ? parseTypeSpec(spec)
      : ({ kind: 'scalar', name: 'boolean', only: specs.length === 1 ? spec : undefined } as const),
  );
  if (!types.every((type) => type !== undefined)) return undefined;
  const members = [parseEnum(specs.filter(isLiteral)) ?? [], ...types]
    .flat()
    .flatMap((type) => (type.kind === 'union' ? type.members : type))
    .filter((type, index, all) => all.findIndex((other) => sameType(other, type)) === index);
  return members.length > 1 ? { kind: 'union', members } : members[0];
}

function parseCollection(spec: CollectionSpec): FieldType | undefined {
  const item = parseTypeSpec(spec.item);
  if (!item) return undefined;
  if (spec.collection === 'set') return { kind: 'list', container: 'set', item };
  if (spec.collection === 'record') return { kind: 'record', item };
  const key = parseTypeSpec(spec.key);
  return key && { kind: 'map', key, item };
}

/** A numeric enum also holds `0: 'Name'` beside `Name: 0`. */
function isReverseEntry(source: Record<string, unknown>, name: string, value: unknown): boolean {
  const forward = typeof value === 'string' ? source[value] : undefined;
  return typeof forward === 'number' && String(forward) === name;
}

const SCALAR_CLASSES = { string: String, number: Number, boolean: Boolean, bigint: BigInt, Date };

/** A type as user code knows it: `String`, `Array`, a class, an enum, or `Object` if unknown. */
export function runtimeTypeOf(type: FieldType): object {
  if (type.kind === 'scalar') return SCALAR_CLASSES[type.name];
  if (type.kind === 'class') return type.class;
  if (type.kind === 'enum') return type.object ?? Object;
  if (type.kind === 'list') return type.container === 'set' ? Set : Array;
  return type.kind === 'map' ? Map : Object;
}
