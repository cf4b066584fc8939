// Compile-time checks of field names, paths and results.

/** The names of a type's fields: its string keys, without methods. */
export type FieldName<T> = {
  [Key in keyof T & string]: 0 extends 1 & T[Key]
    ? Key
    : NonNullable<T[Key]> extends (...args: never[]) => unknown
      ? never
      : Key;
}[keyof T & string];

/** `Name` if it is a private or protected member. Only such a one keeps `T` from being a type with it optional. */
type HiddenName<T, Name extends string> = Name extends keyof T
  ? never
  : T & { ' ': 1 } extends { [Key in Name | ' ']?: unknown }
    ? never
    : Name;

/** A field's name, where a private one will do too. */
export type AnyFieldName<T, Name extends string> = FieldName<T> | HiddenName<T, Name>;

/** What a path steps into: past null, and past the promise of a lazy relation. */
type Step<T> = unknown extends T ? Record<string, unknown> : NonNullable<Awaited<T>>;

/** Follows the given path only, so that a large or cyclic model costs the compiler nothing. */
type PathsAlong<T, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? Head extends FieldName<T>
    ? FieldName<T> | `${Head}.${PathsAlong<Step<T[Head]>, Rest>}`
    : FieldName<T>
  : T extends string | readonly unknown[]
    ? 'length'
    : FieldName<T>;

/** `Path` if it is a field or a dotted path of `T`; otherwise the paths that would be. */
export type FieldPath<T, Path extends string> =
  Path extends PathsAlong<T, Path> ? Path : PathsAlong<T, Path>;

/** The type at the end of a path. */
export type ValueAt<T, Path extends string> = Path extends keyof T
  ? T[Path]
  : Path extends `${infer Head extends keyof T & string}.${infer Rest}`
    ? ValueAt<Step<T[Head]>, Rest>
    : unknown;

/** What may feed a field of type `T`. A nested object is mapped on, so any object will do. */
export type Accepted<T> = unknown extends T
  ? unknown
  : T extends string | number | boolean | bigint | Date | null | undefined
    ? T
    : T extends PromiseLike<infer Value>
      ? Accepted<Value>
      : T extends ReadonlyMap<unknown, infer Value>
        ? ReadonlyMap<unknown, Accepted<Value>> | Readonly<Record<string, Accepted<Value>>>
        : T extends Iterable<infer Item>
          ? Iterable<Accepted<Item>> & object
          : object;

/** What a function may return for a field of type `T`. `undefined` leaves the field out. */
export type FieldResult<T> = Accepted<T> | undefined | PromiseLike<Accepted<T> | undefined>;

/** Any value. Naming the primitives keeps a function's literal results narrow. */
export type AnyResult = string | number | boolean | NonNullable<unknown> | null | undefined | void;

export type FieldOptionName = 'convert' | 'when' | 'default' | 'key' | 'needs';

/** The options of `field`. */
export interface FieldOptions<Source, Value, Target, Context> {
  /** Turns the value into the field's. Not called for null or absent. */
  convert?: (value: NonNullable<Awaited<Value>>, context: Context) => FieldResult<Target>;
  /** The field is left out unless this is true. */
  when?: (source: Source, context: Context) => boolean | PromiseLike<boolean>;
  /** Stands in for null or absent; in updates, for null only. */
  default?: Accepted<Target>;
  /** Matches collection items by this field on update. */
  key?: NonNullable<Awaited<Target>> extends Iterable<infer Item>
    ? FieldName<NonNullable<Item>>
    : never;
}

type Item<T> = T extends string ? T : T extends Iterable<infer Value> ? NonNullable<Value> : T;

/** Like `PathsAlong`, and it also steps into a collection's items. */
type NeedsAlong<
  T,
  Path extends string,
> = Path extends `${infer Head extends FieldName<T>}.${infer Rest}`
  ? `${Head}.${PathsAlong<Step<T[Head]>, Rest> | NeedsAlong<Item<Step<T[Head]>>, Rest>}`
  : FieldName<T>;

/** The source paths that a field's functions read. */
export interface Needs<Source, Paths extends readonly string[]> {
  /** The source paths that the field's functions read, such as `'name'` or `'lines.price'`. */
  needs?: {
    readonly [Index in keyof Paths]: Paths[Index] extends NeedsAlong<Source, Paths[Index]>
      ? Paths[Index]
      : NeedsAlong<Source, Paths[Index]>;
  };
}
