import { emptyRules } from '../../config/model.js';
import { type Class, isSubclass } from '../../runtime/class.js';
import { declared, type Recipe } from '../recipe.js';
import type { Choice, Known, Question } from './question.js';

/** A discriminator's class takes its own mapping. If it has none, it has the rules of the base's, as a subtype would. */
export function forVariant(
  asked: Question,
  base: Class,
  choose: (question: Question) => Choice,
  { catalog, schema }: Known,
): Choice {
  const { type, destination, expected } = asked;
  const question = { ...asked, base: undefined };
  const own = choose({ ...question, expected: undefined });
  const hasOwn =
    type === Object
      ? catalog.mappings.into(destination).length > 0
      : !!catalog.find(type, destination);
  const ofBase = choose({ ...question, destination: base, existing: undefined });
  const isRuled = (way: Choice): boolean =>
    typeof way === 'object' && way.kind === 'declared' && way.rules.subtypes.length > 0;
  if (isRuled(ofBase) && expected) return choose({ ...question, destination: base });
  if (hasOwn || isSubclass(type, destination) || typeof ofBase === 'string') return own;

  const narrowed = (way: Recipe): Recipe => {
    if (isRuled(way)) return way;
    const rules = way.kind === 'declared' ? way.rules : emptyRules(way);
    const source = isSubclass(type, way.source) && schema.of(type).fields.size > 0 ? type : Object;
    return declared(
      { ...rules, source, destination, require: 'none', construction: undefined },
      way.origin,
    );
  };
  if (ofBase.kind === 'class-rules' || ofBase.kind === 'convention') return ofBase;
  if (ofBase.kind !== 'by-shape') return narrowed(ofBase);
  const { source, destination: mapped, both, neither } = ofBase.ways;
  return {
    ...ofBase,
    ways: {
      source: narrowed(source),
      destination: narrowed(mapped),
      both: narrowed(both),
      neither: narrowed(neither),
    },
  };
}
