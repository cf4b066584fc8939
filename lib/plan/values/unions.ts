import { memberPicker, membersFor } from '../../rules/choice/union-members.js';
import { cached } from '../../runtime/cached.js';
import { type Class, isObject, isPlainObject, isSubclass, nameOf } from '../../runtime/class.js';
import {
  describeType,
  type FieldType,
  heldClasses,
  type UnionType,
  UNKNOWN,
} from '../../schema/field-type.js';
import { isShape } from '../../schema/shapes.js';
import type { Case, ValuePlan } from '../plan.js';
import type { Site, ValueBuilder } from './site.js';
import { converting, fitting } from './union-scalars.js';

/** A value that fits one member stays as it is; an object takes the class that it has a mapping to. */
export const unionValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'union') return undefined;
  const classes = to.members.flatMap((it) => (it.kind === 'class' ? it.class : []));
  const others = to.members.filter((it) => it.kind !== 'class');
  const planTo = (member: FieldType): ValuePlan =>
    site.plan(
      'item' in member && 'item' in from && from.kind === member.kind ? from : UNKNOWN,
      member,
      {
        isTested: true,
        // The union tells which member a plain object is, so there is no doubt to warn of.
        warn: () => undefined,
      },
    );
  checkSources(from, to, classes, site);

  const pick = memberPicker(classes, to, site.planning, site.scope.request !== undefined);
  const sources = 'item' in from ? [] : heldClasses(from);
  const pickSource = memberPicker(sources, to, site.planning, true);
  const standsFor = (value: unknown): Class | undefined =>
    isPlainObject(value)
      ? sources.length === 1
        ? sources[0]
        : pickSource(value, undefined, true)
      : undefined;
  const takesAnyObject = others.some((it) => ['json', 'record', 'value'].includes(it.kind));
  const cases = [
    ...others
      .filter(
        (it) =>
          it.kind === 'scalar' || it.kind === 'enum' || it.kind === 'list' || it.kind === 'map',
      )
      .map((type): Case => ({ type, test: fitting(type, others), plan: planTo(type) })),
    ...classes.flatMap((member): Case[] => {
      const type = { kind: 'class', class: member } as const;
      const test = (value: unknown, current: unknown): boolean =>
        pick(value, current, takesAnyObject) === member;
      const holds = (current: unknown): boolean =>
        isObject(current) && pick(current, undefined, true) === member;
      const [only, another] = sources.filter((it) =>
        site.planning.catalog.find(it, member, site.scope.side),
      );
      if (only && !another)
        return [
          {
            type,
            test,
            holds,
            plan: site.plan({ kind: 'class', class: only }, type, { isTested: true }),
          },
        ];
      // A plain object offers only the fields of the class that it is declared as.
      const plan = planTo(type);
      const declared = sources.flatMap((expected): Case | [] =>
        plan.kind === 'dynamic'
          ? {
              type,
              holds,
              plan: { ...plan, expected },
              test: (value, current) => test(value, current) && standsFor(value) === expected,
            }
          : [],
      );
      return [...declared, { type, test, holds, plan }];
    }),
    ...others
      .filter((it) => !['scalar', 'enum', 'list', 'map'].includes(it.kind))
      .map((type): Case => ({ type, test: fitting(type, others), plan: planTo(type) })),
  ];
  return {
    kind: 'choice',
    cases,
    otherwise: {
      kind: 'call',
      isOurs: true,
      call: converting(to),
      output: { kind: 'untyped', field: site.field },
    },
  };
};

/** A source that is a union goes by its value, and start-up checks the mapping of each of its classes. */
export const unionSourceValue: ValueBuilder = (from, to, site) => {
  if (from.kind === 'value') return site.plan(UNKNOWN, to, { key: site.key, isTested: true });
  if (from.kind !== 'union' || to.kind === 'union') return undefined;
  const [only, another] = from.members.filter(
    (it) => it.kind === (to.kind === 'class' ? 'class' : 'list'),
  );
  if (to.kind === 'class' || to.kind === 'unknown')
    for (const it of from.members) if (it.kind === 'class') site.plan(it, to);
  const type = only && !another && (to.kind === 'class' || to.kind === 'list') ? only : UNKNOWN;
  return site.plan(type, to, { key: site.key, isTested: true, warn: () => undefined });
};

/** An object with methods and no known class is passed on, from a source that can hold one. */
export const valueObjectValue: ValueBuilder = (from, to, { planning }) => {
  if (to.kind !== 'value') return undefined;
  const isValue =
    from.kind === 'class'
      ? planning.schema.of(from.class).isValue
      : ['unknown', 'value', 'union'].includes(from.kind);
  const { schema, catalog } = planning;
  const known = new WeakMap<Class, boolean>();
  const isData = (type: Class): boolean =>
    cached(known, type, () => {
      const isMapped = catalog.mappings.all.some(
        ({ source }) => source !== Object && isSubclass(type, source),
      );
      return !schema.of(type).isValue && (isMapped || schema.of(type).isEntity);
    });
  return isValue ? { kind: 'value', isData } : undefined;
};

function checkSources(from: FieldType, to: UnionType, classes: readonly Class[], site: Site): void {
  if (classes.length === 0) return;
  for (const source of 'item' in from ? [] : heldClasses(from).filter((it) => !isShape(it))) {
    const found = membersFor({ type: source }, classes, site.planning);
    if (found.length < 2) continue;
    site.report(
      'AMBIGUOUS_MAPPING',
      `${site.field} is ${describeType(to)}, and ${nameOf(source)} has a mapping to ${found.map(nameOf).join(' and ')}. Give the field a function that maps it.`,
    );
  }
}
