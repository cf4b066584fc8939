import type { Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { type Class, hasMethod, nameOf } from '../runtime/class.js';
import { untypedFix } from '../runtime/free-form.js';
import { describeType, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import { DECLARE_FIELDS, fieldName, type Side } from './pair.js';

/** Where a path starts. */
export interface PathRoot {
  readonly owner: Class;
  readonly side: Side;
  readonly fields: ReadonlyMap<string, Field>;
  /** The path only says what is read, so it may name a field of a list's items. */
  readonly entersLists?: boolean;
}

type FieldsOf = (type: Class) => ReadonlyMap<string, Field>;

export function openField(name: string, type: FieldType = UNKNOWN): Field {
  return { name, type, readable: true, writable: true };
}

export function pathText(path: readonly Field[]): string {
  return path.map((step) => step.name).join('.');
}

export function startsWith(path: readonly string[], start: readonly string[]): boolean {
  return start.every((name, index) => path[index] === name);
}

/** A field whose own name holds a dot is that field, not a path. */
export function splitPath(path: string, fields: ReadonlyMap<string, Field>): string[] {
  return fields.has(path) ? [path] : path.split('.');
}

/** The fields along a path, or undefined after reporting why there are none. */
export function resolvePath(
  names: readonly string[],
  root: PathRoot,
  fieldsOf: FieldsOf,
  report: Report,
): Field[] | undefined {
  const path: Field[] = [];
  for (const name of names) {
    if (name === '__proto__') {
      report(
        'INVALID_CONFIGURATION',
        `'${names.join('.')}' is refused: no field may be named __proto__.`,
      );
      return undefined;
    }
    const field =
      path.length === 0
        ? fieldOf(root, name, report)
        : stepInto(path, name, root, fieldsOf, report);
    if (!field) return undefined;
    path.push(field);
  }
  return path;
}

export function fieldOf(
  { owner, side, fields }: PathRoot,
  name: string,
  report: Report,
): Field | undefined {
  const field = owner === Object ? (fields.get(name) ?? openField(name)) : fields.get(name);
  const method = side === 'source' ? field?.get : field?.set;
  if (method !== undefined && !hasMethod(owner.prototype, method)) {
    const hint = didYouMean(method, Object.getOwnPropertyNames(owner.prototype));
    report(
      'MISSING_ACCESSOR',
      `${nameOf(owner)} has no method ${method}(), which is given as an accessor of '${name}'.${hint}`,
    );
    return undefined;
  }
  if (field && (field.readable || side === 'destination')) return field;
  const hint = field
    ? ' It has a setter but no getter.'
    : didYouMean(name, fields.keys()) || ` ${DECLARE_FIELDS}`;
  report(
    'UNKNOWN_FIELD',
    `${nameOf(owner)} has no field '${name}'${field ? ' to read' : ''}.${hint}`,
  );
  return undefined;
}

function stepInto(
  path: readonly Field[],
  name: string,
  root: PathRoot,
  fieldsOf: FieldsOf,
  report: Report,
): Field | undefined {
  const declared = path.at(-1)?.type ?? UNKNOWN;
  const entersList = root.entersLists && declared.kind === 'list' && name !== sizeField(declared);
  const type = declared.kind === 'one-or-many' || entersList ? declared.item : declared;
  const parent = fieldName(root.owner, pathText(path));
  const reads = root.side === 'source';
  if (type.kind === 'class') {
    const fields = fieldsOf(type.class);
    if (reads && fields.size === 0) return openField(name);
    return fieldOf({ ...root, owner: type.class, fields }, name, report);
  }
  if (type.kind === 'record') return openField(name, type.item);
  if (type.kind === 'json') return openField(name, reads ? UNKNOWN : JSON_TYPE);
  if (type.kind === 'unknown' || type.kind === 'union' || type.kind === 'value') {
    if (reads) return openField(name);
    report('UNTYPED_FIELD', `'${name}' cannot be written inside ${parent}. ${untypedFix(parent)}`);
    return undefined;
  }
  if (reads && name === sizeField(type))
    return { ...openField(name, scalar('number')), writable: false };
  report(
    'UNKNOWN_FIELD',
    `${parent} is ${describeType(type)}, which has no field '${name}'. Use a function.`,
  );
  return undefined;
}

function sizeField(type: FieldType): string | undefined {
  if (type.kind === 'list') return type.container === 'set' ? 'size' : 'length';
  if (type.kind === 'map') return 'size';
  return type.kind === 'scalar' && type.name === 'string' ? 'length' : undefined;
}
