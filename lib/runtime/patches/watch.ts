import { types } from 'node:util';
import { cached } from '../cached.js';
import { isObject, isPlainObject } from '../class.js';
import { isMany } from '../collections.js';
import { keyStep } from '../failures.js';
import { isOpaque } from '../orm-values.js';
import { refill } from '../updates/staged.js';

/** What JavaScript makes of an absent value in text. A function may have changed the case of the first. */
const ABSENT = /undefined|UNDEFINED|Undefined|NaN|Invalid Date/g;

/** What the language and libraries ask of any object. */
const PROBES: ReadonlySet<string> = new Set(['then', 'toJSON', 'constructor']);

export function countAbsent(text: string): number {
  return text.match(ABSENT)?.length ?? 0;
}

/** An object that a function has got hold of. */
interface Place {
  readonly parent?: Place;
  readonly step?: string;
  /** The function went through it to something unsent. Else it used the object itself. */
  leadsToUnsent?: boolean;
}

/** Follows what one call of a function reads, at every depth, in time that grows with those reads alone. */
export class Watch {
  /** The paths of the unsent fields that it read. */
  readonly missing = new Set<string>();
  readonly #proxies = new Map<object, object>();
  readonly #originals = new Map<unknown, object>();
  readonly #places: Place[] = [];
  #hasReadSent = false;
  /** How often the texts that it read have such a word themselves. */
  #sentWords = 0;

  get readOnlyUnsent(): boolean {
    return (
      this.missing.size > 0 && !this.#hasReadSent && this.#places.every((it) => it.leadsToUnsent)
    );
  }

  start(value: unknown): unknown {
    return this.#follow(value, {});
  }

  /** The call went on unwatched, so it may have read anything. */
  giveUp(): void {
    this.#hasReadSent = true;
  }

  /** The result without our proxies, and whether it has "undefined" or NaN that an unsent field made. */
  finish(returned: unknown): { result: unknown; showsAbsent: boolean } {
    const holder = [returned];
    const open = new Set<object>([holder]);
    let words = 0;
    const look = (value: unknown, isInInstance: boolean): unknown => {
      const original = this.#originals.get(value);
      if (original) return ((this.#hasReadSent = true), original);
      if (typeof value === 'string') words += countAbsent(value);
      else if (Number.isNaN(types.isDate(value) ? value.getTime() : value)) words = Infinity;
      // An instance's own fields are looked at, and not the graph that it may be part of.
      else if (isWatchable(value) && !(isInInstance && isInstance(value))) open.add(value);
      return value;
    };
    for (const object of open) replaceIn(object, (value) => look(value, isInstance(object)));
    return { result: holder[0], showsAbsent: this.missing.size > 0 && words > this.#sentWords };
  }

  #follow(value: unknown, place: Place): unknown {
    if (this.#originals.has(value)) return value;
    // A proxy must give a frozen object's fields as they are.
    if (!isWatchable(value) || Object.isFrozen(value)) {
      this.#hasReadSent = true;
      return value;
    }
    return cached(this.#proxies, value, () => {
      this.#places.push(place);
      const proxy = this.#standIn(value, place);
      this.#originals.set(proxy, value);
      return proxy;
    });
  }

  #standIn(object: object, place: Place): object {
    const item = (value: unknown, step: string): unknown =>
      this.#follow(value, { parent: place, step });
    // A collection is sent whole, so all that it tells counts as sent.
    if (isMany(object)) this.#hasReadSent = true;
    if (types.isSet(object)) return new Set([...object].map((it, index) => item(it, `${index}`)));
    if (types.isMap(object))
      return new Map([...object].map(([key, it]) => [key, item(it, String(key))]));

    const counted = new Set<string>();
    const get = (target: object, key: string | symbol, proxy: object): unknown => {
      const value: unknown = Reflect.get(target, key, proxy);
      // A getter or method counts by the fields that it reads in turn.
      const isField = typeof key === 'string' && (Object.hasOwn(target, key) || !(key in target));
      if (!isField || typeof value === 'function') return value;
      if (value === undefined) {
        if (!PROBES.has(key) && !Array.isArray(target)) this.#miss({ parent: place, step: key });
        return value;
      }
      if (typeof value === 'string' && !counted.has(key))
        this.#sentWords += countAbsent(value.replace(/undefined/gi, 'undefined'));
      counted.add(key);
      return item(value, key);
    };
    const set = (target: object, key: string | symbol, value: unknown): boolean =>
      Reflect.set(target, key, this.#originals.get(value) ?? value);
    return new Proxy(object, { get, set });
  }

  #miss(place: Place): void {
    let path = '';
    for (let it: Place | undefined = place; it; it = it.parent) {
      it.leadsToUnsent = true;
      const step =
        it.step === undefined ? '' : /^\d+$/.test(it.step) ? `[${it.step}]` : keyStep(it.step);
      path = step + (step && path && !path.startsWith('[') ? '.' : '') + path;
    }
    this.missing.add(path);
  }
}

function isWatchable(value: unknown): value is object {
  return isObject(value) && !types.isDate(value) && !types.isPromise(value) && !isOpaque(value);
}

function isInstance(value: object): boolean {
  return (
    !isPlainObject(value) && !Array.isArray(value) && !types.isSet(value) && !types.isMap(value)
  );
}

function replaceIn(object: object, replace: (value: unknown) => unknown): void {
  if (types.isSet(object)) {
    const items = [...object].map(replace);
    if (items.some((item) => !object.has(item))) refill(object, items);
  } else if (types.isMap(object)) {
    for (const [key, value] of object) object.set(key, replace(value));
  } else {
    for (const key of Object.keys(object)) {
      const value: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
      const replaced = replace(value);
      if (!Object.is(replaced, value)) Reflect.set(object, key, replaced);
    }
  }
}
