import { isSubclass, lineage } from '../../runtime/class.js';
import { type FieldType, sameType, UNKNOWN } from '../../schema/field-type.js';
import type { TypedConverter } from '../converters.js';
import type { ValuePlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** `api.converter(From, To, fn)`. */
export const converterValue: ValueBuilder = (from, to, site) => {
  if (site.converted) return undefined;
  // A request is read into its DTO and then mapped; String to String must run once, not twice.
  const candidates = site.planning.converters
    .into(to)
    .filter((it) => !site.scope.request || !sameType(it.from, to));
  return chooseConverter(candidates, from, to, site, () =>
    site.plan(from, to, { converted: true, key: site.key }),
  );
};

/** The converter for a declared type; for an open one, a choice by the run-time value. */
export function chooseConverter(
  candidates: readonly TypedConverter[],
  from: FieldType,
  to: FieldType,
  site: Site,
  otherwise: () => ValuePlan,
): ValuePlan | undefined {
  const nearestFirst = candidates.toSorted((a, b) => depthOf(b.from) - depthOf(a.from));
  const call = ({ call }: TypedConverter, input?: ValuePlan): ValuePlan => ({
    kind: 'call',
    input,
    call,
    output: site.plan(UNKNOWN, to, { converted: true, key: site.key }),
  });
  const fitting = nearestFirst.find((converter) => fits(from, converter.from));
  if (fitting) {
    // A driver may give '1.50' for a number, and the converter was promised a number.
    return call(fitting, from.kind === 'scalar' ? { kind: 'scalar', to: from.name } : undefined);
  }
  const testable = nearestFirst.filter(({ from: { kind } }) =>
    ['scalar', 'class', 'json'].includes(kind),
  );
  if (!isOpen(from) || testable.length === 0) return undefined;
  const cases = testable.map((converter) => ({ type: converter.from, plan: call(converter) }));
  return { kind: 'choice', cases, otherwise: otherwise() };
}

export function fits(type: FieldType, wanted: FieldType): boolean {
  if (type.kind === 'class' && wanted.kind === 'class') return isSubclass(type.class, wanted.class);
  return type.kind !== 'unknown' && sameType(type, wanted);
}

function depthOf(type: FieldType): number {
  return type.kind === 'class' ? lineage(type.class).length : 0;
}
