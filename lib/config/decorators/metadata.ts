import 'reflect-metadata';
import { misconfigured } from '../../errors/diagnostics.js';
import { type Class, isClass, nameOf } from '../../runtime/class.js';

/** A list kept on each class by one decorator. Its key is shared by every copy of this package. */
export class ClassMetadata<Entry> {
  readonly #key: symbol;

  constructor(name: string) {
    this.#key = Symbol.for(`nestjs-jmapper:${name}`);
  }

  /** `target` is what a decorator receives: the class or its prototype. */
  add(target: object, entry: Entry): void {
    const owner = ownerOf(target);
    Reflect.defineMetadata(this.#key, [...this.own(owner), entry], owner);
  }

  own(owner: Class): readonly Entry[] {
    return (Reflect.getOwnMetadata(this.#key, owner) as Entry[] | undefined) ?? [];
  }
}

export function ownerOf(target: object): Class {
  return isClass(target) ? target : target.constructor;
}

/** The name of the instance field that a property decorator stands on. */
export function decoratedField(
  decorator: string,
  target: object | undefined,
  key: unknown,
): string {
  if (target && !isClass(target) && typeof key === 'string') return key;
  const fix = target
    ? `On ${nameOf(ownerOf(target))}, put it on an instance field with a plain name.`
    : 'Set "experimentalDecorators": true in tsconfig.json.';
  throw misconfigured('INVALID_CONFIGURATION', `@${decorator} cannot be used here. ${fix}`);
}
