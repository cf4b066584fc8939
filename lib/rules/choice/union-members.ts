// Which class of a union a value takes. `choose` then finds its mapping into that class.
import { MappingError } from '../../errors/errors.js';
import { cached } from '../../runtime/cached.js';
import {
  type Bag,
  type Class,
  isObject,
  isPlainObject,
  lineage,
  nameOf,
  prototypeOf,
} from '../../runtime/class.js';
import { isIterable } from '../../runtime/collections.js';
import { isThenable } from '../../runtime/failures.js';
import { ownValue } from '../../runtime/objects.js';
import { isOpaque, unwrapReference } from '../../runtime/orm-values.js';
import { describeType, type UnionType } from '../../schema/field-type.js';
import { isShape } from '../../schema/shapes.js';
import { type Known, see, type SeenValue } from './question.js';

/** With `mayPass`, an object that no class is the one for is left to the other members. */
export function memberPicker(
  classes: readonly Class[],
  union: UnionType,
  known: Known,
  isInput: boolean,
): (value: unknown, current: unknown, mayPass: boolean) => Class | undefined {
  const byPrototype = new WeakMap<object, Class[]>();
  let signs: Signs[] | undefined;
  const candidatesFor = (value: Bag): Class[] => {
    const byClass = cached(byPrototype, prototypeOf(value) ?? Object, () =>
      membersFor(see(value), classes, known),
    );
    if (byClass.length === 1 || isOpaque(value) || isIterable(value) || value instanceof Date)
      return byClass;
    signs ??= classes
      .filter((member) => !known.schema.of(member).isOpaque)
      .map((member) => signsOf(member, known, isInput));
    return membersByFields(
      value,
      signs.filter(({ member }) => byClass.length === 0 || byClass.includes(member)),
    );
  };
  return (wrapped, current, mayPass) => {
    const value = unwrapReference(wrapped);
    if (!isObject(value) || isThenable(value)) return undefined;
    const found = candidatesFor(value);
    // Part of an object that fits what is there is an update of that.
    const [held, another] = isObject(current) && isPlainObject(value) ? candidatesFor(current) : [];
    if (held && !another && (found.includes(held) || isPartOf(value, held, signs ?? [])))
      return held;
    const [only] = found.length === 1 ? found : [];
    if (only && !mayPass && isPlainObject(value)) requireTags(value, only, signs ?? []);
    if (found.length < 2 || mayPass) return only;
    throw new MappingError('INVALID_VALUE', {
      reason: 'its fields do not tell which of several kinds it is',
      fix: `It could be ${describeType(union)}. Give those a tag field with a literal type, or map from instances.`,
    });
  };
}

/** The members that an instance has a mapping to, or else is of. None where only its fields can tell. */
export function membersFor(
  seen: SeenValue,
  members: readonly Class[],
  { catalog }: Known,
): Class[] {
  if (seen.type === Object) {
    const isOfModel = (member: Class): boolean =>
      nameOf(member) === seen.model ||
      catalog.mappings.into(member).some(({ source }) => nameOf(source) === seen.model);
    return members.filter(isOfModel);
  }
  for (const type of lineage(seen.type)) {
    const found = members.filter(
      (member) => member === type || catalog.mappings.get({ source: type, destination: member }),
    );
    if (found.length > 0) return found.includes(type) ? [type] : found;
  }
  return members.filter((member) => !isShape(member) && catalog.find(seen.type, member));
}

/** What tells a member from the others in an object's fields. */
interface Signs {
  readonly member: Class;
  /** The fields whose types are literals or enums, in the member or in a source of it. */
  readonly tags: readonly (readonly [string, ReadonlySet<unknown>])[];
  readonly names: ReadonlySet<string>;
  /** The tags that a new one has only from its source. */
  readonly required: readonly string[];
}

function signsOf(member: Class, { catalog, schema }: Known, isInput: boolean): Signs {
  const sources = isInput
    ? []
    : catalog.mappings.into(member).map((rules) => schema.sourceOf(rules));
  const fields = [member, ...sources].flatMap((type) => [...schema.of(type).fields.values()]);
  const tags = new Map<string, Set<unknown>>();
  for (const { name, type } of fields) {
    if (type.kind === 'scalar' && type.only !== undefined)
      cached(tags, name, () => new Set())
        .add(type.only)
        .add(String(type.only));
    if (type.kind !== 'enum') continue;
    const values = cached(tags, name, () => new Set());
    for (const [label, value] of type.members) values.add(value).add(String(value)).add(label);
  }
  const required = (sources.length > 0 ? [] : fields)
    .filter(({ type }) =>
      type.kind === 'enum' ? type.members.size === 1 : 'only' in type && type.only !== undefined,
    )
    .flatMap(({ name, isOptional, typeOfDefault }) => (isOptional || typeOfDefault ? [] : name));
  return { member, tags: [...tags], names: new Set(fields.map((field) => field.name)), required };
}

function requireTags(value: Bag, member: Class, all: readonly Signs[]): void {
  const isMissing = (name: string): boolean =>
    ownValue(value, name) === undefined &&
    all.some((it) => it.member !== member && it.names.has(name));
  const missing = all.find((it) => it.member === member)?.required.find(isMissing);
  if (missing !== undefined)
    throw new MappingError('INVALID_VALUE', {
      path: missing,
      reason: 'expected the tag that tells its kind, but got none',
    });
}

/** The members that an object's tags and names leave. Several are left where it has nothing that tells them apart. */
function membersByFields(value: Bag, candidates: readonly Signs[]): Class[] {
  const has = (name: string): boolean => ownValue(value, name) !== undefined;
  // A tag is a field that several members have. Any other is checked when it is mapped.
  const isShared = (name: string): boolean =>
    candidates.filter(({ names }) => names.has(name)).length > 1;
  const tagged = candidates.filter(({ tags }) =>
    tags.every(
      ([name, values]) =>
        !has(name) || value[name] === null || !isShared(name) || values.has(value[name]),
    ),
  );
  const sent = [...new Set(tagged.flatMap(({ names }) => [...names]))].filter(has);
  const covering = tagged.filter(({ names }) => sent.every((name) => names.has(name)));
  // Of a base and a class that extends it, an object with the base's names alone is the base.
  const least = covering.filter((it) =>
    covering.every((other) => [...it.names].every((name) => other.names.has(name))),
  );
  return (least.length > 0 ? least : covering.length > 0 ? covering : tagged).map(
    ({ member }) => member,
  );
}

/** Whether an object has no tag and no name that belongs to another member. */
function isPartOf(value: Bag, member: Class, all: readonly Signs[]): boolean {
  const own = all.find((it) => it.member === member);
  const isSent = (name: string): boolean => ownValue(value, name) !== undefined;
  return (
    own !== undefined &&
    own.tags.every(([name, values]) => !isSent(name) || values.has(value[name])) &&
    all.every(({ names }) => [...names].every((name) => !isSent(name) || own.names.has(name)))
  );
}
