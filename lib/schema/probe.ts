import { type Class, hasMethod, lineage } from '../runtime/class.js';

export interface Probe {
  /** The own fields of a new instance. Undefined if the constructor threw. */
  readonly keys: ReadonlyMap<string, unknown> | undefined;
  /** Its instances hold an ORM's state, and not their fields. */
  readonly isOrmModel: boolean;
  readonly accessors: ReadonlyMap<string, { readonly get: boolean; readonly set: boolean }>;
}

/** What a class shows of itself with no metadata: ES2022 class fields, and accessors. */
export function probe(type: Class): Probe {
  const classes = lineage(type);
  const ormBase = classes.findIndex(isOrmBase);
  const accessors = new Map<string, { get: boolean; set: boolean }>();
  for (const owner of (ormBase < 0 ? classes : classes.slice(0, ormBase)).reverse()) {
    for (const name of Object.getOwnPropertyNames(owner.prototype)) {
      const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, name);
      if (descriptor && !('value' in descriptor) && !isInternal(name)) {
        accessors.set(name, {
          get: descriptor.get !== undefined,
          set: descriptor.set !== undefined,
        });
      }
    }
  }
  return { accessors, isOrmModel: ormBase >= 0, keys: ormBase < 0 ? ownKeys(type) : new Map() };
}

function ownKeys(type: Class): Map<string, unknown> | undefined {
  try {
    const instance = Reflect.construct(type, []) as Record<string, unknown>;
    const keys = new Map<string, unknown>();
    for (const name of Object.keys(instance))
      if (typeof instance[name] !== 'function' && !isInternal(name)) keys.set(name, instance[name]);
    return keys;
  } catch {
    return undefined;
  }
}

/** ORMs keep their state under such names. Mongoose's `__v` is a real field. */
function isInternal(name: string): boolean {
  return name.startsWith('__') && name !== '__v';
}

/** Sequelize's `Model` and Mongoose's `Document`, whose instances hold state and not fields. */
function isOrmBase(type: Class): boolean {
  const has = (name: string): boolean =>
    Object.hasOwn(type.prototype as object, name) && hasMethod(type.prototype, name);
  return has('getDataValue') || has('$isDefault');
}
