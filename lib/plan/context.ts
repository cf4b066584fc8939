import type { ClassPair } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { type Class, nameOf } from '../runtime/class.js';
import type { Field, Schema } from '../schema/schema.js';
import type { Catalog, Recipe } from './catalog.js';
import type { CompileBody } from './class-rules/conversions.js';
import type { FieldMappings } from './conventions/field-mappings.js';
import type { Converters } from './converters.js';
import type { NamedConverters } from './named-converters.js';
import type { PairPlan, Scope } from './plan.js';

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
export interface PairContext extends ClassPair {
  readonly planning: Planning;
  readonly recipe: Recipe;
  /** The scope of this pair's own fields. */
  readonly scope: Scope;
  readonly fields: {
    readonly source: ReadonlyMap<string, Field>;
    readonly destination: ReadonlyMap<string, Field>;
  };
  readonly fieldMappings: FieldMappings;
  readonly report: Report;
  readonly warn: (message: string) => void;
}

/** A copy and a request's DTO take their fields as they are, whatever rules their classes have. */
export function isPlainCopy({ recipe, scope, source, destination }: PairContext): boolean {
  return recipe.kind === 'by-name' && (source === destination || scope.request !== undefined);
}

export function pairName({ source, destination }: ClassPair): string {
  return `${nameOf(source)} to ${nameOf(destination)}`;
}

export function fieldName(owner: Class, field: string): string {
  return `${nameOf(owner)}.${field}`;
}

export const DECLARE_FIELDS =
  'Fields are found by their decorators (@JMapType, class-validator, an ORM), by api.types(...), ' +
  'or by compiling with "target": "ES2022" or later.';
