// Applies class-transformer's hiding marks to what a route sends.
import { cached } from '../../runtime/cached.js';
import {
  type Bag,
  type Class,
  classOf,
  defineKey,
  isObject,
  isPlainObject,
  isSubclass,
  prototypeOf,
} from '../../runtime/class.js';
import { toDayText } from '../../runtime/days.js';
import { classesOfCopies } from '../../runtime/free-form.js';
import { isRefusedProxy } from '../../runtime/patches/calls.js';
import { toBase64 } from '../../runtime/value-objects.js';
import type { Variants } from '../../schema/readers/reader.js';
import type { Field } from '../../schema/field.js';
import { Schema } from '../../schema/schema.js';
import { isShape } from '../../schema/shapes.js';

interface Rules {
  readonly isHidden: (name: string) => boolean;
  /** The getters and methods that `@Expose()` sends. */
  readonly computed: readonly string[];
  /** The hidden fields that GraphQL would read by name. */
  readonly blanked: readonly string[];
  /** The fields that Swagger describes as days or as base64, and that may hold no text yet. */
  readonly formatted: readonly Field[];
  readonly tagged: readonly (readonly [field: string, Variants])[];
}

export class Visibility {
  readonly #rules = new WeakMap<Class, Rules | null>();

  /** `isSerialized`: a serializer gets the result, and so has the last word on groups. */
  constructor(
    private readonly schema: Schema,
    private readonly isSerialized: boolean,
  ) {}

  /** Whether a result of one of these classes, or of a subclass, may need `apply`. */
  concerns(classes: readonly Class[]): boolean {
    const marked = this.schema.marks.markedClasses();
    return classes.some((type) => this.#rulesOf(type) ?? marked.some((it) => isSubclass(it, type)));
  }

  isMarked(type: Class): boolean {
    return this.#rulesOf(type) !== undefined;
  }

  /**
   * A copy of a marked object in which hidden fields are not enumerable. JSON leaves those out, while its getters
   * can read them, and a `ClassSerializerInterceptor` further out can still let a group through. Any other object stays.
   */
  apply(object: Bag, ofOriginal?: (name: string) => unknown): Bag {
    const isPlain = isPlainObject(object);
    const type = isPlain ? classesOfCopies.get(object) : classOf(object);
    const rules = type && this.#rulesOf(type);
    if (!rules) return object;
    const copy = Object.create(type.prototype as object) as Bag;
    for (const name of Object.keys(object)) defineKey(copy, name, object[name]);
    for (const [name, variants] of rules.tagged)
      if (isObject(copy[name])) defineKey(copy, name, withTags(copy[name], variants));
    // An instance may have private fields for its getters. A page's getters must see its mapped items.
    const holder = isPlain ? copy : object;
    for (const name of rules.computed.filter((it) => !Object.hasOwn(copy, it))) {
      try {
        defineKey(copy, name, computed(holder, name));
      } catch (error) {
        if (!ofOriginal || !isRefusedProxy(error)) throw error;
        defineKey(copy, name, ofOriginal(name));
      }
    }
    for (const { name, format } of rules.formatted)
      if (isObject(copy[name])) defineKey(copy, name, asText(copy[name], format));
    for (const name of rules.blanked) defineKey(copy, name, undefined);
    for (const name of Object.keys(copy).filter(rules.isHidden))
      Object.defineProperty(copy, name, { enumerable: false });
    return copy;
  }

  #rulesOf(type: Class): Rules | undefined {
    const { marks } = this.schema;
    const read = (): Rules | null => {
      if (isShape(type)) return null;
      const names = marks.namesIn(type);
      const fields = [...this.schema.of(type).fields.values()];
      const tagged = fields.flatMap(({ name, variants }) =>
        variants ? [[name, variants] as const] : [],
      );
      const formatted = fields.filter(
        ({ format, type: held }) =>
          (format === 'day' || format === 'base64') &&
          !(held.kind === 'scalar' && held.name === 'string'),
      );
      if (
        !names &&
        tagged.length + formatted.length === 0 &&
        !fields.some(({ name }) => marks.of(type, name).transformsOutward)
      )
        return null;
      const isHidden = (name: string): boolean => marks.of(type, name).outward !== 'open';
      const getters = (names ?? []).filter(
        (name) =>
          name in (type.prototype as object) && marks.of(type, name).isExposed && !isHidden(name),
      );
      const blanked = fields.flatMap(({ name, isInGraphQl }) =>
        isInGraphQl && isHidden(name) && !this.isSerialized ? name : [],
      );
      return { isHidden, computed: getters, blanked, formatted, tagged };
    };
    return cached(this.#rules, type, read) ?? undefined;
  }
}

/** The value of a getter or a method. */
export function computed(object: Bag, name: string): unknown {
  const value = object[name];
  return typeof value === 'function' ? value.call(object) : value;
}

function asText(value: unknown, format: Field['format']): unknown {
  if (Array.isArray(value)) return value.map((item) => asText(item, format));
  if (format === 'base64') return toBase64(value);
  return value instanceof Date ? toDayText(value) : value;
}

/** A discriminator's tag goes out, also where its classes do not declare it. */
function withTags(value: unknown, variants: Variants): unknown {
  if (Array.isArray(value)) return value.map((item) => withTags(item, variants));
  if (!isObject(value) || value[variants.tag] !== undefined) return value;
  const [name] = [...variants.classes].find(([, type]) => type === classOf(value)) ?? [];
  if (name === undefined) return value;
  const copy = Object.create(
    prototypeOf(value),
    Object.getOwnPropertyDescriptors({ ...value }),
  ) as Bag;
  defineKey(copy, variants.tag, name);
  return copy;
}
