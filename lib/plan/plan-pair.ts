import { emptyRules } from '../config/model.js';
import type { ErrorCode } from '../errors/codes.js';
import { type Report, reportAt } from '../errors/diagnostics.js';
import { warnAt, type Warning } from '../errors/warnings.js';
import { DECLARE_FIELDS, pairName, reportNoFields } from '../rules/pair.js';
import type { Recipe } from '../rules/recipe.js';
import type { Rules } from '../rules/resolved-rules.js';
import { nameOf } from '../runtime/class.js';
import { warnOfUnlistedFields } from './checks/listed-fields.js';
import { warnOfBypassedGuards, warnOfOneWayMapping } from './checks/other-mappings.js';
import { warnOfUnseenTypes } from './checks/unseen-types.js';
import { checkCompleteness } from './completeness.js';
import { destinationFields, planConstruction } from './construction.js';
import { isPlainCopy, type PairContext, type Planning } from './context.js';
import { readFieldMappings } from './links/by-field-mappings.js';
import { linkFields } from './links/link-fields.js';
import { planField } from './plan-field.js';
import { EMPTY_BODY, type PairBody, type Scope } from './plan.js';
import { planSubtypes } from './subtypes.js';

export function createContext(
  recipe: Recipe,
  scope: Scope,
  planning: Planning,
  report: Report,
): { context: PairContext; rules: Rules; warnings: Warning[] } {
  const { destination } = recipe;
  const isOwn = recipe.kind === 'declared' && !recipe.rules.guardsOf;
  const source = isOwn ? planning.schema.sourceOf(recipe) : recipe.source;
  const rules: Rules = recipe.kind === 'declared' ? recipe.rules : emptyRules(recipe);
  const warnings: Warning[] = [];
  const context: PairContext = {
    source,
    destination,
    planning,
    schema: planning.schema,
    recipe,
    scope,
    fields: {
      source: planning.fieldsOf(source, destination),
      destination: destinationFields(rules, planning),
    },
    fieldMappings: { links: [], withheld: { source: [], destination: [] } },
    report: reportAt(report, pairName(recipe)),
    warn: warnAt(warnings, pairName(recipe)),
  };
  return { context, rules, warnings };
}

/** Plans one pair's body. Nested pairs are only registered. */
export function planPair(
  recipe: Recipe,
  scope: Scope,
  planning: Planning,
  report: Report,
): PairBody {
  const problems: Parameters<Report>[] = [];
  const { context, rules, warnings } = createContext(recipe, scope, planning, report);
  const body = planBody(
    rules,
    { ...context, report: (...problem) => problems.push(problem) },
    problems,
  );
  reportByCause(problems, rules, context);
  return Object.assign(body, { warnings });
}

function planBody(
  rules: Rules,
  bare: PairContext,
  problems: readonly unknown[],
): Omit<PairBody, 'warnings'> {
  const { recipe, scope } = bare;
  const usesFieldMappings =
    recipe.kind !== 'class-rules' && recipe.source !== recipe.destination && !isPlainCopy(bare);
  const context = usesFieldMappings ? { ...bare, fieldMappings: readFieldMappings(bare) } : bare;
  const subtypes = planSubtypes(rules, context);
  if (scope.only !== undefined)
    return { ...EMPTY_BODY, subtypes, fields: planKey(scope.only, rules, context) };

  const links = linkFields(context, rules).map((link) =>
    scope.withheld?.includes(link.to[0] ?? '') ? { ...link, when: () => false } : link,
  );
  const fields = links
    .map((link) => planField(link, links, context))
    .filter((it) => it !== undefined);
  const unmapped = checkCompleteness(links, rules, context);
  if (links.length === 0) checkRelationship(rules, problems.length > 0, context);
  warnOfBypassedGuards(links, context);
  warnOfOneWayMapping(context);
  warnOfUnseenTypes(fields, context);
  warnOfUnlistedFields(fields, context);
  const { before, after, cycles } = rules;
  const { construction, immutable } = planConstruction(rules, links, context);
  return {
    construction,
    immutable,
    fields,
    subtypes,
    before,
    after,
    cycles,
    unmapped,
    isCopy: recipe.kind === 'by-name' && recipe.source === recipe.destination,
    ignored: rules.ignored,
    mayLackTag: rules.guardsOf !== undefined,
  };
}

const OF_MISSING_FIELDS: readonly ErrorCode[] = [
  'ABSENT_RELATIONSHIP',
  'NO_FIELDS',
  'UNKNOWN_FIELD',
  'UNMAPPED_FIELD',
];

/** Where a class shows no fields, that is the problem, and not each field that it lacks. */
function reportByCause(
  problems: readonly Parameters<Report>[],
  rules: Rules,
  context: PairContext,
): void {
  const needsFields = rules.subtypes.length === 0 && !rules.construction;
  const bare = (['destination', 'source'] as const).filter(
    (side) => needsFields && context[side] !== Object && context.fields[side].size === 0,
  );
  for (const [code, ...rest] of problems) {
    if (bare.length === 0 || !OF_MISSING_FIELDS.includes(code)) context.report(code, ...rest);
    else
      for (const side of bare)
        reportNoFields(context[side], side === 'source' ? code : 'NO_FIELDS', context);
  }
}

/** A key is matched even where the mapping ignores it, so that a client can name ids but not set them. */
function planKey(key: string, rules: Rules, context: PairContext): PairBody['fields'] {
  const isKey = (name: string): boolean =>
    name === key || context.fields.destination.get(name)?.textOf === key;
  const withKey = {
    ...rules,
    ignored: rules.ignored.filter((name) => !isKey(name)),
    ignoredSource: rules.ignoredSource.filter((name) => !isKey(name)),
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
function checkRelationship(rules: Rules, isExplained: boolean, context: PairContext): void {
  if (rules.construction || rules.guardsOf || rules.subtypes.length > 0) return;
  if (![...context.fields.destination.values()].some((field) => field.writable)) {
    context.report(
      'NO_FIELDS',
      `${nameOf(context.destination)} has no fields to write. ${DECLARE_FIELDS}`,
    );
  } else if (!isExplained && rules.ignored.length === 0 && rules.after.length === 0) {
    const fix =
      context.recipe.kind === 'class-rules'
        ? "Add the other class to the rules' classes."
        : 'Add a field() rule, or check the classes.';
    context.report(
      'ABSENT_RELATIONSHIP',
      `No field of one is related to a field of the other. ${fix}`,
    );
  }
}
