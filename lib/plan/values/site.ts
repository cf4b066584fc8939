import type { Report } from '../../errors/diagnostics.js';
import type { Warn } from '../../errors/warnings.js';
import type { Maker } from '../../rules/choice/question.js';
import type { ConverterUse } from '../../rules/named-converters.js';
import type { Origin } from '../../rules/recipe.js';
import type { FieldType } from '../../schema/field-type.js';
import type { Format, Variants } from '../../schema/readers/reader.js';
import type { Planning } from '../context.js';
import type { Scope, ValuePlan } from '../plan.js';

/** The field whose value is being planned. */
export interface Site {
  readonly planning: Planning;
  readonly scope: Scope;
  /** The destination field, such as `UserDto.address`. */
  readonly field: string;
  readonly report: Report;
  readonly warn: Warn;
  /** What made the value, which holds for its items too. */
  readonly origin?: Origin;
  readonly maker?: Maker;
  /** Objects must be copies even where both sides have one class, since they will be written to. */
  readonly copies?: boolean;
  /** The value's class has been tested for a converter. */
  readonly isTested?: boolean;
  /** The value is what a converter returned, so no converter is asked again. */
  readonly converted?: boolean;
  /** The named converter for this value, or for its items. */
  readonly converter?: ConverterUse;
  /** The discriminators of the destination's field and of the source's. */
  readonly variants?: Variants;
  readonly sourceVariants?: Variants;
  readonly format?: Format;
  readonly sourceFormat?: Format;
  /** Whether a scalar may be a relation's key: always where a rule asks for it, and by name where the ORM takes one for the other. */
  readonly takesKey?: 'always' | 'if stored so';
  /** Match a collection's items by this field on update. */
  readonly key?: string;
  /** Plans a part of the value, such as an item. */
  plan(this: Site, from: FieldType, to: FieldType, change?: Partial<Site>): ValuePlan;
}

/** Plans a pair of types, or leaves it to the next builder. */
export type ValueBuilder = (from: FieldType, to: FieldType, site: Site) => ValuePlan | undefined;

/** The declared type says nothing of the value: only the call can tell. */
export function isOpen(type: FieldType): type is FieldType & { kind: 'unknown' | 'json' } {
  return type.kind === 'unknown' || type.kind === 'json';
}
