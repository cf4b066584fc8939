// Walks over plans.
import type { PairPlan, ValuePlan } from './plan.js';

/** A value's plan and all those inside it that its declared type leads to, down to the next pair. */
export function flattenValue(plan: ValuePlan): ValuePlan[] {
  const parts = partsOf(plan);
  return parts.length === 0 ? [plan] : [plan, ...parts.flatMap(flattenValue)];
}

function partsOf(plan: ValuePlan): ValuePlan[] {
  switch (plan.kind) {
    case 'list':
    case 'record':
      return [plan.item];
    case 'map':
      return [plan.key, plan.item];
    case 'one-or-many':
      return [plan.one, plan.many];
    case 'call':
      return plan.input ? [plan.input, plan.output] : [plan.output];
    case 'choice':
      return [
        ...(plan.isUnexpected ? [] : plan.cases.map((option) => option.plan)),
        plan.otherwise,
      ];
    case 'scalar':
    case 'member':
    case 'untyped':
    case 'json':
    case 'any':
    case 'value':
    case 'object':
    case 'dynamic':
      return [];
  }
}

export function pairsOf(value: ValuePlan): PairPlan[] {
  return value.kind === 'object' ? [value.pair, ...value.subclassPairs] : [];
}

/** The pairs that a pair's functions call. */
export function nestedPairs({ body }: PairPlan): PairPlan[] {
  const values = body.fields
    .filter(({ value }) => value.kind !== 'scalar')
    .flatMap((field) => flattenValue(field.value));
  return [...values.flatMap(pairsOf), ...body.subtypes.map((subtype) => subtype.pair)];
}

/** A pair and all that it reaches. */
export function reachablePairs(root: PairPlan): Set<PairPlan> {
  const reached = new Set([root]);
  for (const pair of reached) for (const nested of nestedPairs(pair)) reached.add(nested);
  return reached;
}
