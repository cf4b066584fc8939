import type { TypedConverter } from '../../rules/converters.js';
import { keysOfLiterals } from '../../rules/function-text.js';
import { lineage } from '../../runtime/class.js';
import {
  describeType,
  type FieldType,
  heldClasses,
  holdsOnly,
  innermost,
  sameType,
  UNKNOWN,
} from '../../schema/field-type.js';
import { isShape } from '../../schema/shapes.js';
import type { ValuePlan } from '../plan.js';
import { fits, mayFeed } from './fitting.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** `api.converter(From, To, fn)`: by the value's own class, else by its declared type. */
export const converterValue: ValueBuilder = (from, to, site) => {
  if (site.converted || site.converter || site.isTested) return undefined;
  if (site.planning.converters.into(to).length === 0 && !site.scope.reversed) return undefined;
  // A request is read into its DTO and then mapped, and String to String must run once, not twice.
  const isFinal = ({ from: taken }: TypedConverter): boolean =>
    site.origin === 'conversion'
      ? overlaps(taken, to)
      : !!site.scope.request && sameType(taken, to);
  const candidates = site.planning.converters.into(to).filter((it) => !isFinal(it));
  // A record is a plain object, and a class would otherwise be filled from it by name.
  const takesRecord = (taken: FieldType): boolean =>
    from.kind === 'record' && taken.kind === 'json' && to.kind === 'class';
  const fitting = nearestFirst(candidates).find(
    (it) => fits(from, it.from) || takesRecord(it.from),
  );
  if (!fitting && site.scope.reversed) warnOfOneWay(from, to, site);
  const isVague = !fitting && (isOpen(innermost(from)) || from.kind === 'union');
  const byValue = candidates.filter((it) =>
    isVague && mayFeed(from, it.from) ? isTestable(it) : takesInstances(it) && !fits(from, it.from),
  );
  if (byValue.length === 0) return fitting && callConverter(fitting, from, to, site);

  const needsConverter =
    isVague && 'item' in from && !('item' in to) && byValue.some((it) => 'item' in it.from);
  const otherwise = fitting
    ? callConverter(fitting, from, to, site)
    : site.plan(needsConverter ? UNKNOWN : from, to, { isTested: true, key: site.key });
  return { ...chooseByValue(byValue, to, site, otherwise), isUnexpected: !isVague };
};

/** The conversion table does not undo what a converter did on the way there. */
function warnOfOneWay(from: FieldType, to: FieldType, { planning, field, warn }: Site): void {
  if (!planning.converters.into(from).some((forward) => fits(to, forward.from))) return;
  const [there, back] = [describeType(to), describeType(from)];
  warn(
    'ONE_WAY_MAPPING',
    `reverse() does not invert the converter from ${there} to ${back}. Declare one from ${back} to ${there}, or give the field a convert.`,
    field,
  );
}

/** Whether a value that has the type `to` already would be taken for one of type `from`. */
function overlaps(from: FieldType, to: FieldType): boolean {
  if ('item' in from && 'item' in to) return from.kind === to.kind && overlaps(from.item, to.item);
  if (from.kind === 'scalar' && to.kind === 'enum') return holdsOnly(to, from.name);
  return fits(to, from) || (from.kind === 'json' && to.kind === 'record');
}

function takesInstances({ from }: TypedConverter): boolean {
  return (
    (from.kind === 'class' && !isShape(from.class)) ||
    (from.kind === 'scalar' && from.name === 'Date')
  );
}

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
    output: site.plan(UNKNOWN, to, {
      converted: true,
      origin: 'conversion',
      maker: site.maker ?? {
        neighbours: heldClasses(input),
        ownKeys: keysOfLiterals(call),
        isDirect: false,
      },
      converter: undefined,
      key: site.key,
    }),
  };
}

export function chooseByValue(
  converters: readonly TypedConverter[],
  to: FieldType,
  site: Site,
  otherwise: ValuePlan,
): ValuePlan & { kind: 'choice' } {
  const cases = nearestFirst(converters)
    .filter(isTestable)
    .map((it) => ({ type: it.from, plan: callConverter(it, UNKNOWN, to, site) }));
  return { kind: 'choice', cases, otherwise };
}

function isTestable({ from }: TypedConverter): boolean {
  const { kind } = innermost(from);
  return from.kind !== 'unknown' && !['enum', 'union', 'value'].includes(kind);
}

function nearestFirst(converters: readonly TypedConverter[]): TypedConverter[] {
  const depthOf = ({ from }: TypedConverter): number =>
    from.kind === 'class' ? lineage(from.class).length : from.kind === 'json' ? -1 : 0;
  return converters.toSorted((a, b) => depthOf(b) - depthOf(a));
}
