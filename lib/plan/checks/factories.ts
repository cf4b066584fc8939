import type { UserFunction } from '../../config/user-function.js';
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
  const mayRead = readsOf(String(factory));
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

/** Which of its source's fields a function may read, as far as its text tells. One that hands the source on may read any. */
function readsOf(text: string): (name: string) => boolean {
  const [head = '', parameter] =
    /^(?:async\b\s*)?(?:[\w$\s*]*\(\s*)?(\{[^}]*\}|[\w$]+)/.exec(text) ?? [];
  if (parameter === undefined) return () => true;
  const words = parameter.split(/[^\w$]+/);
  if (parameter.startsWith('{')) return (name) => parameter.includes('...') || words.includes(name);
  const uses = [
    ...text
      .slice(head.length)
      .matchAll(/(?<![\w$]|[^.]\.)([\w$]+)(?:\s*\??\.\s*([\w$]+)(\s*\()?)?/g),
  ].filter(([, name]) => name === parameter);
  return (name) =>
    uses.some(([, , field, call]) => field === undefined || field === name || call !== undefined);
}
