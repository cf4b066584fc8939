// What text means for one field of a request.
import { membersBySpelling } from '../../plan/values/enums.js';
import { cached } from '../../runtime/cached.js';
import { isMany } from '../../runtime/collections.js';
import { isBlank, TO_SCALAR } from '../../runtime/scalars.js';
import type { EnumType, FieldType, ScalarName } from '../../schema/field-type.js';

const EPOCH_MILLISECONDS = /^\d{12,13}$/;
const spellings = new WeakMap<EnumType, Map<unknown, unknown>>();

export function isEpochText(text: string): boolean {
  return EPOCH_MILLISECONDS.test(text);
}

/** By the conversion table. In text, a Date may be epoch milliseconds too. */
export function toScalar(value: unknown, to: ScalarName, isText: boolean): unknown {
  const isEpoch = isText && to === 'Date' && typeof value === 'string' && isEpochText(value);
  return TO_SCALAR[to](isEpoch ? Number(value) : value);
}

/** Text that names no member stays, for a validator or the mapping to refuse. */
export function memberOfText(text: string, type: EnumType): unknown {
  const members = cached(spellings, type, () => membersBySpelling(type, (_, value) => value));
  return members.get(text) ?? (isBlank(text) ? undefined : text);
}

/** One value is a list of one. */
export function listOfText(value: unknown, item: FieldType, separator?: string): unknown {
  if (value === null || value === undefined) return value;
  if (isBlank(value)) return undefined;
  const isTextItem = item.kind === 'unknown' || (item.kind === 'scalar' && item.name === 'string');
  const parsed = typeof value === 'string' && !isTextItem ? parseJsonText(value) : value;
  if (isMany(parsed) && parsed !== value) return parsed;
  const items = isMany(parsed) ? [...parsed] : [parsed];
  const splits = separator !== undefined && item.kind !== 'class';
  return splits
    ? items.flatMap((it) =>
        typeof it === 'string' ? it.split(separator).filter((part) => part !== '') : [it],
      )
    : items;
}

/** The object or list that some text spells. Any other text stays. */
export function parseJsonText(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
