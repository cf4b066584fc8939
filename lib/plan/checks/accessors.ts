import { didYouMean } from '../../errors/did-you-mean.js';
import type { Side } from '../../rules/pair.js';
import { nameOf } from '../../runtime/class.js';
import type { PairContext } from '../context.js';

/** An accessor may name a private field that shows nowhere else, so only a near miss of a known one is doubtful. */
export function warnOfMistypedAccessors(side: Side, context: PairContext): void {
  const accessors = context.planning.catalog.book
    .of(context[side])
    .decorated.flatMap((it) => it.accessors);
  if (accessors.length === 0) return;
  const known = [context.source, context.destination].flatMap((type) => [
    ...context.schema.of(type).fields.keys(),
  ]);
  const withoutAccessor = known.filter(
    (name) => !accessors.some((it) => it.name === name) && !name.startsWith('_'),
  );
  for (const { name } of accessors.filter((it) => !known.includes(it.name))) {
    const hint = didYouMean(name, withoutAccessor);
    if (hint)
      context.warn(
        'UNUSED_RULE',
        `an accessor of ${nameOf(context[side])} is for '${name}', which is no field.${hint} If it is a private one, declare it with api.types(...).`,
      );
  }
}
