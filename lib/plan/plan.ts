import type { ClassPair, Naming, RequiredSide } from '../config/model.js';
import type { UserFunction } from '../config/user-function.js';
import type { Warning } from '../errors/warnings.js';
import type { Maker } from '../rules/choice/question.js';
import type { Holder } from '../rules/flattening.js';
import type { Side } from '../rules/pair.js';
import type { Origin } from '../rules/recipe.js';
import type { Class } from '../runtime/class.js';
import type { JsonClasses } from '../runtime/free-form.js';
import type { CycleMode } from '../runtime/trail.js';
import type { FieldType, ListType, ScalarName } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';

/** What a nested pair with no mapping of its own takes from its parent. */
export interface Scope {
  readonly require: RequiredSide;
  readonly naming: Naming;
  /** Whose JMapper rules win where both classes have some. */
  readonly side?: Side;
  /** Set while raw input is read into a request DTO. */
  readonly request?: RequestShape;
  /** Plan this destination field alone: the key of a collection's items. */
  readonly only?: string;
  /** Leave these destination fields out: a guarded path of the parent decides them. */
  readonly withheld?: readonly string[];
  /** What made the object whose fields these are. */
  readonly origin?: Origin;
  /** Set inside a plain object that a function made. */
  readonly maker?: Maker;
  /** Set in and below a mapping that `reverse()` declared. */
  readonly reversed?: boolean;
}

export const DEFAULT_SCOPE: Scope = { require: 'destination', naming: {} };

/** What a request DTO takes beyond its typed fields, learnt from the mapping that it feeds. */
export interface RequestShape {
  /** The untyped fields that feed JSON. */
  readonly freeForm: ReadonlyMap<Class, ReadonlySet<string>>;
  readonly subtypes: ReadonlyMap<Class, readonly SubtypePlan[]>;
}

/** A nested object whose class only the value tells. */
export interface DynamicPlan {
  readonly kind: 'dynamic';
  readonly destination: Class;
  readonly scope: Scope;
  /** Set where a discriminator picked the destination: the field's own class. */
  readonly base?: Class;
  /** The class that the source is declared as. */
  readonly expected?: Class;
  readonly origin?: Origin;
  readonly maker?: Maker;
  /** An instance of the destination class is copied, not passed on. */
  readonly copies: boolean;
}

/** A nested object of a declared class. */
export interface ObjectPlan {
  readonly kind: 'object';
  readonly type: Class;
  /** The mapping for exactly that class. */
  readonly pair: PairPlan;
  /** Finds the mapping for any other value. */
  readonly other: DynamicPlan;
  /** What `other` is known to find for subclasses. */
  readonly subclassPairs: readonly PairPlan[];
}

export interface ListPlan {
  readonly kind: 'list';
  readonly container: ListType['container'];
  readonly item: ValuePlan;
  /** `read` maps an item to an object that holds only `name`. */
  readonly key?: { readonly name: string; readonly read: ValuePlan };
}

/** How one value becomes another. Null and absent pass through all of them. */
export type ValuePlan =
  | { readonly kind: 'scalar'; readonly to: ScalarName }
  | {
      readonly kind: 'member';
      readonly members: ReadonlyMap<unknown, unknown>;
      readonly expected: string;
    }
  | { readonly kind: 'untyped'; readonly field: string }
  /** What our own code has made, and so needs no check. */
  | { readonly kind: 'any' }
  /** `isData` tells the instances that have methods and are no values, such as entities. */
  | { readonly kind: 'value'; readonly isData: (type: Class) => boolean }
  | {
      readonly kind: 'json';
      readonly classes?: JsonClasses;
      /** Notes which class each part of the copy stands for, and returns it. */
      readonly noteClasses?: (copy: unknown) => unknown;
    }
  | ObjectPlan
  | DynamicPlan
  | ListPlan
  | { readonly kind: 'map'; readonly key: ValuePlan; readonly item: ValuePlan }
  | { readonly kind: 'record'; readonly item: ValuePlan }
  | { readonly kind: 'one-or-many'; readonly one: ValuePlan; readonly many: ListPlan }
  | {
      readonly kind: 'call';
      readonly input?: ValuePlan;
      /** It is part of the conversion table, and no converter of the user's. */
      readonly isOurs?: boolean;
      readonly call: UserFunction;
      readonly output: ValuePlan;
    }
  | {
      readonly kind: 'choice';
      readonly cases: readonly Case[];
      readonly otherwise: ValuePlan;
      /** The cases are for values that belie their declared type. */
      readonly isUnexpected?: boolean;
    };

