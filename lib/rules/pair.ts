import type { ClassPair } from '../config/model.js';
import type { ErrorCode } from '../errors/codes.js';
import type { Report } from '../errors/diagnostics.js';
import type { Warn } from '../errors/warnings.js';
import { type Class, nameOf } from '../runtime/class.js';
import type { Field } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';

export type Side = 'source' | 'destination';

export function otherSide(side: Side): Side {
  return side === 'source' ? 'destination' : 'source';
}

/** Two classes with their fields, as rules see them. */
export interface PairView extends ClassPair {
  readonly fields: Readonly<Record<Side, ReadonlyMap<string, Field>>>;
  readonly schema: Schema;
  readonly report: Report;
  readonly warn: Warn;
}

export function pairName({ source, destination }: ClassPair): string {
  return `${nameOf(source)} to ${nameOf(destination)}`;
}

export function fieldName(owner: Class, field: string): string {
  return `${nameOf(owner)}.${field}`;
}

export const DECLARE_FIELDS =
  'Fields are found by their decorators (@JMapType, class-validator, an ORM), by api.types(...), ' +
  'by compiling with "target": "ES2022" or later, or by running `npx jmapper types`.';

/** All that a class without fields makes go wrong is this one problem. */
export function reportNoFields(type: Class, code: ErrorCode, { schema, report }: PairView): void {
  const name = nameOf(type);
  const fix = schema.of(type).constructible
    ? DECLARE_FIELDS
    : `Its constructor throws when called with no arguments, which hides them. Run \`npx jmapper types\`, or declare them with decorators or api.types(...).`;
  const problem = `${name} ${code === 'NO_FIELDS' ? 'has no fields to write' : 'shows no fields'}.`;
  report(code, `${problem} ${fix}`, `no fields in ${name}`);
}
