import { onlyGuards } from '../rules/guards.js';
import { byName, declared } from '../rules/recipe.js';
import type { Rules } from '../rules/resolved-rules.js';
import { isSubclass, lineage } from '../runtime/class.js';
import type { PairContext } from './context.js';
import type { SubtypePlan } from './plan.js';

/** The subtypes in the order to test them: the most derived class first. */
export function planSubtypes(rules: Rules, context: PairContext): SubtypePlan[] {
  const { planning, scope } = context;
  if (scope.request) {
    return (scope.request.subtypes.get(context.destination) ?? []).map((subtype) => {
      const dto = subtype.pair.source === Object ? context.destination : subtype.pair.source;
      return { ...subtype, pair: planning.pair(byName(Object, dto), scope) };
    });
  }
  const { subtypes } = rules.guardsOf && rules.source === Object ? rules.guardsOf : rules;
  const plans = subtypes.flatMap(({ source, destination, tag }): SubtypePlan | [] => {
    const own = planning.catalog.mappings.get({ source, destination });
    const sharesClass = subtypes.filter((other) => other.source === source).length > 1;
    const hasOwnClass =
      source !== Object && !isSubclass(context.source, source) && !(tag && sharesClass);
    return own
      ? {
          pair: planning.pair(
            rules.guardsOf
              ? declared(onlyGuards(own, rules.source, context.schema), scope.origin)
              : declared(own),
            scope,
          ),
          sourceClass: hasOwnClass ? source : undefined,
          tag,
        }
      : [];
  });
  return plans.sort((a, b) => lineage(b.pair.source).length - lineage(a.pair.source).length);
}
