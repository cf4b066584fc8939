import { hasMethod, isSubclass, lineage } from '../../runtime/class.js';
import { isDecimal, isOpaque } from '../../runtime/orm-values.js';
import type { ClassType, FieldType, ScalarName } from '../../schema/field-type.js';
import { Schema } from '../../schema/schema.js';
import { isOpen, type ValueBuilder } from './site.js';

const CONVERTS_FROM: Readonly<Record<ScalarName, readonly ScalarName[]>> = {
  string: ['string', 'number', 'bigint', 'boolean', 'Date'],
  number: ['string', 'number', 'bigint', 'boolean', 'Date'],
  bigint: ['string', 'number', 'bigint'],
  boolean: ['string', 'number', 'bigint', 'boolean'],
  Date: ['string', 'number', 'Date'],
};

/** The run-time value decides the conversion; the declared type only rules out the impossible. */
export const scalarValue: ValueBuilder = (from, to, { planning }) =>
  to.kind === 'scalar' && canConvert(from, to.name, planning.schema)
    ? { kind: 'scalar', to: to.name }
    : undefined;

function canConvert(from: FieldType, to: ScalarName, schema: Schema): boolean {
  if (from.kind === 'scalar') return CONVERTS_FROM[to].includes(from.name);
  if (from.kind === 'class') return classConverts(from, to, schema);
  if (from.kind !== 'enum') return isOpen(from);
  return (
    to === 'string' || [...from.members.values()].every((value) => !Number.isNaN(Number(value)))
  );
}

function classConverts({ class: type, byKey }: ClassType, to: ScalarName, schema: Schema): boolean {
  if (isSubclass(type, Date)) return CONVERTS_FROM[to].includes('Date');
  const writesJson = hasMethod(type.prototype, 'toJSON') && schema.of(type).isValue;
  if (to === 'boolean' || to === 'Date')
    return to === 'Date' && writesJson && !isOpaque(type.prototype);
  if (byKey || isDecimal(type.prototype)) return true;
  return (
    to === 'string' &&
    (writesJson ||
      lineage(type).some((owner) => Object.hasOwn(owner.prototype as object, 'toString')))
  );
}
