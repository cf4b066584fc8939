import { type Report, reportAt } from '../errors/diagnostics.js';
import { withAccessor } from '../rules/class-rules/accessors.js';
import { fieldName, type Side } from '../rules/pair.js';
import {
  openField,
  type PathRoot,
  pathText,
  resolvePath,
  splitPath,
  startsWith,
} from '../rules/paths.js';
import { isImplied } from '../rules/recipe.js';
import { JSON_TYPE, UNKNOWN } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import { parseReflectedType } from '../schema/parse-type.js';
import type { PairContext, Planning } from './context.js';
import { warnOfIdleGuards, withheldFrom } from './guarded-paths.js';
import { isArgument } from './links/by-name.js';
import type { Link } from './links/link.js';
import { makerOf } from './makers.js';
import { planConversion } from './plan-conversion.js';
import { planCopy } from './plan-copy.js';
import { type ConversionPlan, type FieldPlan, lastOf, type ReadPlan } from './plan.js';
import { flattenValue } from './reach.js';
import { createSite, planValue } from './values/plan-value.js';

/** Gives a link its fields and its conversion. Undefined after reporting why it cannot work. */
export function planField(
  link: Link,
  siblings: readonly Link[],
  context: PairContext,
): FieldPlan | undefined {
  return planCopy(link, siblings, context) ?? planAny(link, siblings, context);
}

function planAny(
  link: Link,
  siblings: readonly Link[],
  context: PairContext,
): FieldPlan | undefined {
  const { planning, scope } = context;
  const report = reportAt(context.report, link.where);
  const resolve = (
    side: Side,
    names: readonly string[],
    entersLists = false,
  ): Field[] | undefined =>
    resolveFor(
      link,
      { owner: context[side], side, fields: context.fields[side], entersLists },
      names,
      planning,
      report,
    );

  const named = resolve('destination', link.to);
  // Mongoose's `id` only reads `_id`.
  const stored = named?.at(-1)?.writable ? undefined : named?.at(-1)?.textOf;
  const [root, ...rest] =
    (stored ? resolve('destination', [...link.to.slice(0, -1), stored]) : named) ?? [];
  const path = typeof link.from === 'function' ? [] : resolve('source', link.from);
  const needs = link.needs?.map(
    (need) => resolve('source', splitPath(need, context.fields.source), true) ?? [],
  );
  if (!root || !path) return undefined;
  const write = [root, ...rest] as const;
  const field = fieldName(context.destination, pathText(write));

  const related = {
    source: path.at(-1) ?? openField(link.fromName ?? ''),
    destination: lastOf(write),
  };
  const isShared =
    !!link.conversion &&
    siblings.some(
      (other) =>
        other !== link && other.to.length === link.to.length && startsWith(other.to, link.to),
    );
  const conversion = link.conversion && planConversion(link.conversion, related, isShared, context);
  if (link.conversion && !conversion) return undefined;
  const problem = writingProblem(write, conversion, context);
  if (problem) {
    report('READ_ONLY_FIELD', `${field} ${problem}`);
    return undefined;
  }

  const isFreeForm = scope.request?.freeForm.get(context.destination)?.has(root.name);
  const to = isFreeForm ? JSON_TYPE : related.destination.type;
  const isWhole = Array.isArray(link.from) && path.length === 0;
  const declared = isWhole ? parseReflectedType(context.source) : related.source.type;
  const from = (link.convert ?? conversion) ? UNKNOWN : declared;
  const copies = isWrittenInto(link, siblings, context);
  const isFunction = typeof link.from === 'function' && !link.candidates;
  const origin =
    (link.convert ?? conversion) ? 'conversion' : isFunction ? 'function' : scope.origin;
  // What a plain object holds is warned of with the field that holds the object.
  const isPlain = context.source === Object && isImplied(context.recipe);
  const whole = { link, from: declared, to };
  const withheld = withheldFrom(whole, siblings, context);
  const site = createSite({
    planning,
    scope:
      withheld || scope.withheld || scope.only !== undefined
        ? { ...scope, only: undefined, withheld }
        : scope,
    field,
    report,
    warn: isPlain ? () => undefined : context.warn,
    origin,
    maker: origin && makerOf(link, declared, context),
    copies,
    key: link.key,
    format: related.destination.format,
    sourceFormat: (link.convert ?? conversion) ? undefined : related.source.format,
    takesKey: copies ? undefined : link.origin === 'profile' ? 'always' : 'if stored so',
    variants: related.destination.variants,
    sourceVariants: related.source.variants,
    converted: !!conversion,
    converter: link.converter,
  });
  const value = planValue(from, to, site);
  warnOfIdleGuards(whole, value, siblings, context);
  if (link.key !== undefined && !flattenValue(value).some((part) => part.kind === 'list')) {
    report(
      'INVALID_CONFIGURATION',
      `${field} has a key but is no array or set. Declare it with @JMapType(() => [Item]).`,
    );
  }

  const read: ReadPlan =
    typeof link.from === 'function'
      ? { kind: 'function', call: link.from, names: link.candidates, flattened: link.flattened }
      : { kind: 'path', path };
  const fallback =
    link.default === undefined
      ? undefined
      : {
          value: link.default,
          plan: site.plan(UNKNOWN, to, { converted: true, origin: 'conversion', copies: true }),
        };
  return {
    origin: link.origin,
    read,
    write,
    value,
    needs,
    when: link.when,
    convert: link.convert,
    conversion,
    converterName: link.converter?.name,
    fallback,
    isForNew: link.isForNew,
  };
}

/** The fields along a path, the last with the link's own accessors. */
function resolveFor(
  { leafAccessor }: Link,
  root: PathRoot,
  names: readonly string[],
  planning: Planning,
  report: Report,
): Field[] | undefined {
  if (leafAccessor?.side !== root.side)
    return resolvePath(names, root, (type) => planning.fieldsOf(type), report);
  const view = (fields: ReadonlyMap<string, Field>): ReadonlyMap<string, Field> => {
    const leaf = fields.get(names.at(-1) ?? '');
    return leaf ? new Map(fields).set(leaf.name, withAccessor(leaf, leafAccessor)) : fields;
  };
  const fields = names.length === 1 ? view(root.fields) : root.fields;
  return resolvePath(names, { ...root, fields }, (type) => view(planning.fieldsOf(type)), report);
}

function writingProblem(
  write: FieldPlan['write'],
  conversion: ConversionPlan | undefined,
  context: PairContext,
): string | undefined {
  if (write.length === 1 && isArgument(write[0], context)) {
    const needsDestination =
      conversion &&
      (conversion.takesCurrent || conversion.avoidSet || conversion.method?.on === 'destination');
    return needsDestination
      ? 'is a constructor argument, so its conversion cannot use the destination. Make it static, with one argument.'
      : undefined;
  }
  return lastOf(write).writable || conversion?.avoidSet
    ? undefined
    : 'has a getter but no setter. Add one, or name it in constructorArgs(...).';
}

/** An object that another rule writes into must be a copy, or the source would change. */
function isWrittenInto(link: Link, siblings: readonly Link[], context: PairContext): boolean {
  const inner = siblings.filter(({ to }) => to.length > link.to.length && startsWith(to, link.to));
  for (const { to } of inner.filter((other) => other.to.length > link.to.length + 1)) {
    context.report(
      'DUPLICATE_RULE',
      `'${link.to.join('.')}' is mapped whole, and '${to.join('.')}' is written deep inside it. ` +
        'Move that rule to a mapping of the nested classes.',
    );
  }
  return inner.length > 0;
}
