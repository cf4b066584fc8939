// Checks on what a call is given.
import type { Variant } from '../emit/variant.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { MappingError } from '../errors/errors.js';
import { type Bag, type Class, isClass, isObject, nameOf } from '../runtime/class.js';
import { toItems } from '../runtime/collections.js';
import { describe, invalid, isThenable, locate } from '../runtime/failures.js';
import { unwrapReference } from '../runtime/orm-values.js';
import type { MapOptions } from './options.js';

const CALL_OPTIONS: readonly string[] = ['from', 'context', 'collections', 'nulls'];

export function sourceObject(wrapped: unknown, destination: Class | string): Bag {
  const source = unwrapReference(wrapped);
  if (isObject(source) && !isThenable(source)) return source;
  throw locate(
    invalid('an object', source),
    '',
    isClass(destination) ? `to ${nameOf(destination)}` : undefined,
  );
}

export function requireClass(type: unknown, role: string): void {
  if (isClass(type)) return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: `the ${role} must be a class, but is ${describe(type)}`,
    fix: 'If you passed one, look for a circular import.',
  });
}

export function itemsOf(sources: unknown): readonly unknown[] {
  const items = toItems(sources);
  if (items) return items;
  throw invalid('an array', sources);
}

/** AutoMapper's `map(source, Source, Dto)` would give a copy of the source, secrets and all. */
export function checkCallOptions(options: unknown, isStrict: boolean): void {
  if (isStrict && isObject(options)) requireKnownOptions(options);
  if (typeof options !== 'function') return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: `the options must be an object, but are ${isClass(options) ? `the class ${nameOf(options)}` : 'a function'}`,
    fix: "The destination comes second. Where the source's class is needed, add { from: Source }.",
  });
}

/** Only with `strict`, since 0.1 let a caller pass an object with more in it. */
function requireKnownOptions(options: object): void {
  for (const name in options) {
    if (CALL_OPTIONS.includes(name)) continue;
    throw new MappingError('INVALID_ARGUMENT', {
      reason: `the call has no option '${name}'`,
      fix:
        didYouMean(name, CALL_OPTIONS).trim() ||
        'What your functions should get goes in { context }.',
    });
  }
}

export function updateVariant(options: MapOptions | undefined, async: boolean): Variant {
  const { collections = 'replace', nulls } = options ?? {};
  if (collections !== 'append' && collections !== 'replace')
    throw badArgument("collections must be 'replace' or 'append'");
  if (nulls !== undefined && nulls !== 'skip')
    throw badArgument("nulls must be 'skip', or left out");
  return {
    operation: 'update',
    async,
    append: collections === 'append',
    hidesNulls: nulls !== undefined,
    sourceFilter: nulls ? 'valued' : 'all',
  };
}

export function badArgument(reason: string): MappingError {
  return new MappingError('INVALID_ARGUMENT', { reason });
}
