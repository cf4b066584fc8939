// The rules of the manual, written as plainly as possible and sharing no code with the library.
import { DEFAULT, type FieldSpec, LEVELS, type Pair, type Shape } from './model.js';

export type Filter = 'all' | 'valued' | 'null';
export interface Modes {
  source: Filter;
  destination: Filter;
  append: boolean;
}
export const PLAIN: Modes = { source: 'all', destination: 'all', append: false };

export class Refused extends Error {}
function refuse(): never {
  throw new Refused();
}

const isObject = (value: any) =>
  typeof value === 'object' && !Array.isArray(value) && !(value instanceof Date);
const own = (object: any, name: string) =>
  Object.hasOwn(Object(object), name) ? object[name] : undefined;
const put = (object: object, name: string, value: unknown) =>
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });

function scalar(kind: string, value: any): unknown {
  const type = Number.isNaN(value) ? 'NaN' : typeof value;
  if (kind === 'string')
    return ['string', 'number', 'boolean', 'bigint'].includes(type) ? String(value) : refuse();
  if (kind === 'number')
    return ['string', 'number', 'boolean', 'bigint'].includes(type) && !Number.isNaN(Number(value))
      ? Number(value)
      : refuse();
  if (kind === 'bigint')
    return ['string', 'number', 'bigint'].includes(type) && /^\d+$/.test(String(value))
      ? BigInt(value)
      : refuse();
  if (kind === 'enum')
    return (
      Object.entries(LEVELS).find(([name, member]) =>
        [name, member, String(member)].includes(value),
      )?.[1] ?? refuse()
    );
  if (kind === 'date' && value instanceof Date) return value;
  if (kind === 'date')
    return type === 'number' || (type === 'string' && /^\d{4}-/.test(value))
      ? new Date(value)
      : refuse();
  if (type === 'boolean' || type === 'number') return Boolean(value);
  return type === 'string'
    ? ({ false: false, 0: false, yes: true, 1: true }[value.toLowerCase()] ?? refuse())
    : refuse();
}

function freeForm(value: any, takesObjects: boolean): unknown {
  if (typeof value === 'function' || typeof value === 'symbol' || Number.isNaN(value)) refuse();
  if (Array.isArray(value)) return value.map((item) => freeForm(item, takesObjects));
  if (value === null || !isObject(value)) return value;
  return takesObjects
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, freeForm(item, true)]))
    : refuse();
}

function convert(shape: Shape, value: any, current: any, modes: Modes): unknown {
  if (value === null || value === undefined) return value;
  if (shape.kind === 'json') return freeForm(value, true);
  const kept = modes.append && current ? current : undefined;
  if (shape.kind === 'unknown')
    return Array.isArray(kept) && Array.isArray(value)
      ? [...kept, ...(freeForm(value, false) as [])]
      : freeForm(value, false);
  if (value === '' && shape.kind !== 'string') return undefined;
  if (shape.kind === 'object')
    return isObject(value) ? mapObject(shape, value, current ?? undefined, modes) : refuse();
  if (!('item' in shape)) return scalar(shape.kind, value);

  const mapItem = (item: unknown) =>
    convert(shape.item, item, undefined, { ...PLAIN, source: modes.source });
  if (shape.kind === 'array' || shape.kind === 'set') {
    const items = (Array.isArray(value) ? value : refuse())
      .map(mapItem)
      .filter((item, index) => item !== undefined || value[index] === undefined);
    return shape.kind === 'set'
      ? new Set([...(kept ?? []), ...items])
      : [...(kept ?? []), ...items];
  }
  const entries = Object.entries(isObject(value) ? value : refuse())
    .map(([key, item]): [string, unknown] => [key, mapItem(item)])
    .filter(([, item]) => item !== undefined);
  return shape.kind === 'map'
    ? new Map([...(kept ?? []), ...entries])
    : Object.fromEntries([...Object.entries(kept ?? {}), ...entries]);
}

function read(field: FieldSpec, source: any): unknown {
  const value = own(source, field.from);
  return field.rule === 'path' && value !== null ? own(value, 'inner') : value;
}

/** A new destination, or what `existing` should look like after an update. Changes neither argument. */
export function mapObject(
  pair: Pair,
  source: object,
  existing: object | undefined,
  modes: Modes,
): object {
  const result = new pair.Destination();
  for (const [name, value] of Object.entries(existing ?? {})) put(result, name, value);
  for (const field of pair.fields) {
    const current = own(existing, field.name);
    const isNull = current === null || current === undefined;
    if (field.rule === 'ignore' || (field.isConditional && !source['is allowed'])) continue;
    if (existing && modes.destination !== 'all' && isNull !== (modes.destination === 'null'))
      continue;

    let value = read(field, source);
    if (modes.source !== 'all' && (value === null) !== (modes.source === 'null')) value = undefined;
    value = convert(field.shape, value, current, modes);
    if (field.hasDefault && (value === null || (value === undefined && !existing)))
      value = convert(field.shape, DEFAULT, undefined, PLAIN);
    if (value !== undefined) put(result, field.name, value);
  }
  return result;
}
