import type { Report } from '../errors/diagnostics.js';
import { isAmong } from '../rules/inheritance.js';
import { findByName, sourceSpellings } from '../rules/naming.js';
import { fieldName, pairName } from '../rules/pair.js';
import { fieldOf, openField, resolvePath, splitPath } from '../rules/paths.js';
import type { Rules } from '../rules/resolved-rules.js';
import { nameOf } from '../runtime/class.js';
import { type FieldType, heldClasses, UNKNOWN } from '../schema/field-type.js';
import { parameterTypes } from '../schema/parse-type.js';
import type { Field } from '../schema/field.js';
import { warnOfOverwritten } from './checks/factories.js';
import type { PairContext, Planning } from './context.js';
import { PROPS } from './links/by-name.js';
import type { Link } from './links/link.js';
import type { PairBody, PairPlan } from './plan.js';
import { reachablePairs } from './reach.js';

/** A constructor that throws hides its class's fields, so there its arguments declare them. */
export function destinationFields(
  { source, destination, construction }: Rules,
  planning: Planning,
): ReadonlyMap<string, Field> {
  const { constructible } = planning.schema.of(destination);
  const fields = planning.fieldsOf(destination, source);
  if (construction?.kind !== 'arguments') return fields;
  const parameters = parameterTypes(destination);
  // The props' own types are known where the constructor's parameter, or the field that keeps it, has a class.
  const [props] = [
    parameters[0] ?? UNKNOWN,
    ...[...fields.values()].flatMap((it) => (PROPS.test(it.name) ? it.type : [])),
  ].flatMap(heldClasses);
  const typeAt = (name: string, index: number): FieldType | undefined =>
    construction.asProps
      ? props && planning.schema.of(props).fields.get(name)?.type
      : parameters[index];
  const all = new Map(fields);
  construction.fields.forEach((name, index) => {
    const field =
      fields.get(name) ?? (constructible && !construction.asProps ? undefined : openField(name));
    if (field?.type.kind === 'unknown')
      all.set(name, { ...field, type: typeAt(name, index) ?? field.type });
  });
  return all;
}

export function planConstruction(
  { construction, subtypes, ignored, ignoredSource }: Rules,
  links: readonly Link[],
  context: PairContext,
): Pick<PairBody, 'construction' | 'immutable'> {
  const { destination, report } = context;
  const fields = context.fields.destination;
  if (!construction) {
    const risky = !context.schema.of(destination).constructible;
    if (risky && subtypes.length === 0) {
      context.warn(
        'UPDATE_ONLY',
        `new ${nameOf(destination)}() throws, so this mapping can only update. To create, add constructorArgs(...) or construct(...), or give JMapper a destinationFactory.`,
      );
    }
    return { construction: { kind: 'new', risky }, immutable: false };
  }
  if (construction.kind === 'factory') {
    const fieldNames = sourceNames(context);
    const immutable = links.length === 0;
    const passed = new Set([
      ...ignoredSource,
      ...subtypes.flatMap(({ tag = {} }) => Object.keys(tag)),
      ...links.flatMap(({ from, needs = [], candidates = [] }) => [
        ...(typeof from === 'function' ? candidates : from.slice(0, 1)),
        ...needs,
      ]),
    ]);
    // Without calling it, its text is the only sign of what it reads under another name.
    const mentioned = new Set(String(construction.factory).split(/[^\w$]+/));
    const isInput = (name: string): boolean => {
      const field = fields.get(fieldNames.get(name) ?? name);
      if (passed.has(name) || (field && ignored.includes(field.name))) return false;
      if (construction.needs) return construction.needs.some((need) => isAmong(need, [name]));
      return (
        immutable ||
        (construction.factory.length > 0 && (field ? !field.writable : mentioned.has(name)))
      );
    };
    const root = {
      owner: context.source,
      side: 'source',
      fields: context.fields.source,
      entersLists: true,
    } as const;
    const needs = construction.needs?.map(
      (need) =>
        resolvePath(
          splitPath(need, root.fields),
          root,
          (type) => context.planning.fieldsOf(type),
          report,
        ) ?? [],
    );
    warnOfOverwritten(construction.factory, links, context);
    return { construction: { ...construction, needs, fieldNames, isInput }, immutable };
  }
  for (const name of construction.fields) {
    const field = fieldOf({ owner: destination, side: 'destination', fields }, name, report);
    if (field && !links.some(({ to }) => to.length === 1 && to[0] === name)) {
      report(
        'UNMAPPED_FIELD',
        `Nothing fills the constructor argument ${fieldName(destination, name)}. Add field('${name}', ...).`,
      );
    }
  }
  // A constructor that checks its arguments would be bypassed by writing them in place.
  const isAllArguments = links.every(({ to: [name = ''] }) => construction.fields.includes(name));
  const hasReadOnly = construction.fields.some(
    (name) =>
      fields.get(name)?.writable === false ||
      (construction.asProps && !context.schema.of(destination).fields.has(name)),
  );
  const { constructible, isEntity } = context.schema.of(destination);
  return {
    construction,
    immutable: hasReadOnly || (isAllArguments && !constructible && !isEntity),
  };
}

/** The destination's field for each of the source's, by name. A constructor that throws may hide it. */
function sourceNames({ source, fields, scope: { naming } }: PairContext): Map<string, string> {
  const names = new Map([...fields.source.keys()].map((name) => [name, name]));
  for (const target of fields.destination.keys()) {
    const spellings =
      source === Object
        ? sourceSpellings(target, naming)
        : [findByName(target, fields.source, naming)?.name];
    for (const name of spellings) if (name !== undefined) names.set(name, target);
  }
  return names;
}

/** For a route, which always creates: a mapping that can only update would fail every request. */
export function checkCreatable(root: PairPlan, report: Report): void {
  for (const pair of reachablePairs(root)) {
    const { construction, subtypes } = pair.body;
    if (construction.kind === 'new' && construction.risky && subtypes.length === 0) {
      report(
        'CONSTRUCTION_FAILED',
        `${pairName(pair)}: new ${nameOf(pair.destination)}() throws. Let it take no arguments, or add constructorArgs(...) or construct(...).`,
      );
    }
  }
}
