import type { Report } from '../errors/diagnostics.js';
import type { Catalog } from '../rules/catalog.js';
import type { Converters } from '../rules/converters.js';
import type { NamedConverters } from '../rules/named-converters.js';
import type { PairView } from '../rules/pair.js';
import type { Recipe } from '../rules/recipe.js';
import type { Class } from '../runtime/class.js';
import type { Field } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';
import type { FieldMappings } from './links/link.js';
import type { ConversionPlan, PairPlan, Scope } from './plan.js';

export interface RelatedFields {
  readonly source: Field;
  readonly destination: Field;
}

/** Turns a body's text into a function. Undefined after reporting why it cannot be one. */
export type CompileBody = (
  text: string,
  fields: RelatedFields,
  report: Report,
) => Pick<ConversionPlan, 'call' | 'takesCurrent'> | undefined;

/** What every step of planning may ask. */
export interface Planning {
  readonly schema: Schema;
  readonly catalog: Catalog;
  readonly converters: Converters;
  readonly namedConverters: NamedConverters;
  readonly compileBody: CompileBody;
  /** A class's fields with their custom accessors, as seen in a pair with `other`. */
  fieldsOf(type: Class, other?: Class): ReadonlyMap<string, Field>;
  /** The pair's plan, whose body may still be waiting its turn. */
  pair(recipe: Recipe, scope: Scope): PairPlan;
}

/** The planning of one pair. */
export interface PairContext extends PairView {
  readonly planning: Planning;
  readonly recipe: Recipe;
  /** The scope of this pair's own fields. */
  readonly scope: Scope;
  readonly fieldMappings: FieldMappings;
}

/** A copy, a request's DTO and a conversion's result take their fields as they are, whatever rules their classes have. */
export function isPlainCopy({ recipe, scope, source, destination }: PairContext): boolean {
  return (
    scope.origin === 'conversion' ||
    (recipe.kind === 'by-name' && (source === destination || scope.request !== undefined))
  );
}
