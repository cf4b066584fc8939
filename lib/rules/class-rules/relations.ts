import type { AttributeRule, GlobalRule, Member } from '../../config/class-rules.js';
import { type Report, reportAt } from '../../errors/diagnostics.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import { lineage, nameOf } from '../../runtime/class.js';
import type { Field } from '../../schema/field.js';
import { DECLARE_FIELDS, fieldName, otherSide, type PairView, type Side } from '../pair.js';
import type { FieldRules, RuleBook } from './rule-book.js';

/** That a field of the configured class goes with a field or path of the other. */
export interface Relation {
  readonly own: string;
  /** One path. For a plain source, whose fields only the call shows, each candidate. */
  readonly targets: readonly (readonly string[])[];
  /** The accessors that the rule gives its target. */
  readonly accessor?: Member;
  readonly where?: string;
}

/** Whether a rule for this field of the configured class has to find its target. */
type IsRequired = (own: string) => boolean;

/** A generated file can repeat one mistake thousands of times. */
const MOST_NAMED = 50;
const PATH = /^\$\{(.*)\}$/s;

/** Applies the configured class's rules to the other class. */
export function relate(
  rules: FieldRules,
  side: Side,
  pair: PairView,
  book: RuleBook,
  isRequired: IsRequired,
): Relation[] {
  const target = pair[otherSide(side)];
  const ownFields = pair.fields[side];
  for (const { field, where } of rules.attributes.filter(
    (rule) => !ownFields.has(rule.field.name),
  )) {
    const hint = didYouMean(field.name, ownFields.keys()) || ` ${DECLARE_FIELDS}`;
    reportAt(pair.report, where)(
      'UNKNOWN_FIELD',
      `${nameOf(pair[side])} has no field '${field.name}'.${hint}`,
    );
  }

  const isCovered = coverageOf(rules.global, side, pair);
  const targetNames = subclassFirst(otherSide(side), pair).map((field) => field.name);
  return subclassFirst(side, pair).flatMap((field): Relation | [] => {
    const own = rules.attributes.filter((rule) => rule.field.name === field.name);
    const global = isCovered(field) ? rules.global : undefined;
    if (global && own.some(namesTarget)) {
      pair.warn(
        'UNUSED_RULE',
        `the rule for ${fieldName(pair[side], field.name)} is hidden by the class's global rule. Add the field to its excluded list.`,
      );
    }
    const rule = (global ? [global] : own).find(
      (candidate) => book.positionOf(candidate, target) >= 0,
    );
    const isByName = global !== undefined && !global.value?.name;
    if (!rule || (isByName && pair.fields[otherSide(side)].get(field.name)?.notMapped)) return [];
    const report = reportAt(pair.report, rule.where);
    const members = targetsOf(rule, book.positionOf(rule, target), field.name, report);
    const patterns = members.map(({ name }) => name || field.name);
    const matches = patterns.map((pattern) =>
      findTarget(pattern, targetNames, otherSide(side), pair, report),
    );
    const found = matches.flat();
    if (found.length > 0) {
      const accessor = members[matches.findIndex((paths) => paths.length > 0)];
      return {
        own: field.name,
        targets: target === Object ? found : found.slice(0, 1),
        accessor,
        where: rule.where,
      };
    }
    if (patterns.length > 0 && isRequired(field.name)) {
      const fix = global
        ? `Add '${field.name}' to the global rule's excluded list.`
        : 'Correct the rule, or limit it with classes.';
      const hint =
        target === Object
          ? ' A plain object has no fields to match: pass { from }.'
          : didYouMean(patterns[0] ?? '', targetNames);
      report(
        'UNKNOWN_FIELD',
        `${fieldName(pair[side], field.name)} goes with '${patterns.join("' or '")}', but ${nameOf(target)} has no such field.${hint} ${fix}`,
      );
    }
    return [];
  });
}

