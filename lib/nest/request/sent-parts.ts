// Finds what was sent for a part of the validated input, though pipes rename keys and a `@Transform` moves items.
import { cached } from '../../runtime/cached.js';
import { type Bag, isObject, isPlainObject } from '../../runtime/class.js';
import { callIfSent } from '../../runtime/patches/calls.js';
import type { InputField } from './input-fields.js';

const lettersOf = (text: string): string => text.replace(/[-_\s]/g, '').toLowerCase();

/** Gives the key under which a field was sent. One that was renamed is gone, and is known by its letters or its value. */
export function sentKeys(
  sent: Bag,
  validated: Bag,
  declared: readonly InputField[],
  isFromSchema: boolean,
): (name: string, value: unknown, sentName?: string) => string | undefined {
  const signOf = (value: unknown): unknown =>
    isObject(value) ? value : `=${lettersOf(String(value))}`;
  let gone: Map<unknown, string> | undefined;
  const findGone = (): Map<unknown, string> => {
    const isExposed = (key: string): boolean =>
      declared.some((it) => it.sentName === key && it.name !== key);
    const keys = Object.keys(sent).filter(
      (key) => !Object.hasOwn(validated, key) && !isExposed(key),
    );
    return new Map(
      keys.flatMap((key): [unknown, string][] => [
        [signOf(sent[key]), key],
        [lettersOf(key), key],
      ]),
    );
  };
  return (name, value, sentName = name) => {
    const direct = [sentName, name].find((key) => Object.hasOwn(sent, key));
    if (direct !== undefined || value === undefined) return direct;
    gone ??= findGone();
    // Classes and schemas fill in defaults, and a 0 or a true could be that of any stripped key too.
    const isTelling =
      isPlainObject(validated) && (!isFromSchema || (typeof value === 'string' && value !== ''));
    return gone.get(lettersOf(name)) ?? (isTelling ? gone.get(signOf(value)) : undefined);
  };
}

/** For each item, the sent one whose simple values it has. A `@Transform` may have sorted or filtered them. */
export function sentItemsOf(items: readonly unknown[], sent: readonly unknown[]): unknown[] {
  const bySigns = new Map<
    string,
    { readonly names: readonly string[]; readonly found: Map<string, unknown> }
  >();
  const signOf = (object: Bag, names: readonly string[]): string =>
    JSON.stringify(names.map((name) => (isObject(object[name]) ? '' : String(object[name]))));
  const known = new Set(items.filter(isObject).flatMap((item) => Object.keys(item)));
  for (const item of sent.filter(isPlainObject)) {
    const names = Object.keys(item)
      .filter((name) => known.has(name) && !isObject(item[name]))
      .sort();
    cached(bySigns, names.join(), () => ({ names, found: new Map() })).found.set(
      signOf(item, names),
      item,
    );
  }
  // The fullest match is the item's own. A client chooses how many kinds there are, so their number is bounded.
  const kinds = [...bySigns.values()]
    .sort((a, b) => b.names.length - a.names.length)
    .slice(0, MOST_KINDS);
  return items.map((item, index) => {
    const matches = isObject(item)
      ? kinds.map(({ names, found }) => found.get(signOf(item, names)))
      : [];
    return matches.find(Boolean) ?? (items.length === sent.length ? sent[index] : undefined);
  });
}

const MOST_KINDS = 64;

/** Whether a `@Transform` has made a field that was not sent of others that were. */
export function isDerived({ name, marks: { derive } }: InputField, sent: Bag): boolean {
  const run = (obj: unknown): unknown =>
    derive?.({ value: undefined, key: name, obj, type: 0, options: {} });
  return derive !== undefined && callIfSent(run, sent) !== undefined;
}
