// A PATCH or an update holds only what was sent, and a profile's functions were written for whole objects.
import { type Bag, isObject } from '../class.js';
import { isMany } from '../collections.js';
import { isThenable } from '../failures.js';
import { unwrapReference } from '../orm-values.js';
import { ignoreRejection } from '../rejections.js';
import { callIfSent } from './calls.js';
import { incomplete } from './incomplete.js';

type Path = readonly string[];

/** Whether a source holds a value on this path. A null on the way counts, since it clears, unless nulls are skipped. */
export function isPresent(source: unknown, path: Path, skipsNull: boolean): boolean {
  let value = source;
  for (const name of path) {
    if (!isObject(value) || Symbol.iterator in value || isThenable(value)) break;
    value = unwrapReference(value[name]);
    if (isThenable(value)) ignoreRejection(value);
  }
  return value !== undefined && !(skipsNull && value === null);
}

/** Whether a client sent any of a function's `needs`. If so, it must have sent them all. */
export function hasNeeds(source: Bag, needs: readonly Path[]): boolean {
  const missing: string[] = [];
  let hasSome = false;
  const follow = (value: unknown, [name, ...rest]: Path, at: string): void => {
    if (value === undefined) missing.push([at, name, ...rest].filter(Boolean).join('.'));
    else if (name === undefined || !isObject(value) || (isMany(value) && name in value))
      hasSome = true;
    else if (isMany(value)) {
      hasSome = true;
      [...value].forEach((item, index) => follow(item, [name, ...rest], `${at}[${index}]`));
    } else
      follow(
        callIfSent((it) => (it as Bag)[name], value),
        rest,
        at ? `${at}.${name}` : name,
      );
  };
  for (const path of needs) follow(source, path, '');
  if (hasSome && missing.length > 0) throw incomplete(missing);
  return hasSome;
}

/** Takes a new DTO's defaults away, and leaves its getters and methods. */
export function withoutDefaults(dto: Bag): Bag {
  for (const [name, value] of Object.entries(dto))
    if (typeof value !== 'function') dto[name] = undefined;
  return dto;
}
