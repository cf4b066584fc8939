import { relate, type Relation } from '../../rules/class-rules/relations.js';
import { otherSide, type Side } from '../../rules/pair.js';
import type { PairContext } from '../context.js';
import { firstPresent, type Link } from './link.js';

/** The links that JMapper's rules on one of the two classes give, for the fields that are not decided. */
export function classRuleLinks(
  side: Side,
  context: PairContext,
  decided: ReadonlySet<string>,
): Link[] {
  const { book } = context.planning.catalog;
  const rules = book.fieldRules(context[side]);
  if (!rules) return [];
  // Under a profile only the destination's fields count: a source's rule for none of them is idle.
  const isRequired = (own: string): boolean =>
    context.recipe.kind === 'class-rules' || (side === 'destination' && !decided.has(own));
  const links = relate(rules, side, context, book, isRequired).map((relation) =>
    toLink(relation, side),
  );
  const undecided = links.filter(
    ({ to }) => !decided.has(to.join('.')) && !decided.has(to[0] ?? ''),
  );
  // Java writes scalars first, and the later of two writes to one field wins.
  const isScalar = ({ from, to }: Link): boolean =>
    isScalarField('source', from, context) && isScalarField('destination', to, context);
  return [...undecided.filter(isScalar), ...undecided.filter((link) => !isScalar(link))];
}

function toLink({ own, targets, accessor, where }: Relation, side: Side): Link {
  const [target = []] = targets;
  const leafAccessor =
    accessor && (accessor.get ?? accessor.set) ? { ...accessor, side: otherSide(side) } : undefined;
  const link = { origin: 'class rule', where, leafAccessor } as const;
  if (side === 'source') return { ...link, from: [own], to: target };
  return { ...link, ...firstPresent(targets), to: [own] };
}

function isScalarField(side: Side, path: Link['from'], context: PairContext): boolean {
  const kind =
    typeof path === 'function' || path.length > 1
      ? 'unknown'
      : context.fields[side].get(path[0] ?? '')?.type.kind;
  return kind === 'scalar' || kind === 'unknown' || kind === undefined;
}
