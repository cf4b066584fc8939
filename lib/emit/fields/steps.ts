// A field of one variant as plain data. All that depends on the operation is decided here.
import type { UserFunction } from '../../config/user-function.js';
import {
  type ConversionPlan,
  type Fallback,
  type FieldPlan,
  flattenValue,
  lastOf,
  type ReadPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { pathText } from '../../rules/paths.js';
import type { FieldType } from '../../schema/field-type.js';
import { absenceIn } from '../absence.js';
import { isPatchRequest, isUpdate, type Variant } from '../variant.js';

/** What must hold for a field to be mapped at all. */
export type Guard =
  | { readonly kind: 'destination'; readonly isNull: boolean }
  | { readonly kind: 'needs'; readonly paths: readonly (readonly string[])[] }
  | { readonly kind: 'when'; readonly call: UserFunction };

/** Takes the value one step nearer to the destination's. */
export type Step =
  | { readonly kind: 'filter'; readonly keeps: 'valued' | 'null' }
  | { readonly kind: 'convert'; readonly call: UserFunction }
  | { readonly kind: 'conversion'; readonly plan: ConversionPlan; readonly takesNull: boolean }
  /** To the destination's type, as a new value. */
  | { readonly kind: 'map'; readonly plan: ValuePlan }
  /** The same, by way of what the destination holds. */
  | { readonly kind: 'merge'; readonly plan: ValuePlan }
  | ({ readonly kind: 'default'; readonly forAbsent: boolean } & Fallback)
  | { readonly kind: 'previous' }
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
  const filter: Step[] = sourceFilter === 'all' ? [] : [{ kind: 'filter', keeps: sourceFilter }];
  const converting = convertingSteps(plan, variant);
  const isLate = convertsLate(plan, variant);
  return {
    label: pathText(read.kind === 'path' && read.path.length > 0 ? read.path : to),
    guards: guardsOf(plan, variant),
    read,
    // Only a request's source is watched: a proxy would break an entity's private fields.
    isWatched: isPatchRequest(variant),
    steps: isLate ? filter : [...filter, ...converting],
    lateSteps: isLate ? converting : [],
    to,
    write: writeOf(plan, variant),
  };
}

function guardsOf({ read, needs = [], when }: FieldPlan, variant: Variant): Guard[] {
  const guards: Guard[] = [];
  const { destinationFilter = 'all' } = variant;
  if (isUpdate(variant) && destinationFilter !== 'all')
    guards.push({ kind: 'destination', isNull: destinationFilter === 'null' });
  if (read.kind === 'function' && needs.length > 0 && absenceIn(variant).skipsFunctions)
    guards.push({ kind: 'needs', paths: needs.map((path) => path.map((step) => step.name)) });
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
  if (absence.takesPrevious) steps.push({ kind: 'previous' });
  if (isUpdate(variant) && !lastOf(plan.write).writable) steps.push({ kind: 'unchanged' });
  return steps;
}

function merges({ write, conversion, value }: FieldPlan, variant: Variant): boolean {
  const { readable, writable } = lastOf(write);
  return (
    isUpdate(variant) &&
    readable &&
    writable &&
    !conversion &&
    flattenValue(value).some((part) => MERGEABLE.has(part.kind))
  );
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
  if (merges(plan, variant)) return 'commit';
  return isManaged(lastOf(plan.write).type) && variant.operation !== 'patch' ? 'refill' : 'assign';
}

function isManaged(type: FieldType): boolean {
  return type.kind === 'list' && type.container === 'managed';
}
