// What a caller can see of objects and calls, in forms that compare.
import { MappingError } from 'nestjs-jmapper/core';

const getters = new WeakMap<object, string[]>();

function gettersOf(prototype: object | null): string[] {
  if (!prototype || prototype === Object.prototype) return [];
  if (!getters.has(prototype)) {
    const descriptors = Object.entries(Object.getOwnPropertyDescriptors(prototype));
    const own = descriptors.flatMap(([name, { get }]) => (get ? name : []));
    getters.set(prototype, [...own, ...gettersOf(Object.getPrototypeOf(prototype))]);
  }
  return getters.get(prototype)!;
}

/** An object's own values and its getters' values, by sorted name. */
function entriesOf(object: object): [string, unknown][] {
  const names = new Set([...Object.keys(object), ...gettersOf(Object.getPrototypeOf(object))]);
  return [...names]
    .sort()
    .map((name): [string, unknown] => [name, object[name]])
    .filter(([, value]) => value !== undefined);
}

/**
 * A value as plain data, with its classes' names. An object that is met again shows as its first
 * path, or with `asTree` in full, as JSON would have it.
 */
export function picture(top: unknown, { asTree = false } = {}): any {
  const seen = new Map<object, string>();
  const show = (value: unknown, path: string) => {
    if (typeof value !== 'object' || value === null) return value;
    if (seen.has(value) && !asTree) return `same as ${seen.get(value)}`;
    seen.set(value, path);
    const shown = entriesOf(value)
      .filter(([name]) => !name.startsWith('_'))
      .map(([name, inner]) => [name, show(inner, `${path}.${name}`)]);
    return { class: value.constructor.name, ...Object.fromEntries(shown) };
  };
  return show(top, 'top');
}

/** Every object that can be reached from a value, with its path and what it holds now. */
export function reachable(value: unknown, path = 'top', found: Reached = new Map()): Reached {
  if (typeof value !== 'object' || value === null || found.has(value)) return found;
  const entries = entriesOf(value);
  found.set(value, { path, entries });
  for (const [name, inner] of entries) reachable(inner, `${path}.${name}`, found);
  return found;
}
type Reached = Map<object, { path: string; entries: [string, unknown][] }>;

/** The paths of the objects that no longer hold the very values that they held. */
export function changedSince(before: Reached, except?: Reached): string[] {
  return [...before].flatMap(([object, { path, entries }]) => {
    const [then, now] = [entries.flat(), entriesOf(object).flat()];
    const isSame = then.length === now.length && then.every((it, at) => Object.is(it, now[at]));
    return isSame || except?.has(object) ? [] : path;
  });
}

/** A call's result or its `MappingError`. Any other error fails the law. */
export async function attempt(
  call: () => unknown,
): Promise<{ result?: any; error?: MappingError }> {
  try {
    return { result: await call() };
  } catch (error) {
    if (error instanceof MappingError) return { error };
    throw error;
  }
}
