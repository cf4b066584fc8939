import { arrayOf, describeType, type FieldType } from '../../schema/field-type.js';
import type { ValuePlan } from '../plan.js';
import { keyedValue, listValue, oneOrManyValue } from './collections.js';
import { converterValue } from './converter.js';
import { enumNameValue, enumValue } from './enums.js';
import { bytesValue, dayValue } from './formats.js';
import { jsonValue, untypedValue } from './free-form.js';
import { fromTextValue } from './from-text.js';
import { namedConverterValue } from './named-converter.js';
import { objectValue } from './object.js';
import { keyValue, referenceValue } from './references.js';
import { scalarValue } from './scalar.js';
import type { Site, ValueBuilder } from './site.js';
import { unionSourceValue, unionValue, valueObjectValue } from './unions.js';
import { buildMethodValue, conversionMethodValue } from './value-class.js';
import { variantValue } from './variants.js';

/** The first that returns a plan wins. */
const BUILDERS: readonly ValueBuilder[] = [
  namedConverterValue,
  converterValue,
  conversionMethodValue,
  buildMethodValue,
  referenceValue,
  keyValue,
  dayValue,
  bytesValue,
  fromTextValue,
  variantValue,
  valueObjectValue,
  jsonValue,
  unionValue,
  unionSourceValue,
  untypedValue,
  oneOrManyValue,
  listValue,
  keyedValue,
  enumValue,
  enumNameValue,
  scalarValue,
  objectValue,
];

export function createSite(site: Omit<Site, 'plan'>): Site {
  return Object.assign(site, { plan: planPart });
}

function planPart(this: Site, from: FieldType, to: FieldType, change?: Partial<Site>): ValuePlan {
  const whole = { key: undefined, converted: false, isTested: false };
  return planValue(from, to, Object.assign({}, this, whole, change));
}

export function planValue(declared: FieldType, to: FieldType, site: Site): ValuePlan {
  const from = settleCount(declared, to);
  for (const build of BUILDERS) {
    const plan = build(from, to, site);
    if (plan) return plan;
  }
  site.report(
    'INCOMPATIBLE_TYPES',
    `${site.field} is ${describeType(to)}, and ${describeType(from)} does not convert to that. ` +
      'Give the field a convert function, or declare api.converter(...) for the two types.',
  );
  return { kind: 'untyped', field: site.field };
}

/** A source that may be one or many is taken as what the destination wants; the call checks it. */
function settleCount(from: FieldType, to: FieldType): FieldType {
  if (from.kind !== 'one-or-many' || to.kind === 'one-or-many') return from;
  if (to.kind === 'map' || to.kind === 'record') return { kind: 'record', item: from.item };
  return to.kind === 'list' ? arrayOf(from.item) : from.item;
}
