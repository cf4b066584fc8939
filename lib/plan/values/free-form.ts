import { nameOf } from '../../runtime/class.js';
import { untypedFix } from '../../runtime/free-form.js';
import { describeType, heldClasses, innermost } from '../../schema/field-type.js';
import { isData } from '../../schema/schema.js';
import type { ValueBuilder } from './site.js';

/** A destination of unknown type takes scalars, and collections of them. */
export const untypedValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'unknown') return undefined;
  if (from.kind === 'json' || from.kind === 'record' || innermost(from).kind === 'class') {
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
  if (heldClasses(from).length === 0) return { kind: 'json' };
  for (const entity of heldClasses(from).filter((type) => schema.of(type).isEntity)) {
    site.report(
      'INCOMPATIBLE_TYPES',
      `${site.field} is JSON, so the entity ${nameOf(entity)} would be copied whole. Declare a DTO class as its type.`,
    );
  }
  const classes = [
    ...schema.reachedFrom(from, (type) => !schema.of(type).isEntity && !schema.of(type).isOpaque),
  ];
  const dataFields = classes.map((type) => {
    const fields = [...schema.of(type).fields.values()].filter((field) => isData(field));
    return [type, fields.map((field) => field.name)] as const;
  });
  return { kind: 'json', classes: new Map(dataFields) };
};
