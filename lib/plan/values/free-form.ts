import { cached } from '../../runtime/cached.js';
import { type Class, hasMethod, isPlainObject, isSubclass, nameOf } from '../../runtime/class.js';
import { classesOfCopies, untypedFix } from '../../runtime/free-form.js';
import { describeType, type FieldType, heldClasses, innermost } from '../../schema/field-type.js';
import { parseReflectedType } from '../../schema/parse-type.js';
import { isData } from '../../schema/field.js';
import { Schema } from '../../schema/schema.js';
import type { ValueBuilder } from './site.js';

/** A destination of unknown type takes scalars, and collections of them. */
export const untypedValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'unknown') return undefined;
  const held = innermost(from);
  // Only a call tells whether such a value is an id or a scalar.
  const mayBeSimple =
    held.kind === 'class' &&
    (held.isInferred === true ||
      (hasMethod(held.class.prototype, 'toJSON') &&
        site.planning.schema.of(held.class).isValue &&
        !isSubclass(held.class, Uint8Array)));
  if (from.kind === 'json' || from.kind === 'record' || (held.kind === 'class' && !mayBeSimple)) {
    site.report(
      'UNTYPED_FIELD',
      `${site.field} has no known type, so ${describeType(from)} would be copied whole. ${untypedFix(site.field)}`,
    );
  }
  return { kind: 'untyped', field: site.field };
};

/** JSON takes plain data, and the declared fields of the source's own classes unless they are entities. */
export const jsonValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'json') return undefined;
  const { schema } = site.planning;
  if (heldClasses(from).length === 0 || 'isInferred' in innermost(from)) return { kind: 'json' };
  for (const entity of heldClasses(from).filter((type) => schema.of(type).isEntity)) {
    site.report(
      'INCOMPATIBLE_TYPES',
      `${site.field} is JSON, so the entity ${nameOf(entity)} would be copied whole. Declare a DTO class as its type.`,
    );
  }
  const isPlain = (type: Class): boolean => !schema.of(type).isEntity && !schema.of(type).isOpaque;
  const variants = [...(site.sourceVariants?.classes.values() ?? [])];
  const classes = [from, ...variants.map((it) => parseReflectedType(it))].flatMap((it) => [
    ...schema.reachedFrom(it, isPlain),
  ]);
  const dataFields = classes.map((type) => {
    const fields = [...schema.of(type).fields.values()].filter((field) => isData(field));
    return [type, fields.map((field) => field.name)] as const;
  });
  const hasMarks = classes.some((type) => schema.marks.namesIn(type));
  return {
    kind: 'json',
    classes: new Map(dataFields),
    noteClasses: hasMarks ? (copy) => (noteClasses(copy, from, schema), copy) : undefined,
  };
};

/** A JSON column gives plain objects, which stand for the classes that they are declared as. */
function noteClasses(copy: unknown, type: FieldType, schema: Schema): void {
  if (
    Array.isArray(copy) ||
    (isPlainObject(copy) && (type.kind === 'record' || type.kind === 'map'))
  ) {
    for (const item of Object.values(copy))
      noteClasses(item, 'item' in type ? type.item : type, schema);
    return;
  }
  const [declared, another] = heldClasses(type);
  if (!isPlainObject(copy) || !declared || another) return;
  const owner = cached(classesOfCopies, copy, () => declared);
  for (const field of schema.of(owner).fields.values())
    noteClasses(copy[field.name], field.type, schema);
}
