/** Any class, also an abstract one or one with a private constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- `new () => T` would refuse those
export interface Class<T = unknown> extends Function {
  readonly prototype: T;
}

/** An object whose fields are read and written by name. */
export type Bag = Record<string | symbol, unknown>;

export function isObject(value: unknown): value is Bag {
  return typeof value === 'object' && value !== null;
}

/** Arrow functions have no prototype, which tells `() => User` from `User`. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && isObject(value.prototype);
}

export function prototypeOf(value: unknown): Bag | null {
  return Object.getPrototypeOf(value) as Bag | null;
}

/** Also true for another realm's objects (Jest) and for the query objects of Express and Fastify. */
export function isPlainObject(value: unknown): value is Bag {
  if (!isObject(value)) return false;
  const prototype = prototypeOf(value);
  return prototype === null || prototypeOf(prototype) === null;
}

/** Asks the prototype, since the value's own `constructor` may be data from a client. */
export function classOf(value: object): Class {
  if (isPlainObject(value)) return Object;
  const type = prototypeOf(value)?.constructor;
  return isClass(type) ? type : Object;
}

/** The class and its ancestors, nearest first, without `Object`. */
export function lineage(type: Class): Class[] {
  const classes: Class[] = [];
  let prototype = type.prototype as Bag | null;
  for (; prototype && prototypeOf(prototype); prototype = prototypeOf(prototype)) {
    if (Object.hasOwn(prototype, 'constructor')) classes.push(prototype.constructor);
  }
  return classes;
}

export function isSubclass(type: Class, ancestor: Class): boolean {
  return type === ancestor || type.prototype instanceof ancestor;
}

export function nameOf(type: Class): string {
  return typeof type.name === 'string' && type.name ? type.name : 'AnonymousClass';
}

export function hasMethod<Name extends string | symbol>(
  value: unknown,
  name: Name,
): value is Bag & Record<Name, (...args: unknown[]) => unknown> {
  return isObject(value) && typeof value[name] === 'function';
}

/** Adds a key without running a setter, so that `__proto__` stays data. */
export function setKey(target: Bag, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else defineKey(target, key, value);
}

export function defineKey(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** Calls a `() => Type`, which may throw while modules are still loading. Anything else stays. */
export function resolveThunk(type: unknown): unknown {
  if (typeof type !== 'function' || isClass(type)) return type;
  try {
    return (type as () => unknown)();
  } catch {
    return undefined;
  }
}

/** Whether a class has `#private` fields, also where a compiler has lowered them. */
export function hasPrivateState(type: Class): boolean {
  return lineage(type).some((owner) => /this\.#|PrivateField/.test(String(owner)));
}
