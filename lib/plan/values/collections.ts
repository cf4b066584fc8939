import { didYouMean } from '../../errors/did-you-mean.js';
import {
  arrayOf,
  type FieldType,
  type ListType,
  sameType,
  scalar,
  UNKNOWN,
} from '../../schema/field-type.js';
import { isShape } from '../../schema/shapes.js';
import type { ListPlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** Any iterable feeds an array or a set. */
export const listValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'list') return undefined;
  if (from.kind === 'list') return planList(from.item, to, site);
  if (isOpen(from)) return planList(from, to, site);
  const isIterable =
    from.kind === 'map' ||
    (from.kind === 'class' && Symbol.iterator in (from.class.prototype as object));
  return isIterable ? planList(UNKNOWN, to, site) : undefined;
};

/** Maps and records feed each other. */
export const keyedValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'map' && to.kind !== 'record') return undefined;
  if (from.kind === 'class' && isShape(from.class)) {
    // `Record<'free' | 'pro', T>` is recorded as a shape.
    const [first = UNKNOWN, ...rest] = [...site.planning.schema.of(from.class).fields.values()].map(
      (it) => it.type,
    );
    const item = rest.every((it) => sameType(it, first)) ? first : UNKNOWN;
    return keyedValue({ kind: 'record', item }, to, site);
  }
  if (from.kind !== 'map' && from.kind !== 'record' && !isOpen(from)) return undefined;
  const item = planItem(isOpen(from) ? from : from.item, to.item, site);
  if (to.kind === 'record') return { kind: 'record', item };
  const key = from.kind === 'map' ? from.key : from.kind === 'record' ? scalar('string') : UNKNOWN;
  return { kind: 'map', key: site.plan(key, to.key, { converter: undefined }), item };
};

export const oneOrManyValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'one-or-many') return undefined;
  if (from.kind === 'list') return site.plan(from, arrayOf(to.item), { key: site.key });
  if (from.kind === 'map' || from.kind === 'record')
    return site.plan(from, { ...from, item: to.item });
  if (from.kind !== 'one-or-many' && !isOpen(from)) return site.plan(from, to.item);
  const item = isOpen(from) ? from : from.item;
  const many = planList(item, { kind: 'list', container: 'array', item: to.item }, site);
  return { kind: 'one-or-many', one: site.plan(item, to.item), many };
};

function planList(from: FieldType, to: ListType, site: Site): ListPlan {
  const { container } = to;
  const named =
    to.item.kind === 'class' && site.key
      ? site.planning.schema.of(to.item.class).fields.get(site.key)
      : undefined;
  const name = (named?.writable === false && named.textOf) || site.key;
  if (name === undefined || !checkKey(name, to.item, site)) {
    return { kind: 'list', container, item: planItem(from, to.item, site) };
  }
  const read = site.plan(from, to.item, { copies: true, scope: { ...site.scope, only: name } });
  return {
    kind: 'list',
    container,
    item: site.plan(from, to.item, { copies: true }),
    key: { name, read },
  };
}

/** The items of a JSON column are often plain strings, so only the call can judge them. */
function planItem(from: FieldType, to: FieldType, site: Site): ListPlan['item'] {
  return site.plan(from.kind === 'json' && to.kind === 'unknown' ? UNKNOWN : from, to);
}

function checkKey(name: string, item: FieldType, site: Site): boolean {
  const fields = item.kind === 'class' ? site.planning.schema.of(item.class).fields : undefined;
  if (fields?.has(name)) return true;
  const hint = fields
    ? didYouMean(name, fields.keys())
    : ' Declare their class with @JMapType(() => [Item]).';
  site.report(
    'UNKNOWN_FIELD',
    `The items of ${site.field} have no field '${name}' to use as their key.${hint}`,
  );
  return false;
}
