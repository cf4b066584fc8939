import type { UserFunction } from '../../config/user-function.js';
import { readsOf } from '../../rules/function-text.js';
import { fieldName } from '../../rules/pair.js';
import type { PairContext } from '../context.js';
import type { Link } from '../links/link.js';
import { isByName } from '../plan.js';

/** A factory that hashes or trims what it is given is undone by a copy of the same name. */
export function warnOfOverwritten(
  factory: UserFunction,
  links: readonly Link[],
  context: PairContext,
): void {
  if (factory.length === 0 || context.recipe.kind !== 'declared' || context.recipe.rules.guardsOf)
    return;
  const mayRead = readsOf(factory);
  for (const { from, to, candidates = [] } of links.filter(isByName)) {
    if (!(typeof from === 'function' ? candidates : from).some(mayRead)) continue;
    context.warn(
      'OVERWRITTEN_FIELD',
      "construct()'s factory takes the source, and this field is then copied by name over whatever the factory made of it. " +
        'Use build(...), or ignore(...) the field; to copy it all the same, add field(...).',
      fieldName(context.destination, to.join('.')),
    );
  }
}
