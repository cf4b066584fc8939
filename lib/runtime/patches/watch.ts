import { types } from 'node:util';
import { isObject, isPlainObject } from '../class.js';
import { isMany } from '../collections.js';
import { keyStep } from '../failures.js';
import { isOpaque } from '../orm-values.js';
import { refill } from '../updates/staged.js';
import { masked, mayShowAbsent, showsAbsent } from './absent-words.js';

/** What the language and libraries ask of any object. */
const PROBES: ReadonlySet<string> = new Set(['then', 'toJSON', 'constructor']);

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
  /** A text that it read has a word such as "undefined" itself. */
  hasReadWord = false;
  /** It may have read past the watch, as an arrow function on the DTO does. */
  isBlind = false;

  constructor(private readonly masksWords = false) {}

  get readOnlyUnsent(): boolean {
    return (
      this.missing.size > 0 && !this.#hasReadSent && this.#places.every((it) => it.leadsToUnsent)
    );
  }

  start(value: unknown): unknown {
    return this.#follow(value);
  }

  /** The result without our proxies, and whether it has "undefined" or NaN in it. */
  finish(returned: unknown): { result: unknown; isBroken: boolean } {
    const holder = [returned];
    const open = new Set<object>([holder]);
    let isBroken = false;
    const look = (value: unknown, isInInstance: boolean): unknown => {
      const original = this.#originals.get(value);
      if (original) return ((this.#hasReadSent = true), original);
      if (typeof value === 'string')
        isBroken ||= isInInstance ? showsAbsent(value) : mayShowAbsent(value);
      else if (Number.isNaN(types.isDate(value) ? value.getTime() : value)) isBroken = true;
      // An instance's own fields are looked at, and not the graph that it may be part of.
      else if (isWatchable(value) && !(isInInstance && isInstance(value))) open.add(value);
      return value;
    };
    for (const object of open) replaceIn(object, (value) => look(value, isInstance(object)));
    return { result: holder[0], isBroken };
  }

  #follow(value: unknown, parent?: Place, step?: string): unknown {
    if (!isObject(value)) return this.#scalar(value);
    const known = this.#proxies.get(value);
    if (known ?? this.#originals.has(value)) return known ?? value;
    if (!isWatchable(value)) return this.#scalar(value);
    const place = { parent, step };
    const proxy = this.#standIn(value, place);
    this.#places.push(place);
    this.#proxies.set(value, proxy);
    this.#originals.set(proxy, value);
    return proxy;
  }

  #scalar(value: unknown): unknown {
    this.#hasReadSent = true;
    if (typeof value !== 'string' || !mayShowAbsent(value)) return value;
    this.hasReadWord = true;
    return this.masksWords ? masked(value) : value;
  }

  #standIn(object: object, place: Place): object {
    // A collection is sent whole, so all that it tells counts as sent.
    if (isMany(object)) this.#hasReadSent = true;
    if (types.isSet(object))
      return new Set([...object].map((it, index) => this.#follow(it, place, `${index}`)));
    if (types.isMap(object))
      return new Map([...object].map(([key, it]) => [key, this.#follow(it, place, String(key))]));

    let isFixed = !Object.isExtensible(object);
    const missed = new Set<string>();
    const get = (target: object, key: string | symbol, proxy: object): unknown => {
      const value: unknown = Reflect.get(target, key, proxy);
      if (typeof key !== 'string') return value;
      // A getter or method counts by the fields that it reads in turn.
      const isOwn = Object.hasOwn(target, key);
      if (typeof value === 'function') this.isBlind ||= isOwn;
      else if (value !== undefined && isOwn) {
        // A proxy must give a frozen object's fields as they are.
        return isFixed ? ((this.#hasReadSent = true), value) : this.#follow(value, place, key);
      } else if (value === undefined && (isOwn || !(key in target)) && !missed.has(key)) {
        missed.add(key);
        if (!PROBES.has(key) && !Array.isArray(target)) this.#miss({ parent: place, step: key });
      }
      return value;
    };
    return new Proxy(object, {
      get,
      set: (target, key, value) => Reflect.set(target, key, this.#originals.get(value) ?? value),
      preventExtensions: (target) => (isFixed = Reflect.preventExtensions(target)),
    });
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
