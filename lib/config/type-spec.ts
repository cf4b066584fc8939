import type { Class } from '../runtime/class.js';

/** A TypeScript enum, or an `as const` object used as one. */
export type EnumLike = Readonly<Record<string, string | number>>;

/** What `setOf`, `mapOf` and `recordOf` return. */
export type CollectionSpec =
  | { readonly collection: 'set'; readonly item: TypeSpec }
  | { readonly collection: 'map'; readonly key: TypeSpec; readonly item: TypeSpec }
  | { readonly collection: 'record'; readonly item: TypeSpec };

/** What `shapeOf` returns. */
export interface ShapeSpec {
  readonly shape: Readonly<Record<string, TypeSpec | (() => TypeSpec)>>;
}

/** What `unionOf` returns. */
export interface UnionSpec {
  readonly union: readonly (TypeSpec | string | number | boolean)[];
}

/** A field's type: `String`, `Number`, `Boolean`, `BigInt`, `Date`, a class, an enum, `[T]`, a collection, a shape, a union, or `Object` for JSON. */
export type TypeSpec =
  | Class
  | BigIntConstructor
  | EnumLike
  | readonly [TypeSpec]
  | CollectionSpec
  | ShapeSpec
  | UnionSpec;

/** The type of a `Set` field. */
export function setOf(item: TypeSpec): CollectionSpec {
  return { collection: 'set', item };
}

/** The type of a `Map` field. */
export function mapOf(key: TypeSpec, value: TypeSpec): CollectionSpec {
  return { collection: 'map', key, item: value };
}

/** The type of a plain object with free keys and values of one type. */
export function recordOf(value: TypeSpec): CollectionSpec {
  return { collection: 'record', item: value };
}

/** The type of a plain object with just these fields. A field that refers back to the shape is a `() => type`. */
export function shapeOf(fields: ShapeSpec['shape']): ShapeSpec {
  return { shape: fields };
}

/** The type of a field that holds one of some literals, scalar types or classes. */
export function unionOf(...members: UnionSpec['union']): UnionSpec {
  return { union: members };
}
