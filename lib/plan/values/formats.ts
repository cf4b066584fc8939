// Fields whose column or Swagger format says more than their type: days, and bytes as base64.
import { types } from 'node:util';
import { isSubclass } from '../../runtime/class.js';
import { toDayText, toShownDay, toStoredDay, toUtcDay } from '../../runtime/days.js';
import { invalid } from '../../runtime/failures.js';
import { toBase64 } from '../../runtime/value-objects.js';
import type { FieldType } from '../../schema/field-type.js';
import type { Format } from '../../schema/readers/reader.js';
import type { ValuePlan } from '../plan.js';
import { isOpen, type ValueBuilder } from './site.js';

type Convert = (value: unknown) => unknown;

const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

export const dayValue: ValueBuilder = (from, to, site) => {
  const { format, sourceFormat } = site;
  const isDay = (it: Format | undefined): boolean => it === 'stored day' || it === 'day';
  const isSimple =
    from.kind === 'scalar'
      ? ['string', 'number', 'Date'].includes(from.name)
      : from.kind === 'unknown' ||
        from.kind === 'value' ||
        (from.kind === 'class' && site.planning.schema.of(from.class).isValue);
  if (!isSimple || !(isDay(format) || isDay(sourceFormat))) return undefined;
  const asText = format === 'stored day' ? storedText : toShownDay;
  const asDate = format === 'stored day' ? toStoredDay : toUtcDay;
  if (to.kind === 'scalar' && to.name === 'string')
    // A day's text stays as it is where nothing says that the destination is a day too.
    return byTable(
      isDay(format) ? asText : (value) => (typeof value === 'string' ? value : toDayText(value)),
      { kind: 'scalar', to: 'string' },
    );
  if (to.kind === 'scalar' && to.name === 'Date')
    return byTable(asDate, { kind: 'scalar', to: 'Date' });
  if (to.kind !== 'unknown') return undefined;
  const asItComes: Convert = (value) => {
    if (Array.isArray(value)) return value.map(asItComes);
    return types.isDate(value)
      ? asDate(value)
      : typeof value === 'string' && isDay(format)
        ? asText(value)
        : value;
  };
  return byTable(asItComes, { kind: 'untyped', field: site.field });
};

export const bytesValue: ValueBuilder = (from, to, { field, format, sourceFormat }) => {
  const isBytes = (type: FieldType): boolean =>
    type.kind === 'class' && isSubclass(type.class, Uint8Array);
  const isText = (type: FieldType): boolean => type.kind === 'scalar' && type.name === 'string';
  if (format === 'base64' && isText(to) && (isBytes(from) || isOpen(from)))
    return byTable(toBase64, { kind: 'scalar', to: 'string' });
  if (format === 'base64' && to.kind === 'unknown' && (isBytes(from) || isOpen(from)))
    return byTable(toBase64, { kind: 'untyped', field });
  const isEncoded =
    (format === 'base64' || sourceFormat === 'base64') && (isText(from) || isOpen(from));
  return isEncoded && isBytes(to)
    ? byTable(fromBase64, { kind: 'value', isData: () => false })
    : undefined;
};

export function byTable(call: Convert, output: ValuePlan): ValuePlan {
  return { kind: 'call', isOurs: true, call, output };
}

/** PostgreSQL has two days that are words. */
function storedText(value: unknown): unknown {
  return value === 'infinity' || value === '-infinity' ? value : toDayText(value);
}

function fromBase64(value: unknown): unknown {
  if (types.isUint8Array(value)) return value;
  if (typeof value === 'string' && BASE64.test(value) && value.length % 4 !== 1)
    return Buffer.from(value, 'base64');
  throw invalid('base64', value, typeof value === 'string' ? 'other text' : undefined);
}
