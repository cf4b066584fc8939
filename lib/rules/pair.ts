import type { ClassPair } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { type Class, nameOf } from '../runtime/class.js';
import type { Field, Schema } from '../schema/schema.js';

export type Side = 'source' | 'destination';

export function otherSide(side: Side): Side {
  return side === 'source' ? 'destination' : 'source';
}

/** Two classes with their fields, as rules see them. */
export interface PairView extends ClassPair {
  readonly fields: Readonly<Record<Side, ReadonlyMap<string, Field>>>;
  readonly schema: Schema;
  readonly report: Report;
  readonly warn: (message: string) => void;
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
