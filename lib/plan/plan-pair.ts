import { emptyRules } from '../config/model.js';
import { type Report, reportAt } from '../errors/diagnostics.js';
import { nameOf } from '../runtime/class.js';
import type { Recipe } from './catalog.js';
import { checkCompleteness } from './completeness.js';
import { destinationFields, planConstruction } from './construction.js';
import { DECLARE_FIELDS, type PairContext, pairName, type Planning } from './context.js';
import type { Rules } from './inheritance.js';
import type { Link } from './links/link.js';
import { linkFields } from './links/link-fields.js';
import { planField } from './plan-field.js';
import { EMPTY_BODY, type PairBody, type Scope } from './plan.js';
import { planSubtypes } from './subtypes.js';

/** Plans one pair's body. Nested pairs are only registered. */
export function planPair(
  recipe: Recipe,
  scope: Scope,
  planning: Planning,
  report: Report,
): PairBody {
  const rules: Rules = recipe.kind === 'declared' ? recipe.rules : emptyRules(recipe);
  const warnings: string[] = [];
  const context: PairContext = {
    source: recipe.source,
    destination: recipe.destination,
    planning,
    recipe,
    scope,
    fields: {
      source: planning.schema.of(recipe.source).fields,
      destination: destinationFields(rules, planning.schema),
    },
    report: reportAt(report, pairName(recipe)),
    warn: (message) => warnings.push(`${pairName(recipe)}: ${message}`),
  };
  const subtypes = planSubtypes(rules, context);
  if (scope.only !== undefined)
    return { ...EMPTY_BODY, subtypes, fields: planKey(scope.only, rules, context) };

  const links = linkFields(context, rules);
  const fields = links.flatMap((link) => planField(link, links, context) ?? []);
  const unmapped = checkCompleteness(links, rules, context);
  checkRelationship(links, rules, context);
  const { before, after, cycles } = rules;
  return {
    ...planConstruction(rules, links, context),
    fields,
    subtypes,
    before,
    after,
    cycles,
    unmapped,
    warnings,
  };
}

/** A key is matched even where the mapping ignores it, so that a client can name ids but not set them. */
function planKey(key: string, rules: Rules, context: PairContext): PairBody['fields'] {
  const withKey = {
    ...rules,
    ignored: rules.ignored.filter((name) => name !== key),
    ignoredSource: rules.ignoredSource.filter((name) => name !== key),
  };
  const link = linkFields(context, withKey).find(({ to }) => to.length === 1 && to[0] === key);
  if (link) return [planField({ ...link, default: undefined }, [], context) ?? []].flat();
  context.report(
    'UNMAPPED_FIELD',
    `Nothing fills '${key}', the key of these items. Add field('${key}', ...).`,
  );
  return [];
}

/** A mapping that moves nothing would give empty objects without a word. */
function checkRelationship(links: readonly Link[], rules: Rules, context: PairContext): void {
  if (links.length > 0 || rules.construction || rules.subtypes.length > 0) return;
  if (![...context.fields.destination.values()].some((field) => field.writable)) {
    context.report(
      'NO_FIELDS',
      `${nameOf(context.destination)} has no fields to write. ${DECLARE_FIELDS}`,
    );
  } else if (
    rules.ignored.length === 0 &&
    rules.after.length === 0 &&
    context.scope.require === 'none'
  ) {
    context.report(
      'ABSENT_RELATIONSHIP',
      'No field of one is related to a field of the other. Add a field() rule, or check the classes.',
    );
  }
}
