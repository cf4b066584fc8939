// A field of one variant as plain data. All that depends on the operation is decided here.
import type { UserFunction } from '../../config/user-function.js';
import {
  type ConversionPlan,
  type Fallback,
  type FieldPlan,
  lastOf,
  type ReadPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { flattenValue } from '../../plan/reach.js';
import { pathText } from '../../rules/paths.js';
import type { FieldType } from '../../schema/field-type.js';
import type { Field } from '../../schema/field.js';
import { absenceIn } from '../absence.js';
import { hasExisting, isUpdate, type Variant } from '../variant.js';

type Paths = readonly (readonly string[])[];

/** What must hold for a field to be mapped at all. */
export type Guard =
  | { readonly kind: 'destination'; readonly isNull: boolean }
  /** Any of these paths has a value. */
  | { readonly kind: 'present'; readonly paths: Paths; readonly skipsNull: boolean }
  /** All of them were sent, or else none, and then `orNone` tells. */
  | { readonly kind: 'needs'; readonly paths: Paths; readonly orNone: boolean }
  | { readonly kind: 'when'; readonly call: UserFunction };

/** Takes the value one step nearer to the destination's. */
export type Step =
  /** The function's result shows no field that the source left out. */
  | { readonly kind: 'complete'; readonly call: UserFunction }
  | { readonly kind: 'filter'; readonly keeps: 'valued' | 'null' }
  | { readonly kind: 'convert'; readonly call: UserFunction }
  | { readonly kind: 'conversion'; readonly plan: ConversionPlan; readonly takesNull: boolean }
  /** To the destination's type, as a new value. */
  | { readonly kind: 'map'; readonly plan: ValuePlan }
  /** The same, by way of what the destination holds. */
  | { readonly kind: 'merge'; readonly plan: ValuePlan }
  | ({ readonly kind: 'default'; readonly forAbsent: boolean } & Fallback)
  /** The field has no setter, so the value must be the one that it has. */
  | { readonly kind: 'unchanged' };

export type Write =
  | 'assign'
  /** The value may be a staged change of what is there. */
  | 'commit'
  /** The field holds an ORM's own collection. */
  | 'refill'
  /** A conversion has changed the destination itself. */
  | 'none';

export interface FieldSteps {
  /** The field in an error's path: the source's name, or the destination's for a function. */
  readonly label: string;
  readonly guards: readonly Guard[];
  readonly read: ReadPlan;
  /** Functions and getters are told from the fields that they read whether they have input. */
  readonly isWatched: boolean;
  readonly steps: readonly Step[];
  /** Steps that change the destination or must see the writes before them. */
  readonly lateSteps: readonly Step[];
  readonly to: FieldPlan['write'];
  readonly write: Write;
}

const MERGEABLE = new Set(['untyped', 'object', 'dynamic', 'list', 'map', 'record']);

export function lowerField(plan: FieldPlan, variant: Variant): FieldSteps {
  const { read, write: to } = plan;
  const { sourceFilter = 'all' } = variant;
  const { reads } = absenceIn(variant);
  const filter: Step[] = sourceFilter === 'all' ? [] : [{ kind: 'filter', keeps: sourceFilter }];
  if (read.kind === 'function' && !read.names && reads === 'checked afterwards')
    filter.unshift({ kind: 'complete', call: read.call });
  const converting = convertingSteps(plan, variant);
  const isLate = convertsLate(plan, variant);
  return {
    label: pathText(read.kind === 'path' && read.path.length > 0 ? read.path : to),
    guards: guardsOf(plan, variant),
    read,
    isWatched: reads === 'watched',
    steps: isLate ? filter : [...filter, ...converting],
    lateSteps: isLate ? converting : [],
    to,
    write: writeOf(plan, variant),
  };
}

function guardsOf({ read, needs = [], when }: FieldPlan, variant: Variant): Guard[] {
  const guards: Guard[] = [];
  const { destinationFilter = 'all' } = variant;
  const { reads, skipsFunctions } = absenceIn(variant);
  const namesOf = (path: readonly Field[]): string[] => path.map((step) => step.name);
  const paths = needs.map(namesOf);
  if (hasExisting(variant) && destinationFilter !== 'all')
    guards.push({ kind: 'destination', isNull: destinationFilter === 'null' });
  if (reads === 'watched') {
    // Nothing is asked of a client for the sake of a field that it did not send.
    if (read.kind === 'path' && (when ?? paths.length > 0) && !read.path.some(runsCode))
      guards.push({ kind: 'present', paths: [namesOf(read.path)], skipsNull: false });
    if (paths.length > 0) guards.push({ kind: 'needs', paths, orNone: read.kind === 'path' });
  } else if (read.kind === 'function' && paths.length > 0 && skipsFunctions) {
    guards.push({ kind: 'present', paths, skipsNull: variant.sourceFilter === 'valued' });
  }
  if (when) guards.push({ kind: 'when', call: when });
  return guards;
}

function convertingSteps(plan: FieldPlan, variant: Variant): Step[] {
  const { convert, conversion, fallback } = plan;
  const absence = absenceIn(variant);
  const steps: Step[] = [];
  if (convert) steps.push({ kind: 'convert', call: convert });
  if (conversion) {
    const takesNull = conversion.acceptNull && variant.sourceFilter !== 'null';
    steps.push({ kind: 'conversion', plan: conversion, takesNull });
    if (conversion.avoidSet) return steps;
  }
  steps.push({ kind: merges(plan, variant) ? 'merge' : 'map', plan: plan.value });
  if (fallback) steps.push({ kind: 'default', forAbsent: absence.takesDefault, ...fallback });
  if (isUpdate(variant) && !lastOf(plan.write).writable) steps.push({ kind: 'unchanged' });
  return steps;
}

function merges({ write, conversion, value }: FieldPlan, variant: Variant): boolean {
  const { readable, writable } = lastOf(write);
  // A rebuilt object takes by its constructor what has no setter.
  const takes = isUpdate(variant) ? writable : variant.operation === 'rebuild';
  return (
    takes && readable && !conversion && flattenValue(value).some((part) => MERGEABLE.has(part.kind))
  );
}

export function runsCode({ isAccessor, get, set }: Field): boolean {
  return isAccessor === true || (get ?? set) !== undefined;
}

function convertsLate({ conversion }: FieldPlan, variant: Variant): boolean {
  if (!conversion) return false;
  const { avoidSet, method, takesCurrent, isShared } = conversion;
  return (
    avoidSet || method?.on === 'destination' || (takesCurrent && (isShared || !isUpdate(variant)))
  );
}

function writeOf(plan: FieldPlan, variant: Variant): Write {
  if (plan.conversion?.avoidSet) return 'none';
  if (isUpdate(variant) && merges(plan, variant)) return 'commit';
  return isManaged(lastOf(plan.write).type) && variant.operation !== 'patch' ? 'refill' : 'assign';
}

export function isManaged(type: FieldType): boolean {
  return type.kind === 'list' && type.container === 'managed';
}
