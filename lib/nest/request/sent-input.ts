// Reads input by the conversion table before it is validated, since class-transformer would read it loosely.
import { type Bag, type Class, isObject, isPlainObject, setKey } from '../../runtime/class.js';
import { withoutAbsent } from '../../runtime/collections.js';
import { keyStep, locate } from '../../runtime/failures.js';
import { isBlank } from '../../runtime/scalars.js';
import { type FieldType, innermost, oneOrMany } from '../../schema/field-type.js';
import type { Variants } from '../../schema/readers/reader.js';
import { type InputField, InputFields } from './input-fields.js';
import { listOfText, memberOfText, parseJsonText, toScalar } from './text-values.js';

export interface ReadingOptions {
  /** A query, path parameters or a form. Of JSON, only what class-transformer would convert is read. */
  readonly isText: boolean;
  readonly convertsImplicitly: boolean;
  readonly separator?: string;
  readonly maxDepth: number;
}

type Step = string | number;

/** One reading of one request. It copies, and never changes what it is given. */
export class SentInput {
  /** The first value that does not convert and that nothing later would notice. Validators have their say before it. */
  failure: Error | undefined;
  readonly #path: Step[] = [];

  constructor(
    private readonly fields: InputFields,
    private readonly options: ReadingOptions,
  ) {}

  read(value: unknown, type: FieldType, field?: InputField): unknown {
    const { isText, separator, maxDepth } = this.options;
    if (value === null || value === undefined || this.#path.length > 2 * maxDepth) return value;
    const isPlainText = isText && typeof value === 'string';
    if (type.kind === 'list' || type.kind === 'one-or-many') {
      const isParsed = isPlainText && this.fields.dtoOf(type.item);
      const given =
        isText && type.kind === 'list'
          ? listOfText(value, type.item, separator)
          : isParsed
            ? parseJsonText(value)
            : value;
      // One value becomes a list only afterwards where it can, since a pipe of the app's may want to split it.
      const staysOne =
        isPlainText &&
        !isParsed &&
        separator === undefined &&
        !field?.wantsArray &&
        Array.isArray(given) &&
        given[0] === value;
      if (staysOne) return this.read(value, type.item, field);
      if (!Array.isArray(given)) return this.read(given, type.item, field);
      const items = given.map((item, index) => this.#at(index, item, type.item, field));
      return withoutAbsent(items, given);
    }
    const dto = this.fields.dtoOf(type);
    const isStructured = dto ?? ('item' in type || field?.variants);
    if (!isStructured) return this.#scalar(value, type, field);

    if (isPlainText && isBlank(value)) return undefined;
    const object = isPlainText && !field?.wantsText ? parseJsonText(value) : value;
    if (!isPlainObject(object)) return value;
    const copy: Bag = {};
    if ('item' in type) {
      for (const [key, item] of Object.entries(object)) {
        const read = this.#at(keyStep(key), item, type.item, field);
        if (read !== undefined) setKey(copy, key, read);
      }
      return copy;
    }
    return this.#object(object, dto, field?.variants);
  }

  #object(object: Bag, dto: Class | undefined, variants?: Variants): Bag {
    const copy = { ...object };
    const isNamed = ([name]: [unknown, Class]): boolean => {
      const sent = variants && object[variants.tag];
      return sent === name || (this.options.isText && sent === String(name));
    };
    const { 0: name, 1: variant } = (variants && [...variants.classes].find(isNamed)) ?? [];
    const owner = variant ?? dto;
    for (const field of owner ? this.fields.of(owner) : []) {
      const { sentName, marks } = field;
      if (!Object.hasOwn(object, sentName) || marks.inward === 'closed') continue;
      const sent = object[sentName];
      // A `@Transform` gets its own text as it was sent. A nested DTO it gets converted, and so that is read.
      const item = innermost(field.type);
      if (marks.transformsInward && !(isObject(sent) && this.fields.dtoOf(item))) continue;
      const shape: FieldType =
        marks.transformsInward && field.type.kind === 'list' ? oneOrMany(item) : field.type;
      const read = this.#at(sentName, sent, shape, field);
      if (read === undefined) delete copy[sentName];
      else copy[sentName] = read;
    }
    if (variants && variant) copy[variants.tag] = name;
    return copy;
  }

  #scalar(value: unknown, type: FieldType, field?: InputField): unknown {
    const { isText, convertsImplicitly } = this.options;
    const loosely = field?.marks.converts ?? (convertsImplicitly ? field?.reflected : undefined);
    const isRead = isText && typeof value === 'string' && !field?.wantsText;
    if (isRead && type.kind === 'enum') return memberOfText(value, type);
    if (isRead && type.kind === 'json' && field?.wantsValue)
      return isBlank(value) ? undefined : parseJsonText(value);
    const to = loosely ?? (isRead && type.kind === 'scalar' ? type.name : undefined);
    if (to === undefined || Array.isArray(value)) return value;
    try {
      return toScalar(value, to, isText);
    } catch (error) {
      if (loosely ?? (field?.isTypedByDefault && !field.wantsValue))
        this.failure ??= this.#path.reduceRight<Error>(
          (inner, step) => locate(inner, step),
          error as Error,
        );
      return value;
    }
  }

  #at(step: Step, value: unknown, type: FieldType, field?: InputField): unknown {
    this.#path.push(step);
    const read = this.read(value, type, field);
    this.#path.pop();
    return read;
  }
}
