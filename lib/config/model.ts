import type { Class } from '../runtime/class.js';
import type { CycleMode } from '../runtime/trail.js';
import type { ClassList, ClassRules } from './class-rules.js';
import type { EnumLike, TypeSpec } from './type-spec.js';
import type { UserFunction } from './user-function.js';

/** Whose fields must all be accounted for at start-up. */
export type RequiredSide = 'destination' | 'source' | 'both' | 'none';

export const NAMING_CONVENTIONS = ['camelCase', 'snake_case', 'PascalCase', 'kebab-case'] as const;
export type NamingConvention = (typeof NAMING_CONVENTIONS)[number];

/** How each side spells its field names. */
export interface Naming {
  readonly source?: NamingConvention;
  readonly destination?: NamingConvention;
}

export interface ClassPair {
  readonly source: Class;
  readonly destination: Class;
}

export interface FieldRule {
  readonly destination: string;
  readonly from: string | UserFunction;
  readonly convert?: UserFunction;
  readonly when?: UserFunction;
  readonly default?: unknown;
  readonly needs?: readonly string[];
  readonly key?: string;
}

/** The values of source fields that pick a subtype. */
export type Tag = Readonly<Record<string, unknown>>;

export interface SubtypeRule extends ClassPair {
  readonly tag?: Tag;
}

export type Construction =
  /** With `isWhole` it is `build`, after which no field is written. */
  | {
      readonly kind: 'factory';
      readonly factory: UserFunction;
      readonly isWhole?: boolean;
      readonly needs?: readonly string[];
    }
  /** With `asProps` the constructor takes them as one object. */
  | { readonly kind: 'arguments'; readonly fields: readonly string[]; readonly asProps?: boolean };

/** What one `api.mapping(...)` says. */
export interface MappingRules extends ClassPair {
  readonly fields: readonly FieldRule[];
  readonly ignored: readonly string[];
  readonly ignoredSource: readonly string[];
  /** The paths and functions whose objects offer their fields by name. */
  readonly flattened: readonly (string | UserFunction)[];
  readonly includes: readonly ClassPair[];
  readonly subtypes: readonly SubtypeRule[];
  readonly before: readonly UserFunction[];
  readonly after: readonly UserFunction[];
  readonly require?: RequiredSide;
  readonly naming?: Naming;
  readonly construction?: Construction;
  readonly cycles?: CycleMode;
  /** Declared by `reverse()` on the opposite mapping. */
  readonly reversed?: boolean;
}

export function isBuilt({ construction }: Pick<MappingRules, 'construction'>): boolean {
  return construction?.kind === 'factory' && construction.isWhole === true;
}

export function emptyRules({ source, destination }: ClassPair): MappingRules {
  const lists = { fields: [], ignored: [], ignoredSource: [], includes: [], subtypes: [] };
  return { source, destination, ...lists, flattened: [], before: [], after: [] };
}

export interface TypesRule {
  readonly owner: Class;
  readonly types: Readonly<Record<string, TypeSpec | undefined>>;
}

export interface ConverterRule {
  readonly from: TypeSpec;
  readonly to: TypeSpec;
  readonly convert: UserFunction;
}

export interface EnumRule {
  readonly from: EnumLike;
  readonly to: EnumLike;
  readonly members: Readonly<Record<string, string | number | undefined>>;
  readonly otherwise?: string | number;
}

/** Everything that profiles declare, whichever front end they used. */
export interface Config {
  readonly mappings: readonly MappingRules[];
  readonly types: readonly TypesRule[];
  readonly converters: readonly ConverterRule[];
  readonly enums: readonly EnumRule[];
  readonly classRules: readonly ClassRules[];
  readonly classLists: readonly ClassList[];
  /** `@Converter()` classes and instances. */
  readonly namedConverters: readonly unknown[];
  /** For the mappings that have none of their own. */
  readonly naming?: Naming;
}

export function mergeConfigs(configs: readonly Partial<Config>[]): Config {
  return {
    mappings: configs.flatMap((config) => config.mappings ?? []),
    types: configs.flatMap((config) => config.types ?? []),
    converters: configs.flatMap((config) => config.converters ?? []),
    enums: configs.flatMap((config) => config.enums ?? []),
    classRules: configs.flatMap((config) => config.classRules ?? []),
    classLists: configs.flatMap((config) => config.classLists ?? []),
    namedConverters: configs.flatMap((config) => config.namedConverters ?? []),
    naming: configs.find((config) => config.naming)?.naming,
  };
}
