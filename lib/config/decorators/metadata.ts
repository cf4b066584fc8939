import { misconfigured } from '../../errors/diagnostics.js';
import { cached } from '../../runtime/cached.js';
import { type Class, isClass, nameOf } from '../../runtime/class.js';

/** Where a class keeps what our decorators say. The key is shared by every copy of this package. */
const METADATA = Symbol.for('nestjs-jmapper:metadata');
const NONE: readonly never[] = [];

type Holder = { readonly [METADATA]: Map<string, unknown[]> };

/** A list kept on each class by one decorator. Start-up reads many, so it is not Reflect metadata, which is slow. */
export class ClassMetadata<Entry> {
  constructor(private readonly name: string) {}

  /** `target` is what a decorator receives: the class or its prototype. */
  add(target: object, entry: Entry): void {
    const owner = ownerOf(target);
    if (!Object.hasOwn(owner, METADATA))
      Object.defineProperty(owner, METADATA, { value: new Map() });
    cached((owner as unknown as Holder)[METADATA], this.name, () => []).push(entry);
  }

  /** The entries of a class and its ancestors, nearest first. */
  inherited(type: Class): readonly Entry[] {
    const parent = Object.getPrototypeOf(type) as Class;
    return METADATA in parent ? [...this.own(type), ...this.inherited(parent)] : this.own(type);
  }

  own(owner: Class): readonly Entry[] {
    const entries = Object.hasOwn(owner, METADATA)
      ? (owner as unknown as Holder)[METADATA].get(this.name)
      : undefined;
    return (entries as Entry[] | undefined) ?? NONE;
  }
}

function ownerOf(target: object): Class {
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

/** Without its brackets a decorator gets what it stands on, and would do nothing. */
export function requireBrackets(decorator: string, argumentCount: number, most: number): void {
  if (argumentCount > most) throw missingBrackets(decorator);
}

export function missingBrackets(decorator: string): Error {
  return misconfigured(
    'INVALID_CONFIGURATION',
    `@${decorator} lacks its brackets, or has too many arguments. Write @${decorator}(...).`,
  );
}

/** Checks the call of a decorator whose one argument is its options. */
export function checkDecoratorCall(
  decorator: string,
  argumentCount: number,
  options: unknown,
): void {
  requireBrackets(decorator, argumentCount, 1);
  if (!isClass(options)) return;
  throw misconfigured(
    'INVALID_CONFIGURATION',
    `@${decorator} got the class ${nameOf(options)} in the place of its options. Write @${decorator}() with its brackets, and name classes inside an object of options.`,
  );
}

export function misplaced(decorator: string, place: string, target: object | undefined): Error {
  const fix = target
    ? `On ${nameOf(ownerOf(target))}, put it on ${place}.`
    : 'Set "experimentalDecorators": true in tsconfig.json.';
  return misconfigured('INVALID_CONFIGURATION', `@${decorator} cannot be used here. ${fix}`);
}
