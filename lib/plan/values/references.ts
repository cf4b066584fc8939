import { type Bag, isObject } from '../../runtime/class.js';
import { isOpaque, keyOf, unwrapReference } from '../../runtime/orm-values.js';
import { isOtherKey } from '../../runtime/updates/staged.js';
import { type FieldType, UNKNOWN } from '../../schema/field-type.js';
import type { Case, ValuePlan } from '../plan.js';
import { byTable } from './formats.js';
import { isOpen, type ValueBuilder } from './site.js';

/** A relation that is given only a key points at that row. A new object would be inserted, or saved over it with its defaults. */
export const referenceValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'class' || !to.refer) return undefined;
  const { schema, catalog } = site.planning;
  const { refer, class: type } = to;
  const [key, another] = [...schema.of(type).fields.values()].filter((field) => field.isKey);
  if (!key || another) return undefined;
  const keyPlan = (given: FieldType): ValuePlan =>
    site.plan(given, key.type, { format: undefined, sourceFormat: undefined });
  const referring = (input: ValuePlan): ValuePlan => ({
    kind: 'call',
    isOurs: true,
    input,
    call: (value: unknown) => refer(type, key.name, value),
    output: { kind: 'any' },
  });
  const takesKey =
    site.takesKey === 'always' || (site.takesKey === 'if stored so' && to.byKey === true);
  const isKey = from.kind === 'scalar' || (from.kind === 'class' && isOpaque(from.class.prototype));
  if (isKey)
    return takesKey ? referring(keyPlan(from.kind === 'class' ? UNKNOWN : from)) : undefined;

  const cases: Case[] = [];
  if (takesKey && (isOpen(from) || (from.kind === 'class' && from.holdsKey)))
    cases.push({
      type: UNKNOWN,
      test: (value) =>
        value !== null && value !== undefined && (!isObject(value) || isOpaque(value)),
      plan: referring(keyPlan(UNKNOWN)),
    });
  // A mapping into the class may rename or ignore the key, and then that decides.
  const isRuled = catalog.mappings
    .into(type)
    .some(
      (rules) =>
        [...rules.ignored, ...rules.ignoredSource].includes(key.name) ||
        rules.construction ||
        rules.fields.some(
          ({ destination, from: read }) => destination === key.name || read === key.name,
        ),
    );
  const offersKey = from.kind !== 'class' || schema.of(from.class).fields.has(key.name);
  if (!isRuled && offersKey && !to.holdsKey) {
    const test = (value: unknown, current: unknown): boolean => {
      if (!isObject(value) || value instanceof type || (value[key.name] ?? '') === '') return false;
      const held = unwrapReference(current);
      const isLoaded = isObject(held) && !isOtherKey(value[key.name], held[key.name]);
      return (
        !isLoaded &&
        Object.hasOwn(value, key.name) &&
        Object.keys(value).every((name) => name === key.name || value[name] === undefined)
      );
    };
    const input = byTable((value) => (value as Bag)[key.name], keyPlan(UNKNOWN));
    cases.push({ type: UNKNOWN, test, onlyFor: 'whole objects', plan: referring(input) });
  }
  const otherwise = site.plan(
    from,
    { ...to, refer: undefined },
    { isTested: site.isTested, converted: site.converted },
  );
  return cases.length > 0 ? { kind: 'choice', cases, otherwise, isUnexpected: true } : otherwise;
};

/** A Mongoose reference gives its id to a scalar, also where a lean query has populated it. */
export const keyValue: ValueBuilder = (from, to, site) =>
  from.kind === 'class' &&
  from.holdsKey &&
  to.kind === 'scalar' &&
  to.name !== 'boolean' &&
  to.name !== 'Date'
    ? byTable(keyOf, site.plan(UNKNOWN, to, { isTested: true }))
    : undefined;