export interface Case {
  /** The run-time type that picks this case. */
  readonly type: FieldType;
  /** For a union's member: picks it in the place of `type`. In an update it gets what is there too. */
  readonly test?: (value: unknown, current: unknown) => boolean;
  /** Whether what is there is of this member. Anything else is replaced, and not updated. */
  readonly holds?: (current: unknown) => boolean;
  /** For what a client sent, so that no response shows more for it; or for all but a PATCH's plain object. */
  readonly onlyFor?: 'requests' | 'whole objects';
  readonly plan: ValuePlan;
}

export type ReadPlan =
  /** An empty path is the whole source. */
  | { readonly kind: 'path'; readonly path: readonly Field[] }
  /** `names` is set where the function is ours, and reads the first of these fields that is there. */
  | {
      readonly kind: 'function';
      readonly call: UserFunction;
      readonly names?: readonly string[];
      /** The objects of flatten() that it looks into. It then takes a third argument, in which the fields share what was found. */
      readonly flattened?: readonly Holder[];
    };

/** Why a field is mapped as it is. */
export type FieldOrigin = 'profile' | 'class rule' | 'same name' | 'flattening';

/** A JMapper conversion, made for one pair of fields. */
export interface ConversionPlan {
  readonly name: string;
  readonly call: UserFunction;
  /** Set where `call` is a method of the source or the destination. */
  readonly method?: { readonly name: string; readonly on: Side };
  /** It takes the destination's present value before the source's. */
  readonly takesCurrent: boolean;
  readonly avoidSet: boolean;
  readonly acceptNull: boolean;
  /** Other fields feed the same destination field. */
  readonly isShared: boolean;
}

/** A field's `default`. */
export interface Fallback {
  readonly value: unknown;
  readonly plan: ValuePlan;
}

export interface FieldPlan {
  readonly origin: FieldOrigin;
  readonly read: ReadPlan;
  readonly write: readonly [Field, ...Field[]];
  readonly value: ValuePlan;
  /** The source paths that the field's functions read, if the user said. */
  readonly needs?: readonly (readonly Field[])[];
  readonly when?: UserFunction;
  readonly convert?: UserFunction;
  readonly conversion?: ConversionPlan;
  /** The named converter inside `value`, for `explain`. */
  readonly converterName?: string;
  readonly fallback?: Fallback;
  /** An update leaves the top object's field alone. */
  readonly isForNew?: boolean;
}

export interface SubtypePlan {
  readonly pair: PairPlan;
  /** Set where the source's class alone picks this subtype. */
  readonly sourceClass?: Class;
  readonly tag?: Readonly<Record<string, unknown>>;
}

export type ConstructionPlan =
  /** `risky`: the constructor threw when it was probed. */
  | { readonly kind: 'new'; readonly risky: boolean }
  | {
      readonly kind: 'factory';
      readonly factory: UserFunction;
      /** It is `build`, and these are the source paths that it reads, if the user said. */
      readonly isWhole?: boolean;
      readonly needs?: readonly (readonly Field[])[];
      /** The destination's field for each name of the source. */
      readonly fieldNames: ReadonlyMap<string, string>;
      /** Whether only the factory can take this field of the source. */
      readonly isInput: (name: string) => boolean;
    }
  | { readonly kind: 'arguments'; readonly fields: readonly string[]; readonly asProps?: boolean };

export interface PairBody {
  readonly fields: readonly FieldPlan[];
  readonly subtypes: readonly SubtypePlan[];
  readonly construction: ConstructionPlan;
  /** Some of its state can be set by construction only, so an update builds it anew. */
  readonly immutable: boolean;
  /** It only copies fields by name within one class. */
  readonly isCopy: boolean;
  readonly ignored: readonly string[];
  /** Its source may be mapped already, and have lost its tag. */
  readonly mayLackTag?: boolean;
  readonly before: readonly UserFunction[];
  readonly after: readonly UserFunction[];
  readonly cycles?: CycleMode;
  readonly unmapped: readonly string[];
  readonly warnings: readonly Warning[];
}

export const EMPTY_BODY: PairBody = {
  fields: [],
  subtypes: [],
  construction: { kind: 'new', risky: false },
  immutable: false,
  isCopy: false,
  ignored: [],
  before: [],
  after: [],
  unmapped: [],
  warnings: [],
};

/** A pair exists before its body is planned, so that recursive types can refer to it. */
export interface PairPlan extends ClassPair {
  body: PairBody;
  /** The same for plans that give the same results, and so may share them. */
  readonly identity: object;
  /** Its data can recurse, so its functions keep a trail. */
  tracked: boolean;
}

/** Whether no rule of the user's asked for this field. */
export function isByName({ origin }: Pick<FieldPlan, 'origin'>): boolean {
  return origin === 'same name' || origin === 'flattening';
}

export function lastOf(path: readonly [Field, ...Field[]]): Field {
  return path.at(-1) ?? path[0];
}
