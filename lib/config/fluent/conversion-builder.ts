import { type ConversionRule, ConversionType, fieldList } from '../class-rules.js';
import { writeConversion } from '../xml/write.js';

/** One side of the pair of fields that a DYNAMIC conversion is made for. */
export interface RelatedField {
  readonly name: string;
  /** `String`, `Number`, `Array`, a class, an enum and so on; `Object` where it is not known. */
  readonly type: object;
}

/** What a DYNAMIC conversion's function is called with, once for each pair of fields. */
export interface ConversionRelation {
  readonly source: RelatedField;
  readonly destination: RelatedField;
}

/** An explicit conversion between related fields. */
export class ConversionBuilder {
  /** @internal */
  rule: ConversionRule;

  /** @internal */
  constructor(name: string) {
    const flags = { avoidSet: false, acceptNull: false };
    this.rule = {
      name,
      from: [],
      to: [],
      type: ConversionType.STATIC,
      ...flags,
      body: { kind: 'text', text: '' },
    };
  }

  /** Source fields. The default is all. */
  from(...fields: string[]): this {
    return this.#with({ from: fieldList(fields) });
  }

  /** Destination fields. The default is all. */
  to(...fields: string[]): this {
    return this.#with({ to: fieldList(fields) });
  }

  /** A DYNAMIC function is called with the relation, and returns the body for it. */
  type(type: ConversionType): this {
    return this.#with({ type });
  }

  /** The body changes the destination's value itself, so its result is not written. */
  avoidSet(avoidSet = true): this {
    return this.#with({ avoidSet });
  }

  /** Run the body for null too. */
  acceptNull(acceptNull = true): this {
    return this.#with({ acceptNull });
  }

  /** A function, `(source)` or `(destination, source)`, or JavaScript text with placeholders. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- fields are named by text here, so their types are not known
  body(body: string | ((first: any, second: any) => unknown)): this {
    return this.#with({
      body:
        typeof body === 'function'
          ? { kind: 'function', call: body }
          : { kind: 'text', text: body },
    });
  }

  /** This conversion as XML. Its body must be text. */
  toXStream(): string {
    return writeConversion(this.rule);
  }

  #with(change: Partial<ConversionRule>): this {
    this.rule = { ...this.rule, ...change };
    return this;
  }
}
