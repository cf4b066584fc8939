import type { TypedConverter } from '../../rules/converters.js';
import { isSubclass, lineage } from '../../runtime/class.js';
import { type FieldType, sameType, UNKNOWN } from '../../schema/field-type.js';
import type { ValuePlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** `api.converter(From, To, fn)`: by the declared type, or for an open one by the value's. */
export const converterValue: ValueBuilder = (from, to, site) => {
  if (site.converted || site.converter) return undefined;
  // A request is read into its DTO and then mapped; String to String must run once, not twice.
  const candidates = site.planning.converters
    .into(to)
    .filter((it) => !site.scope.request || !sameType(it.from, to));
  const fitting = nearestFirst(candidates).find((converter) => fits(from, converter.from));
  if (fitting) return callConverter(fitting, from, to, site);
  if (!isOpen(from) || !candidates.some(isTestable)) return undefined;
  return chooseByValue(
    candidates,
    to,
    site,
    site.plan(from, to, { converted: true, key: site.key }),
  );
};

/** A scalar is converted to `input` first: a driver may give '1.50' where a number was promised. */
export function callConverter(
  { call }: TypedConverter,
  input: FieldType,
  to: FieldType,
  site: Site,
): ValuePlan {
  return {
    kind: 'call',
    input: input.kind === 'scalar' ? { kind: 'scalar', to: input.name } : undefined,
    call,
    output: site.plan(UNKNOWN, to, { converted: true, converter: undefined, key: site.key }),
  };
}

export function chooseByValue(
  converters: readonly TypedConverter[],
  to: FieldType,
  site: Site,
  otherwise: ValuePlan,
): ValuePlan {
  const cases = nearestFirst(converters)
    .filter(isTestable)
    .map((it) => ({ type: it.from, plan: callConverter(it, UNKNOWN, to, site) }));
  return { kind: 'choice', cases, otherwise };
}

export function fits(type: FieldType, wanted: FieldType): boolean {
  if (type.kind === 'class' && wanted.kind === 'class') return isSubclass(type.class, wanted.class);
  return type.kind !== 'unknown' && sameType(type, wanted);
}

function isTestable({ from }: TypedConverter): boolean {
  return from.kind === 'scalar' || from.kind === 'class' || from.kind === 'json';
}

function nearestFirst(converters: readonly TypedConverter[]): TypedConverter[] {
  const depthOf = ({ from }: TypedConverter): number =>
    from.kind === 'class' ? lineage(from.class).length : 0;
  return converters.toSorted((a, b) => depthOf(b) - depthOf(a));
}
