import { namedShape, optional, unknownType } from '../../config/recorded-types.js';
import { mapOf, recordOf, setOf, type TypeSpec, unionOf } from '../../config/type-spec.js';
import { type Bag, type Class, isObject, resolveThunk } from '../../runtime/class.js';
import { UNKNOWN } from '../field-type.js';
import { parseEnum, parseTypeSpec } from '../parse-type.js';
import type { Reader } from './reader.js';

/** What Zod 4 and Zod 3 keep of a schema, as far as it tells the type of its result. */
interface Definition {
  readonly type?: unknown;
  readonly typeName?: string;
  readonly shape?: unknown;
  readonly effect?: { readonly type: string };
  readonly options?: readonly unknown[];
  readonly [part: string]: unknown;
}

const SCALARS: Readonly<Record<string, TypeSpec>> = {
  string: String,
  template_literal: String,
  number: Number,
  boolean: Boolean,
  bigint: BigInt,
  date: Date,
  any: Object,
  unknown: Object,
};

const specs = new WeakMap<object, TypeSpec>();

/** The schema of a class that nestjs-zod's `createZodDto` made. */
export function zodSchemaOf(type: Class): unknown {
  return Reflect.get(type, 'isZodDto') === true ? Reflect.get(type, 'schema') : undefined;
}

/** Such a class holds what its schema gives, and not what that takes. */
export function zodReader(): Reader {
  return {
    fields(owner) {
      const schema = Object.hasOwn(owner, 'schema') ? zodSchemaOf(owner) : undefined;
      if (schema === undefined) return [];
      return Object.entries(fieldsOf(schema) ?? {}).map(([name, spec]) => ({
        name,
        type: parseTypeSpec(spec) ?? UNKNOWN,
      }));
    },
    unread: (type) =>
      zodSchemaOf(type) !== undefined &&
      definitionOf(zodSchemaOf(type))[0] === 'undefined' &&
      'nestjs-zod',
  };
}

/** Whether a `createZodDto` class's schema ends in a transform, whose result may have any fields. */
export function hasOpenResult(type: Class): boolean {
  for (let schema = zodSchemaOf(type); schema !== undefined; schema = innerOf(schema)) {
    const [kind, { effect }] = definitionOf(schema);
    if (kind === 'transform' || effect?.type === 'transform') return true;
  }
  return false;
}

function definitionOf(schema: unknown): [kind: string, definition: Definition] {
  const definition = ((isObject(schema) &&
    (isObject(schema._zod) ? schema._zod.def : schema._def)) ||
    {}) as Definition;
  return [
    definition.typeName?.slice('Zod'.length).toLowerCase() ?? String(definition.type),
    definition,
  ];
}

/** The schema inside one that only wraps it. A transform has none, since only running it tells its type. */
function innerOf(schema: unknown): unknown {
  const [kind, definition] = definitionOf(schema);
  if (kind === 'lazy') return (definition.getter as () => unknown)();
  if (kind === 'effects')
    return definition.effect?.type === 'transform' ? undefined : definition.schema;
  return kind === 'branded' ? definition.type : (definition.innerType ?? definition.out);
}

function fieldsOf(schema: unknown): Record<string, TypeSpec> | undefined {
  const [kind, definition] = definitionOf(schema);
  if (kind === 'intersection')
    return { ...fieldsOf(definition.left), ...fieldsOf(definition.right) };
  // A transformed object is taken to have the fields that it was sent with.
  if (kind !== 'object') {
    const inner = [innerOf(schema), definition.in ?? definition.schema].filter(isObject);
    return inner.map(fieldsOf).find((it) => it !== undefined);
  }
  const entries = Object.entries(resolveThunk(definition.shape) as Bag).map(([name, field]) => {
    const isOptional = definitionOf(field)[0] === 'optional';
    return [name, isOptional ? optional(specOf(field)) : specOf(field)] as const;
  });
  return Object.fromEntries(entries);
}

function specOf(schema: unknown): TypeSpec {
  if (!isObject(schema)) return unknownType;
  const known = specs.get(schema);
  if (known) return known;
  // A list that holds itself stays unknown there.
  specs.set(schema, unknownType);
  const spec = readSpec(schema);
  specs.set(schema, spec);
  return spec;
}

function readSpec(schema: Bag): TypeSpec {
  const [kind, definition] = definitionOf(schema);
  const values = definition.entries ?? definition.values ?? [definition.value];
  switch (kind) {
    case 'object':
    case 'intersection':
      // `z.looseObject({})` is how Zod writes JSON.
      return kind === 'object' && Object.keys(resolveThunk(definition.shape) as Bag).length === 0
        ? Object
        : namedShape('a Zod object', () => fieldsOf(schema) ?? {});
    case 'array':
      return [specOf(definition.element ?? definition.type)];
    case 'set':
      return setOf(specOf(definition.valueType));
    case 'map':
      return mapOf(specOf(definition.keyType), specOf(definition.valueType));
    case 'record':
      return specOf(definition.valueType) === Object
        ? Object
        : recordOf(specOf(definition.valueType));
    case 'enum':
    case 'nativeenum':
    case 'literal':
      return unionOf(
        ...((Array.isArray(values)
          ? values
          : [...(parseEnum(values)?.members.values() ?? [])]) as string[]),
      );
    case 'union':
    case 'discriminatedunion': {
      const members = (definition.options ?? [])
        .filter((it) => !['null', 'undefined'].includes(definitionOf(it)[0]))
        .map(specOf);
      return members.includes(unknownType) ? unknownType : unionOf(...members);
    }
    default:
      return SCALARS[kind] ?? specOf(innerOf(schema));
  }
}
