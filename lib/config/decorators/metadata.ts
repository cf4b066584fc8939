import 'reflect-metadata';
import { misconfigured } from '../../errors/diagnostics.js';
import { type Class, isClass, lineage, nameOf } from '../../runtime/class.js';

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

  /** The entries of a class and its ancestors, nearest first. */
  inherited(type: Class): Entry[] {
    return lineage(type).flatMap((owner) => this.own(owner));
  }

  own(owner: Class): readonly Entry[] {
    return (Reflect.getOwnMetadata(this.#key, owner) as Entry[] | undefined) ?? [];
  }
}

export function ownerOf(target: object): Class {
  return isClass(target) ? target : target.constructor;
}

/** The fields that any of our decorators stands on. */
export const decoratedFields = new ClassMetadata<string>('fields');

/** Declares the instance field that a property decorator stands on, and returns its name. */
export function decoratedField(
  decorator: string,
  target: object | undefined,
  key: unknown,
): string {
  if (!target || isClass(target) || typeof key !== 'string')
    throw misplaced(decorator, 'an instance field', target);
  decoratedFields.add(target, key);
  return key;
}

export function decoratedMethod(
  decorator: string,
  target: object | undefined,
  key: unknown,
): string {
  const isMethod =
    target &&
    typeof key === 'string' &&
    typeof Object.getOwnPropertyDescriptor(target, key)?.value === 'function';
  if (!isMethod) throw misplaced(decorator, 'a method', target);
  return key;
}

export function misplaced(decorator: string, place: string, target: object | undefined): Error {
  const fix = target
    ? `On ${nameOf(ownerOf(target))}, put it on ${place}.`
    : 'Set "experimentalDecorators": true in tsconfig.json.';
  return misconfigured('INVALID_CONFIGURATION', `@${decorator} cannot be used here. ${fix}`);
}
