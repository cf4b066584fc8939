import { JSON_TYPE, UNKNOWN } from '../schema/field-type.js';
import type { Field } from '../schema/schema.js';
import { fieldName, type PairContext } from './context.js';
import { takesValue } from './links/by-name.js';
import type { Link } from './links/link.js';
import { resolvePath, splitPath } from './paths.js';
import {
  type FieldPlan,
  flattenValue,
  lastOf,
  pathText,
  type ReadPlan,
  type Side,
} from './plan.js';
import { createSite, planValue } from './values/plan-value.js';

/** Gives a link its fields and its conversion. Undefined after reporting why it cannot work. */
export function planField(
  link: Link,
  siblings: readonly Link[],
  context: PairContext,
): FieldPlan | undefined {
  const { planning, scope, report } = context;
  const resolve = (side: Side, names: readonly string[]): Field[] | undefined =>
    resolvePath(
      names,
      { owner: context[side], side, fields: context.fields[side] },
      planning.schema,
      report,
    );

  const [root, ...rest] = resolve('destination', link.to) ?? [];
  const path = typeof link.from === 'function' ? [] : resolve('source', link.from);
  const needs = link.needs?.map(
    (need) => resolve('source', splitPath(need, context.fields.source)) ?? [],
  );
  if (!root || !path) return undefined;
  const write = [root, ...rest] as const;
  const field = fieldName(context.destination, pathText(write));
  if (!lastOf(write).writable && !(rest.length === 0 && takesValue(root, context))) {
    report(
      'READ_ONLY_FIELD',
      `${field} has a getter but no setter. Add one, or name it in constructorArgs(...).`,
    );
    return undefined;
  }

  const isFreeForm = scope.request?.freeForm.get(context.destination)?.has(root.name);
  const to = isFreeForm ? JSON_TYPE : lastOf(write).type;
  const from = link.convert ? UNKNOWN : (path.at(-1)?.type ?? UNKNOWN);
  const copies = isWrittenInto(link, siblings, context);
  const site = createSite({
    planning,
    scope: { ...scope, only: undefined },
    field,
    report,
    copies,
    key: link.key,
  });
  const value = planValue(from, to, site);
  if (link.key !== undefined && !flattenValue(value).some((part) => part.kind === 'list')) {
    report(
      'INVALID_CONFIGURATION',
      `${field} has a key but is no array or set. Declare it with @JMapType(() => [Item]).`,
    );
  }

  const read: ReadPlan =
    typeof link.from === 'function'
      ? { kind: 'function', call: link.from }
      : { kind: 'path', path };
  const fallback =
    link.default === undefined
      ? undefined
      : { value: link.default, plan: site.plan(UNKNOWN, to, { converted: true, copies: true }) };
  return {
    origin: link.origin,
    read,
    write,
    value,
    needs,
    when: link.when,
    convert: link.convert,
    fallback,
  };
}

/** An object that another rule writes into must be a copy, or the source would change. */
function isWrittenInto(link: Link, siblings: readonly Link[], context: PairContext): boolean {
  const inner = siblings.filter(
    ({ to }) => to.length > link.to.length && link.to.every((name, i) => to[i] === name),
  );
  for (const { to } of inner.filter((other) => other.to.length > link.to.length + 1)) {
    context.report(
      'DUPLICATE_RULE',
      `'${link.to.join('.')}' is mapped whole, and '${to.join('.')}' is written deep inside it. ` +
        'Move that rule to a mapping of the nested classes.',
    );
  }
  return inner.length > 0;
}
