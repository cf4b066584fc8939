import { describeType, type EnumType, holdsOnly } from '../../schema/field-type.js';
import type { ValuePlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

export const enumValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'enum') return undefined;
  if (from.kind === 'enum') return betweenEnums(from, to, site);
  const isPrimitive = from.kind === 'scalar' && (from.name === 'string' || from.name === 'number');
  return isOpen(from) || isPrimitive ? lookUp(to, (_, value) => value) : undefined;
};

/** A number says nothing to a reader, so a numeric member becomes its name. */
export const enumNameValue: ValueBuilder = (from, to) => {
  if (from.kind !== 'enum' || to.kind !== 'scalar' || to.name !== 'string') return undefined;
  if (holdsOnly(from, 'string')) return undefined;
  return lookUp(from, (name, value) => (typeof value === 'number' ? name : value));
};

function betweenEnums(from: EnumType, to: EnumType, site: Site): ValuePlan {
  const counterpart = site.planning.converters.counterparts(from, to);

  const uncovered = [...from.members].filter(
    ([name, value]) => counterpart(name, value) === undefined,
  );
  // A subtype's tag has one of its source's members, and no value with another gets here.
  const isTag = to.members.size === 1 && uncovered.length < from.members.size;
  if (uncovered.length > 0 && !isTag) {
    const names = uncovered.map(([name]) => name);
    site.report(
      'UNMAPPED_ENUM_MEMBER',
      `${site.field} is ${describeType(to)}, which has no member for ${names.join(', ')}. ` +
        (from.object && to.object
          ? `Pair them with api.enumMapping(From, To, { ${names[0]}: To.Member }).`
          : 'Give the field a convert function, or pair two enums with api.enumMapping(...).'),
    );
  }
  return lookUp(from, counterpart);
}

type ResultFor = (name: string, value: string | number) => unknown;

function lookUp(type: EnumType, resultFor: ResultFor): ValuePlan {
  const expected = `one of ${[...type.members.values()].join(', ')}`;
  return { kind: 'member', members: membersBySpelling(type, resultFor), expected };
}

/** Accepts a member's value, else that value as text, else its name. */
export function membersBySpelling(type: EnumType, resultFor: ResultFor): Map<unknown, unknown> {
  const members = new Map<unknown, unknown>();
  const spellings = [
    (_: string, value: string | number): unknown => value,
    (_: string, value: string | number): unknown => String(value),
    (name: string): unknown => name,
  ];
  for (const spell of spellings) {
    for (const [name, value] of type.members) {
      if (!members.has(spell(name, value))) members.set(spell(name, value), resultFor(name, value));
    }
  }
  return members;
}
