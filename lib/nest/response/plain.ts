// `JSON.stringify` spends most of a typical list's time on its dates, and we write them several times faster.
import { compilePlainCopy } from '../../emit/plain-copy.js';
import type { PairPlan } from '../../plan/plan.js';
import { type Bag, type Class, classOf, isObject } from '../../runtime/class.js';
import { formatIsoDate } from '../../runtime/iso-date.js';
import { type FieldType, innermost } from '../../schema/field-type.js';
import type { Schema } from '../../schema/schema.js';

type Convert = (object: Bag) => unknown;

/** An app may replace these, to send local times, and its dates are then left to it. */
const [TO_JSON, TO_ISO_STRING] = ['toJSON', 'toISOString'].map((name) => {
  const method: unknown = Reflect.get(Date.prototype, name);
  return String(method).includes(`${name}() { [native code] }`) ? method : null;
});

const asItIs: Convert = (object) => object;

/** Makes plain objects whose dates are text, and whose JSON is the same. What it does not know stays as it is. */
export class PlainCopies {
  readonly #byPrototype = new WeakMap<object, Convert>([
    [Object.prototype, (object) => this.#ofPlain(object)],
  ]);

  /** `keeps`: the classes whose instances something further out may need. */
  constructor(
    private readonly schema: Schema,
    private readonly keeps: (type: Class) => boolean,
  ) {}

  readonly of = (value: unknown): unknown => (isObject(value) ? this.#convert(value) : value);

  /** Whether a mapping's results may hold a date, and so gain by it. */
  serves({ destination }: PairPlan): boolean {
    return [...this.schema.reachedFrom({ kind: 'class', class: destination })].some((type) =>
      [...this.schema.of(type).fields.values()].some((field) => mayBeDate(innermost(field.type))),
    );
  }

  readonly #convert: Convert = (object) => {
    const prototype = Object.getPrototypeOf(object) as object | null;
    if (prototype === Date.prototype) return textOf(object);
    if (prototype === Array.prototype) return this.#ofArray(object);
    if (prototype === null) return object;
    let convert = this.#byPrototype.get(prototype);
    if (!convert) this.#byPrototype.set(prototype, (convert = this.#compile(object)));
    return convert(object);
  };

  #compile(sample: Bag): Convert {
    const type = classOf(sample);
    if (Symbol.iterator in sample || 'toJSON' in (type.prototype as object) || this.keeps(type))
      return asItIs;
    const fields = [...this.schema.of(type).fields.values()];
    const names = fields.filter((it) => mayBeObject(it.type)).map((field) => field.name);
    return fields.length > 0 ? compilePlainCopy(names, this.#convert) : asItIs;
  }

  #ofArray(array: Bag): unknown {
    return array.toJSON === undefined ? (array as unknown as unknown[]).map(this.of) : array;
  }

  #ofPlain(object: Bag): unknown {
    if (object.toJSON !== undefined) return object;
    const copy = { ...object };
    for (const key of Object.keys(copy)) {
      const value = copy[key];
      if (isObject(value)) copy[key] = this.#convert(value);
    }
    return copy;
  }
}

function textOf(date: Bag): unknown {
  const isUsual = date.toJSON === TO_JSON && date.toISOString === TO_ISO_STRING;
  const it = date as unknown as Date;
  return isUsual && !Number.isNaN(it.getTime()) ? formatIsoDate(it) : date;
}

function mayBeObject(type: FieldType): boolean {
  return type.kind === 'scalar' ? type.name === 'Date' : type.kind !== 'enum';
}

function mayBeDate(type: FieldType): boolean {
  return type.kind !== 'class' && mayBeObject(type);
}
