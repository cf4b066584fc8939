import type { AccessorRule, ClassRules, Member } from '../../config/class-rules.js';
import { type Class, hasMethod, isSubclass, lineage } from '../../runtime/class.js';
import { parseReflectedType } from '../../schema/parse-type.js';
import type { Field } from '../../schema/field.js';
import type { RuleBook, RuleSets } from './rule-book.js';

type Fields = ReadonlyMap<string, Field>;

/** A class's fields with their custom accessors, as seen in a pair with `other`. */
export function withAccessors(
  fields: Fields,
  owner: Class,
  other: Class | undefined,
  book: RuleBook,
): Fields {
  const own = book.of(owner);
  const opposite = other && other !== owner && owner !== Object ? book.of(other) : undefined;
  const isBare = (sets?: RuleSets): boolean =>
    !sets || sets.external.length + sets.decorated.length === 0;
  if (isBare(own) && isBare(opposite)) return fields;
  const has = (type: Class | undefined, method?: string): boolean =>
    method !== undefined && hasMethod(type?.prototype, method);
  // A named accessor may be meant for either class, so it skips one that plainly lacks it.
  const isMeant = (rule: AccessorRule, isOwn: boolean): boolean => {
    if (rule.classes.length > 0)
      return (
        lineage(owner).some((type) => book.positionOf(rule, type) >= 0) && (isOwn || rule.isNamed)
      );
    if (!rule.isNamed) return isOwn;
    const hasAny = (type: Class | undefined): boolean => has(type, rule.get) || has(type, rule.set);
    return hasAny(owner) || !hasAny(other);
  };
  const inPrecedence: Member[] = [
    ...own.external.flatMap(ownMembers),
    ...(opposite?.external.flatMap((rules) => targetMembers(rules, owner, book)) ?? []),
    ...own.decorated.flatMap((rules) => rules.accessors.filter((rule) => isMeant(rule, true))),
    ...(opposite?.decorated.flatMap((rules) =>
      rules.accessors.filter((rule) =>
        isMeant(rule, other !== undefined && isSubclass(owner, other)),
      ),
    ) ?? []),
  ].filter(({ get, set }) => get ?? set);
  if (inPrecedence.length === 0) return fields;

  const result = new Map(fields);
  for (const { name, get, set } of inPrecedence) {
    // With methods, a field may be private and show nowhere else.
    const field =
      result.get(name) ??
      (has(owner, get) || has(owner, set) ? hiddenField(owner, name, get) : undefined);
    if (!field) continue;
    result.set(name, withAccessor(field, { get, set }));
    const backing = result.get(`_${name}`);
    if (backing && name !== 'id') result.set(backing.name, { ...backing, backs: name });
  }
  return result;
}

/** Accessors that the field has already come first. */
export function withAccessor(field: Field, { get, set }: Omit<Member, 'name'>): Field {
  const [readable, writable] = [
    field.readable || get !== undefined,
    field.writable || set !== undefined,
  ];
  return { ...field, get: field.get ?? get, set: field.set ?? set, readable, writable };
}

function hiddenField(owner: Class, name: string, get?: string): Field {
  const reflected: unknown =
    get && Reflect.getMetadata('design:returntype', owner.prototype as object, get);
  return { name, type: parseReflectedType(reflected), readable: false, writable: false };
}

function ownMembers({ global, attributes }: ClassRules): Member[] {
  return [...(global?.attributes ?? []), ...attributes.map((rule) => rule.field)];
}

function targetMembers(
  { global, attributes }: ClassRules,
  target: Class,
  book: RuleBook,
): Member[] {
  const fromAttributes = attributes.flatMap((rule) => {
    const position = book.positionOf(rule, target);
    if (position < 0) return [];
    const members =
      rule.attributes.length === 0
        ? [rule.value]
        : rule.classes.length > 0
          ? [rule.attributes[position]]
          : rule.attributes;
    return members.flatMap((member) =>
      member ? { ...member, name: member.name || rule.field.name } : [],
    );
  });
  return global?.value?.name && book.positionOf(global, target) >= 0
    ? [global.value, ...fromAttributes]
    : fromAttributes;
}
