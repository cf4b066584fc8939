import { types } from 'node:util';
import { MappingError } from '../../errors/errors.js';
import type { PairPlan, ValuePlan } from '../../plan/plan.js';
import { flattenValue, reachablePairs } from '../../plan/reach.js';
import type { Known } from '../../rules/choice/question.js';
import { type Bag, defineKey, hasMethod, isObject, prototypeOf } from '../../runtime/class.js';
import { mapToRecord, type MapValue } from '../../runtime/collections.js';
import { Visibility } from './visibility.js';

/**
 * Applies hiding marks, and replaces what JSON cannot hold: a bigint by its digits, a Set by an array, a Map by an object.
 * It runs after the mapping, so that hooks see real types, and copies only what it changes.
 */
export function toWire(value: unknown, visibility: Visibility, depthLeft: number): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (!isObject(value) || value instanceof Date) return value;
  if (depthLeft < 0) {
    throw new MappingError('CYCLE', {
      reason: 'the response contains itself, which JSON cannot hold',
      fix: "Use cycles('omit'), or leave the back reference out of the DTO.",
    });
  }
  const convert = (inner: unknown): unknown => toWire(inner, visibility, depthLeft - 1);
  if (Array.isArray(value)) return arrayToWire(value, convert);
  if (Symbol.iterator in value) {
    if (types.isSet(value)) return arrayToWire([...value], convert);
    return types.isMap(value) ? mapToRecord(value, convert) : value;
  }
  const visible = visibility.apply(value);
  if (visible === value) return hasMethod(value, 'toJSON') ? value : objectToWire(value, convert);
  // A serializer may let a hidden field out, so those are converted too.
  for (const name of Object.getOwnPropertyNames(visible)) visible[name] = convert(visible[name]);
  return visible;
}

/** Whether a mapping's types show that its results are valid JSON as they are. */
export function isWireSafe(
  root: PairPlan,
  { schema, catalog }: Known,
  visibility: Visibility,
): boolean {
  const classes = [...schema.reachedFrom({ kind: 'class', class: root.destination })];
  if (visibility.concerns(classes.flatMap((it) => [it, ...catalog.mappings.subtypesOf(it)])))
    return false;
  const isSafe = (part: ValuePlan): boolean =>
    part.kind === 'scalar'
      ? part.to !== 'bigint'
      : part.kind === 'list'
        ? part.container === 'array'
        : ['member', 'object', 'choice'].includes(part.kind) ||
          (part.kind === 'call' && part.isOurs === true);
  return [...reachablePairs(root)].every(
    ({ destination, body, tracked }) =>
      !tracked &&
      body.construction.kind === 'new' &&
      body.before.length + body.after.length === 0 &&
      [...schema.of(destination).fields.keys()].every((name) =>
        body.fields.some(({ write }) => write[0].name === name),
      ) &&
      body.fields.every(
        ({ write, value, conversion }) =>
          write.length === 1 && !conversion && flattenValue(value).every(isSafe),
      ),
  );
}

function arrayToWire(items: readonly unknown[], convert: MapValue): unknown {
  let copy: unknown[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = convert(items[index]);
    if (item !== items[index]) (copy ??= [...items])[index] = item;
  }
  return copy ?? items;
}

function objectToWire(object: Bag, convert: MapValue): unknown {
  let copy: object | undefined;
  for (const key in object) {
    const field = object[key];
    if (typeof field !== 'object' && typeof field !== 'bigint') continue;
    const converted = convert(field);
    if (converted === field) continue;
    // The class is kept for a ClassSerializerInterceptor further out.
    copy ??= Object.create(
      prototypeOf(object),
      Object.getOwnPropertyDescriptors({ ...object }),
    ) as object;
    defineKey(copy, key, converted);
  }
  return copy ?? object;
}
