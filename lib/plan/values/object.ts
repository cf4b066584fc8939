import { mappingMarks } from '../../config/decorators/mapping.js';
import { choose } from '../../rules/choice/choose.js';
import { warnOfUnknownSource } from '../../rules/choice/doubts.js';
import type { Question, SeenValue } from '../../rules/choice/question.js';
import { DECLARE_FIELDS } from '../../rules/pair.js';
import { type Class, isSubclass, nameOf } from '../../runtime/class.js';
import { constructorOf, isShape } from '../../schema/shapes.js';
import type { DynamicPlan, PairPlan, ValuePlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** A nested object: the mapping for its declared class is chosen now, and for any other value on the call. */
export const objectValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'class') return undefined;
  const { planning, scope, origin, maker, copies = false } = site;
  const destination = to.class;
  const { isValue, isOpaque } = planning.schema.of(destination);
  const dynamic: DynamicPlan = {
    kind: 'dynamic',
    destination,
    scope,
    origin,
    maker,
    copies,
  };

  if (scope.request && !isValue) return planFor(Object, dynamic, site);
  // A plain object whose names are known is still a plain object to the mappings into its class.
  const isRow = from.kind === 'class' && isShape(from.class);
  const mappings = planning.catalog.mappings.into(destination);
  if (isRow && planning.catalog.find(Object, destination, scope.side) && !origin)
    return planFor(Object, dynamic, site);
  if (isOpen(from) || from.kind === 'record' || (isRow && mappings.length === 1)) {
    if (!origin && !scope.request)
      warnOfUnknownSource(site.field, destination, planning, site.warn);
    return dynamic;
  }
  if (from.kind !== 'class') return undefined;

  const expected = from.class;
  const hasMapping = planning.catalog.find(expected, destination, scope.side) !== undefined;
  if (!hasMapping && expected === destination && !isRow) {
    // @Mapping is a mapping to any class, its own included.
    return { ...dynamic, expected, copies: copies || mappingMarks.inherited(expected).length > 0 };
  }
  if (hasMapping || !isOpaque) return planFor(expected, { ...dynamic, expected }, site);
  site.report(
    'NO_FIELDS',
    `${site.field} is ${nameOf(destination)}, which has no fields to fill from ${nameOf(expected)}. ` +
      `If it is a value class, declare api.converter(...) for the two. ${DECLARE_FIELDS}`,
  );
  return dynamic;
};

function planFor(type: Class, other: DynamicPlan, { planning, scope }: Site): ValuePlan {
  const pairFor = (source: Class): PairPlan[] => {
    const choice = choose(questionAt(other, { type: constructorOf(source) }), planning);
    return typeof choice === 'string' || choice.kind === 'by-shape'
      ? []
      : [planning.pair(choice, scope)];
  };
  const [pair] = pairFor(type);
  if (!pair) return other;
  const subclassPairs = planning.catalog.mappings
    .into(other.destination)
    .filter(({ source }) => type !== Object && source !== type && isSubclass(source, type))
    .flatMap(({ source }) => pairFor(source));
  return { kind: 'object', type: constructorOf(type), pair, other, subclassPairs };
}

/** What to ask about a value in a field. */
export function questionAt(
  { destination, base, expected, origin, maker, copies, scope }: DynamicPlan,
  seen: SeenValue,
): Question {
  const place = scope.request ? 'input' : 'field';
  return {
    ...seen,
    destination,
    base,
    expected,
    origin,
    maker,
    copies,
    place,
    side: scope.side,
  };
}
