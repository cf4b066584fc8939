import type { TypedConverter } from '../../rules/converters.js';
import { invalid } from '../../runtime/failures.js';
import { describeType, type FieldType, UNKNOWN } from '../../schema/field-type.js';
import type { ValuePlan } from '../plan.js';
import { callConverter, chooseByValue } from './converter.js';
import { mayFeed } from './fitting.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** `@MappingField({ mapper })` and `<conversion converter>`: the method of that name whose types fit. */
export const namedConverterValue: ValueBuilder = (from, to, site) => {
  if (!site.converter) return undefined;
  const all = site.planning.namedConverters.find(site.converter, to, site.report);
  const fitting = all.filter((it) => mayFeed(from, it.from) && mayFeed(it.to, to));
  // A converter for single values serves each item of a collection.
  if (fitting.length === 0 && all.length > 0 && 'item' in to && ('item' in from || isOpen(from)))
    return undefined;

  const best = mostSpecific(fitting, from, to);
  const [only] = best;
  if (only && best.length === 1)
    return callConverter(only, only.from.kind === 'scalar' ? only.from : UNKNOWN, to, site);
  if (
    isOpen(from) &&
    best.length > 1 &&
    new Set(best.map((it) => describeType(it.from))).size === best.length
  ) {
    return chooseByValue(best, to, site, fallback(best, to, site));
  }
  if (all.length > 0) {
    const signatures = (fitting.length > 0 ? best : all)
      .map((it) => `${describeType(it.from)} to ${describeType(it.to)}`)
      .join('; ');
    site.report(
      'UNKNOWN_CONVERTER',
      `${site.field} needs ${describeType(from)} to ${describeType(to)}, which ${fitting.length > 0 ? 'several methods' : 'no method'} of ` +
        `'${site.converter.name}' fit${fitting.length > 0 ? '' : 's'} (${signatures}). Declare the types of the fields, or give the method { from, to }.`,
    );
  }
  return { kind: 'untyped', field: site.field };
};

/** A method that names a field's type wins over one that takes anything. */
function mostSpecific(
  methods: readonly TypedConverter[],
  from: FieldType,
  to: FieldType,
): TypedConverter[] {
  const score = (it: TypedConverter): number =>
    Number(!isOpen(from) && !isOpen(it.from)) + Number(!isOpen(to) && !isOpen(it.to));
  const top = Math.max(...methods.map(score));
  return methods.filter((it) => score(it) === top);
}

function fallback(methods: readonly TypedConverter[], to: FieldType, site: Site): ValuePlan {
  const expected = methods.map((it) => describeType(it.from)).join(' or ');
  const refuse = (value: unknown): never => {
    throw invalid(expected, value);
  };
  return callConverter(
    methods.find((it) => it.from.kind === 'unknown') ?? { from: UNKNOWN, to, call: refuse },
    UNKNOWN,
    to,
    site,
  );
}
