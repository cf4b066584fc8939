import { type Class, nameOf } from '../runtime/class.js';

export type ScalarName = 'string' | 'number' | 'boolean' | 'bigint' | 'Date';

export interface EnumType {
  readonly kind: 'enum';
  readonly members: ReadonlyMap<string, string | number>;
  /** The enum itself. Missing where a library kept only its values, which then stand for names. */
  readonly object?: object;
}

export interface ClassType {
  readonly kind: 'class';
  readonly class: Class;
  /** An ORM reference, which stands for its key where a scalar is wanted. */
  readonly byKey?: boolean;
  /** Unless it is populated, the field holds that key itself. */
  readonly holdsKey?: boolean;
  /** Makes what a relation holds for the row with this key. */
  readonly refer?: (type: Class, keyName: string, key: unknown) => unknown;
  /** Only a reference's name tells the class, and the field may be declared as an id. */
  readonly isInferred?: true;
}

export interface ListType {
  readonly kind: 'list';
  /** A `managed` list is an ORM's own object, which is filled and never replaced. */
  readonly container: 'array' | 'set' | 'managed';
  readonly item: FieldType;
}

export interface UnionType {
  readonly kind: 'union';
  /** Two or more, of which none is a union. Text and number literals are one enum among them. */
  readonly members: readonly FieldType[];
}

export type FieldType =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'json' }
  /** An object with methods and no known class, which passes as it is. */
  | { readonly kind: 'value' }
  | UnionType
  /** `only` is set for the type `true` or `false`, which may tell a union's members apart. */
  | { readonly kind: 'scalar'; readonly name: ScalarName; readonly only?: boolean }
  | EnumType
  | ClassType
  | ListType
  | { readonly kind: 'map'; readonly key: FieldType; readonly item: FieldType }
  | { readonly kind: 'record'; readonly item: FieldType }
  /** Only the item type is known: the run-time value tells one from a list. */
  | { readonly kind: 'one-or-many'; readonly item: FieldType };

export const UNKNOWN: FieldType = { kind: 'unknown' };
export const JSON_TYPE: FieldType = { kind: 'json' };

export function scalar(name: ScalarName): FieldType {
  return { kind: 'scalar', name };
}

export function arrayOf(item: FieldType): FieldType {
  return { kind: 'list', container: 'array', item };
}

export function oneOrMany(item: FieldType): FieldType {
  return item.kind === 'unknown' ? item : { kind: 'one-or-many', item };
}

/** The type at the bottom of any collections. */
export function innermost(type: FieldType): FieldType {
  return 'item' in type ? innermost(type.item) : type;
}

/** The classes that a value of this type, or its items, may be of. */
export function heldClasses(type: FieldType): Class[] {
  const inner = innermost(type);
  if (inner.kind === 'union') return inner.members.flatMap(heldClasses);
  return inner.kind === 'class' ? [inner.class] : [];
}

/** Fills in what `known` leaves open, and never overrules it. */
export function refine(known: FieldType, hint: FieldType): FieldType {
  if (hint.kind === 'unknown') return known;
  switch (known.kind) {
    case 'unknown':
      return hint;
    case 'one-or-many':
      if ('item' in hint) return { ...hint, item: refine(known.item, hint.item) };
      return hint.kind === 'json' ? known : refine(known.item, hint);
    case 'list':
    case 'map':
    case 'record': {
      const item = 'item' in hint ? hint.item : hint.kind === 'json' ? hint : UNKNOWN;
      const isManaged =
        known.kind === 'list' && hint.kind === 'list' && hint.container === 'managed';
      const key = known.kind === 'map' &&
        hint.kind === 'map' && { key: refine(known.key, hint.key) };
      return { ...(isManaged ? hint : known), ...key, item: refine(known.item, item) };
    }
    case 'scalar':
      return hint.kind === 'enum' && holdsOnly(hint, known.name) ? hint : known;
    case 'enum':
      return !known.object && hint.kind === 'enum' ? hint : known;
    case 'class':
      return hint.kind === 'class' && (hint.byKey ?? hint.refer)
        ? { ...known, byKey: hint.byKey, holdsKey: hint.holdsKey, refer: hint.refer }
        : known;
    case 'value':
      return hint.kind === 'class' ? hint : known;
    // An ORM's reference holds a key or an entity, which is what such a union says.
    case 'union':
      return hint.kind === 'class' && hint.byKey ? hint : known;
    case 'json':
      return known;
  }
}

export function holdsOnly(type: EnumType, name: ScalarName): boolean {
  return [...type.members.values()].every((value) => typeof value === name);
}

export function sameType(a: FieldType, b: FieldType): boolean {
  if (a.kind === 'class' && b.kind === 'class') return a.class === b.class;
  if (a.kind === 'enum' && b.kind === 'enum')
    return a === b || (!!a.object && a.object === b.object);
  if (a.kind === 'union' && b.kind === 'union')
    return (
      a.members.length === b.members.length &&
      a.members.every((it) => b.members.some((other) => sameType(it, other)))
    );
  if ('item' in a && 'item' in b && !sameType(a.item, b.item)) return false;
  return a.kind === b.kind && describeType(a) === describeType(b);
}

export function describeType(type: FieldType): string {
  switch (type.kind) {
    case 'unknown':
      return 'unknown';
    case 'json':
      return 'JSON';
    case 'value':
      return 'a value object';
    case 'union':
      return type.members.map(describeType).join(' | ');
    case 'scalar':
      return type.name;
    case 'enum':
      return `enum { ${[...type.members.keys()].join(', ')} }`;
    case 'class':
      return nameOf(type.class);
    case 'list':
      if (type.container === 'array')
        return type.item.kind === 'union'
          ? `(${describeType(type.item)})[]`
          : `${describeType(type.item)}[]`;
      return `${type.container === 'set' ? 'Set' : 'Collection'}<${describeType(type.item)}>`;
    case 'map':
      return `Map<${describeType(type.key)}, ${describeType(type.item)}>`;
    case 'record':
      return `Record<string, ${describeType(type.item)}>`;
    case 'one-or-many':
      return `one or many ${describeType(type.item)}`;
  }
}

export function scalarNameOf(value: unknown): ScalarName | undefined {
  const name = value instanceof Date ? 'Date' : typeof value;
  return (['string', 'number', 'boolean', 'bigint', 'Date'] as const).find((it) => it === name);
}
