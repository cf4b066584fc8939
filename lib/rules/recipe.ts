import type { ClassPair } from '../config/model.js';
import type { Class } from '../runtime/class.js';
import type { Side } from './pair.js';
import type { Rules } from './resolved-rules.js';

/**
 * What made a value, where that is not the source. A `function` may return anything; what a
 * `conversion` returns is in the destination's shape, as is an object that was mapped before.
 */
export type Origin = 'function' | 'conversion';

/** What a pair is planned from. */
export type Recipe = ClassPair & { readonly origin?: Origin } & (
    | { readonly kind: 'declared'; readonly rules: Rules }
    | { readonly kind: 'class-rules'; readonly side: Side }
    | { readonly kind: 'convention' }
    | { readonly kind: 'by-name' }
  );

export function byName(source: Class, destination: Class, origin?: Origin): Recipe {
  return { kind: 'by-name', source, destination, origin };
}

export function declared(rules: Rules, origin?: Origin): Recipe {
  return { kind: 'declared', source: rules.source, destination: rules.destination, rules, origin };
}

/** Whether nobody declared this recipe, by a profile or on a class. */
export function isImplied(recipe: Recipe): boolean {
  return recipe.kind === 'by-name' || (recipe.kind === 'declared' && !!recipe.rules.guardsOf);
}