/** An XML rule may be there only to give a field its accessors. */
function namesTarget({ field, value, attributes }: AttributeRule): boolean {
  return value !== undefined || attributes.length > 0 || (field.get ?? field.set) === undefined;
}

function targetsOf(
  rule: AttributeRule | GlobalRule,
  position: number,
  own: string,
  report: Report,
): readonly Member[] {
  if (!('field' in rule) || rule.attributes.length === 0) return [rule.value ?? { name: '' }];
  const { attributes } = rule;
  if (rule.classes.length === 0) return attributes;
  if (rule.classes.length === attributes.length) return attributes.slice(position, position + 1);
  report(
    'INVALID_CONFIGURATION',
    `The rule for '${own}' has ${attributes.length} attributes and ${rule.classes.length} classes. Give one for each; '' stands for the field's own name.`,
  );
  return [];
}

function findTarget(
  pattern: string,
  names: readonly string[],
  side: Side,
  pair: PairView,
  report: Report,
): string[][] {
  const isOpen = pair[side] === Object;
  // Paths are always null-safe here, so Java's `?` marker needs no meaning.
  const path = PATH.exec(pattern)?.[1]
    ?.split('.')
    .map((step) => step.replaceAll('?', '').trim());
  if (path) return isOpen || names.includes(path[0] ?? '') ? [path] : [];
  if (names.includes(pattern) || (isOpen && /^[\p{L}\d_$-]+$/u.test(pattern))) return [[pattern]];
  const matches = matcherOf(pattern, report);
  const usable = (name: string): boolean => isUsable(pair.fields[side].get(name), side);
  const name = names.find((candidate) => usable(candidate) && matches(candidate));
  return name === undefined ? [] : [[name]];
}

function coverageOf(
  global: GlobalRule | undefined,
  side: Side,
  pair: PairView,
): (field: Field) => boolean {
  if (!global) return () => false;
  const report = reportAt(pair.report, global.where);
  const names = [...pair.fields[side].keys()];
  const matching = (pattern: string): string[] => names.filter(matcherOf(pattern, report));
  const included = new Set(global.attributes.flatMap(({ name }) => matching(name)));
  const excluded = new Set(global.excluded.flatMap(matching));
  const idle = global.excluded.filter((pattern) => matching(pattern).length === 0);
  for (const name of idle.slice(0, MOST_NAMED)) {
    pair.warn(
      'UNUSED_RULE',
      `the global rule of ${nameOf(pair[side])}${global.where ? ` (${global.where})` : ''} excludes '${name}', which is none of its fields.${didYouMean(name, names)} Correct it, or take it off the list.`,
    );
  }
  return (field) =>
    isUsable(field, side) &&
    (global.attributes.length === 0 || included.has(field.name)) &&
    !excluded.has(field.name);
}

/** Whether a pattern may pick this field. A rule that names it outright always can. */
function isUsable(field: Field | undefined, side: Side): boolean {
  return (
    field !== undefined &&
    !field.backs &&
    !field.notMapped &&
    (side === 'source' ? field.readable : field.writable)
  );
}

function matcherOf(pattern: string, report: Report): (name: string) => boolean {
  if (/^\w*$/.test(pattern)) return (name) => name === pattern;
  try {
    const whole = new RegExp(`^(?:${new RegExp(pattern).source})$`);
    return (name) => name === pattern || whole.test(name);
  } catch {
    report(
      'INVALID_CONFIGURATION',
      `'${pattern}' is neither a field's name nor a valid regular expression. Correct it.`,
    );
    return () => false;
  }
}

/** Java's order: declaration order, a subclass's fields before its ancestors'. */
function subclassFirst(side: Side, pair: PairView): Field[] {
  const ancestors = lineage(pair[side])
    .slice(1)
    .map((type) => pair.schema.of(type).fields);
  const age = ({ name }: Field): number => ancestors.findLastIndex((fields) => fields.has(name));
  return [...pair.fields[side].values()].sort((a, b) => age(a) - age(b));
}
