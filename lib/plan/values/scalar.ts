import { isSubclass, lineage } from '../../runtime/class.js';
import { isDecimal } from '../../runtime/orm-values.js';
import type { ClassType, FieldType, ScalarName } from '../../schema/field-type.js';
import { isOpen, type ValueBuilder } from './site.js';

const CONVERTS_FROM: Readonly<Record<ScalarName, readonly ScalarName[]>> = {
  string: ['string', 'number', 'bigint', 'boolean', 'Date'],
  number: ['string', 'number', 'bigint', 'boolean', 'Date'],
  bigint: ['string', 'number', 'bigint'],
  boolean: ['string', 'number', 'bigint', 'boolean'],
  Date: ['string', 'number', 'Date'],
};

/** The run-time value decides the conversion; the declared type only rules out the impossible. */
export const scalarValue: ValueBuilder = (from, to) =>
  to.kind === 'scalar' && canConvert(from, to.name) ? { kind: 'scalar', to: to.name } : undefined;

function canConvert(from: FieldType, to: ScalarName): boolean {
  if (from.kind === 'scalar') return CONVERTS_FROM[to].includes(from.name);
  if (from.kind === 'class') return classConverts(from, to);
  if (from.kind !== 'enum') return isOpen(from);
  return (
    to === 'string' || [...from.members.values()].every((value) => !Number.isNaN(Number(value)))
  );
}

function classConverts({ class: type, byKey }: ClassType, to: ScalarName): boolean {
  if (isSubclass(type, Date)) return CONVERTS_FROM[to].includes('Date');
  if (to === 'boolean' || to === 'Date') return false;
  if (byKey || isDecimal(type.prototype)) return true;
  return (
    to === 'string' &&
    lineage(type).some((owner) => Object.hasOwn(owner.prototype as object, 'toString'))
  );
}
