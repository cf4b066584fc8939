import { cached } from '../../runtime/cached.js';
import { type Class, isObject, nameOf } from '../../runtime/class.js';
import type { BorrowedGetter } from '../../runtime/objects.js';
import type { FieldType } from '../field-type.js';

const NONE: readonly never[] = [];

/** What one source of metadata says of one field. */
export interface FieldFact {
  readonly name: string;
  readonly type: FieldType;
  /** An entity's primary key. */
  readonly isKey?: boolean;
  /** The ORM adds and fills it, so no mapping has to account for it. */
  readonly isImplicit?: boolean;
  /** A shape may lack it, so no mapping has to fill it. */
  readonly isOptional?: boolean;
  /** The ORM has to be told when the value is changed in place. */
  readonly needsMarking?: boolean;
  /** Where it is absent, the text of this field stands in. */
  readonly textOf?: string;
  readonly format?: Format;
  /** For a source that lacks its class's getters. */
  readonly getter?: BorrowedGetter;
  /** It is the foreign key of this relation, to this field of the other row. */
  readonly joins?: { readonly relation: string; readonly key: string };
  /** Its ORM does not save what is assigned to it. */
  readonly isUnsaved?: boolean;
  /** A validator says that it is a decimal's digits, which a number could lose. */
  readonly keepsDigits?: boolean;
  /** Swagger's plugin calls every dictionary free-form. */
  readonly isGuessed?: boolean;
  /** Its ORM keeps it out of queries or of JSON. */
  readonly isHidden?: boolean;
  /** Whether its validators take text, or only a value of its own type. */
  readonly validatedAs?: 'text' | 'value';
  /** A validator has `each: true`. */
  readonly isEach?: boolean;
  /** A validator takes nothing but an array. */
  readonly wantsArray?: boolean;
  /** GraphQL reads it by its name. */
  readonly isInGraphQl?: boolean;
  readonly isAutoMapped?: boolean;
  /** Release 0.1 did not know the field from this source, so it must not stop an app that started then. */
  readonly isLateFind?: boolean;
  readonly variants?: Variants;
}

/** A `date` column, Swagger's `format: 'date'`, or its `format: 'byte'`. */
export type Format = 'stored day' | 'day' | 'base64';

/** A `@Type` discriminator: the class for each value of a tag. */
export interface Variants {
  readonly tag: string;
  readonly classes: ReadonlyMap<unknown, Class>;
}

/** One source of metadata. */
export interface Reader {
  /** The fields that this very class declares; its ancestors are asked separately. */
  fields(owner: Class): readonly FieldFact[];
  /** The library's name, if it has plainly worked on this class. That is a warning where `fields` finds nothing. */
  unread?(type: Class): string | false | undefined;
  /** It describes the JSON that a client sees, and not what the field holds. */
  readonly describesWire?: boolean;
  /** Whether an ORM stores the class, so that it must never be passed on whole. */
  isEntity?(owner: Class): boolean;
}

/** A library's storage on `globalThis`, which is there only if the app has loaded the library. */
export function globalStorage(name: string): unknown {
  const storage: unknown = Reflect.get(globalThis, name);
  return isObject(storage) ? storage : undefined;
}

/** Looks up a library's flat list by class, without scanning it for every class. */
export function byTarget<Entry extends { readonly target: unknown }>(
  list: () => readonly Entry[] | undefined,
): (owner: Class) => readonly Entry[] {
  const index = new Map<unknown, Entry[]>();
  let indexed = 0;
  return (owner) => {
    const found = list();
    if (!Array.isArray(found) || found.length === 0) return NONE;
    const entries = found as readonly Entry[];
    if (entries.length !== indexed) {
      index.clear();
      for (const entry of entries) cached(index, entry.target, () => []).push(entry);
      indexed = entries.length;
    }
    return index.get(owner) ?? NONE;
  };
}

/** Some decorators go on methods too, which are no fields. */
export function isMethodOf({ prototype }: Class, name: string): boolean {
  return (
    name !== 'constructor' &&
    typeof Object.getOwnPropertyDescriptor(prototype, name)?.value === 'function'
  );
}

/** Whether a library has left any reflected metadata on an object, under whatever key. */
export function hasMetadataOf(prefix: string, target: object): boolean {
  return Reflect.getOwnMetadataKeys(target).some((key) => String(key).startsWith(prefix));
}

/** The bases that `PartialType` and its kin make have copies of decorators and no fields, whatever the target. */
export function isMappedType(type: Class): boolean {
  return /^(Partial|Pick|Omit|Intersection)|(Class|ObjectType)$/.test(nameOf(type));
}
