// JMapper's model: rules that stand on one class and relate it to others, in both directions.
import type { Class } from '../runtime/class.js';
import type { UserFunction } from './user-function.js';

/** Whether a conversion is the same for every pair of fields, or is made for each. */
export enum ConversionType {
  STATIC = 'STATIC',
  DYNAMIC = 'DYNAMIC',
}

/** Classes that names may stand for: a list, or a record of full name to class. */
export type ClassList = readonly Class[] | Readonly<Record<string, Class>>;

/** A class named by text, such as `com.shop.Order$Line`. */
export interface ClassName {
  readonly name: string;
  /** The classes that came with the file, which are tried first. */
  readonly among?: ClassList;
}

export type ClassRef = Class | ClassName;

/** A field's name or pattern, with the methods that stand in for reading and writing it. */
export interface Member {
  readonly name: string;
  readonly get?: string;
  readonly set?: string;
}

interface Placed {
  /** The file and line, for XML. */
  readonly where?: string;
}

export interface AttributeRule extends Placed {
  readonly field: Member;
  readonly value?: Member;
  /** Target fields: candidates, or one for each of `classes`. */
  readonly attributes: readonly Member[];
  readonly classes: readonly ClassRef[];
}

export interface GlobalRule extends Placed {
  readonly value?: Member;
  /** The class's own fields to cover. None means all. */
  readonly attributes: readonly Member[];
  readonly excluded: readonly string[];
  readonly classes: readonly ClassRef[];
}

export type ConversionBody =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'function'; readonly call: UserFunction }
  | { readonly kind: 'method'; readonly method: string; readonly isStatic: boolean }
  | { readonly kind: 'converter'; readonly name: string; readonly params: readonly string[] };

export interface ConversionRule extends Placed {
  readonly name: string;
  /** No names means every field. */
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly type: ConversionType;
  readonly avoidSet: boolean;
  readonly acceptNull: boolean;
  readonly body: ConversionBody;
}

export interface AccessorRule extends Member {
  /** It was given a name, so it may describe the other class's field. */
  readonly isNamed: boolean;
  readonly classes: readonly ClassRef[];
}

export interface ClassRules extends Placed {
  readonly owner: ClassRef;
  readonly global?: GlobalRule;
  readonly attributes: readonly AttributeRule[];
  readonly conversions: readonly ConversionRule[];
  readonly accessors: readonly AccessorRule[];
}

function splitList(names: string | readonly string[] = []): string[] {
  return [names]
    .flat()
    .flatMap((name) => name.split(','))
    .map((name) => name.trim())
    .filter(Boolean);
}

/** The `from` or `to` of a conversion, where "all" in any case is the wildcard. */
export function fieldList(names?: string | readonly string[]): string[] {
  const list = splitList(names);
  return list.some((name) => name.toLowerCase() === 'all') ? [] : list;
}

export function classesIn(list: ClassList = []): Class[] {
  return Object.values(list);
}
