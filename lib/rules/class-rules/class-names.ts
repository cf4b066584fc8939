import {
  type ClassList,
  type ClassName,
  type ClassRef,
  classesIn,
} from '../../config/class-rules.js';
import { type Report, reportAt } from '../../errors/diagnostics.js';
import { cached } from '../../runtime/cached.js';
import { type Class, isClass } from '../../runtime/class.js';

const USE_RECORD =
  "Give the classes option, or api.xml(source, classes), a record of full name to class, such as { 'com.shop.User': User }.";

/** A `$` inside a Java name starts an inner class; at either end it is part of a JavaScript name. */
export function simpleName(name: string): string {
  const last = name.slice(name.lastIndexOf('.') + 1);
  const inner = last.lastIndexOf('$');
  return inner > 0 && inner < last.length - 1 ? last.slice(inner + 1) : last;
}

/** Finds the classes that XML names, and refuses to guess between two. */
export class ClassNames {
  readonly #indexes = new WeakMap<ClassList, Map<string, Set<Class>>>();
  /** Names that no list holds are matched as classes turn up, and then must keep that meaning. */
  readonly #classByName = new Map<string, Class>();
  readonly #nameByClass = new Map<Class, string>();
  readonly #hasClasses: boolean;

  constructor(
    private readonly lists: readonly ClassList[],
    private readonly report: Report,
  ) {
    this.#hasClasses = lists.some((list) => classesIn(list).length > 0);
  }

  /** The listed class that a name stands for. */
  resolve(ref: ClassRef, where?: string): Class | undefined {
    if (isClass(ref)) return ref;
    if (!this.#hasClasses && (!ref.among || this.#index(ref.among).size === 0)) return undefined;
    for (const lists of [ref.among ? [ref.among] : [], this.lists]) {
      const exact = lists.map((list) => entryOf(list, ref.name)).find(Boolean);
      if (exact) return exact;
      const [only, other] = new Set(
        lists.flatMap((list) => [...(this.#index(list).get(simpleName(ref.name)) ?? [])]),
      );
      if (other) this.#ambiguous(`'${ref.name}' fits several classes.`, where);
      if (only) return this.#claimClass(ref, only, where);
    }
    return undefined;
  }

  matches(ref: ClassRef, type: Class, where?: string): boolean {
    if (isClass(ref)) return ref === type;
    const listed = this.resolve(ref, where);
    if (listed) return listed === type;
    if (simpleName(ref.name) !== simpleName(type.name) || this.#hasFullName(type, ref))
      return false;
    if (cached(this.#classByName, ref.name, () => type) !== type)
      this.#ambiguous(`'${ref.name}' fits several classes.`, where);
    this.#claimClass(ref, type, where);
    return true;
  }

  /** Two packages' `User` must not both land on one class. */
  #claimClass({ name }: ClassName, type: Class, where?: string): Class {
    const earlier = name === simpleName(name) ? name : cached(this.#nameByClass, type, () => name);
    if (earlier !== name)
      this.#ambiguous(`'${earlier}' and '${name}' both fit the class ${type.name}.`, where);
    return type;
  }

  #hasFullName(type: Class, { among }: ClassName): boolean {
    return [among ?? [], ...this.lists].some(
      (list) => !Array.isArray(list) && classesIn(list).includes(type),
    );
  }

  /** A record's class answers to its full name, and to its key if that has no package. */
  #index(list: ClassList): Map<string, Set<Class>> {
    return cached(this.#indexes, list, () => {
      const index = new Map<string, Set<Class>>();
      for (const [key, type] of Object.entries(list) as [string, Class][]) {
        const name = Array.isArray(list) ? simpleName(type.name) : key;
        cached(index, name, () => new Set()).add(type);
      }
      return index;
    });
  }

  #ambiguous(problem: string, where?: string): void {
    reportAt(this.report, where)('AMBIGUOUS_CLASS', `${problem} ${USE_RECORD}`);
  }
}

function entryOf(list: ClassList, name: string): Class | undefined {
  return !Array.isArray(list) && Object.hasOwn(list, name)
    ? (list as Readonly<Record<string, Class>>)[name]
    : undefined;
}
