// Puts what the pipes gave back under the DTO's own names, with nothing lost and nothing added.
import { types } from 'node:util';
import {
  type Bag,
  classOf,
  defineKey,
  isObject,
  isPlainObject,
  prototypeOf,
  setKey,
} from '../../runtime/class.js';
import { isIterable } from '../../runtime/collections.js';
import { ownValue } from '../../runtime/objects.js';
import { isBlank } from '../../runtime/scalars.js';
import { type FieldType, UNKNOWN } from '../../schema/field-type.js';
import type { Variants } from '../../schema/readers/reader.js';
import { type InputField, InputFields } from './input-fields.js';
import { isEpochText } from './text-values.js';

export interface TidyingOptions {
  readonly isText: boolean;
  /** A pipe fills in a DTO's defaults, which a PATCH must not write over stored values. */
  readonly isPartial: boolean;
  /** class-transformer has run, and so has decided on `@Expose`'s groups. */
  readonly isTransformed: boolean;
  readonly maxDepth: number;
}

export class ValidatedInput {
  constructor(
    private readonly fields: InputFields,
    private readonly options: TidyingOptions,
  ) {}

  /** `sent` is the same part of the input before validation. */
  tidy(value: unknown, sent: unknown, type: FieldType, variants?: Variants, depth = 0): unknown {
    const { isText, maxDepth } = this.options;
    if (depth > 2 * maxDepth) return value;
    if (!isObject(value))
      return isText && typeof value === 'string' ? fromLateText(value, type) : value;
    const inner = (item: unknown, sentItem: unknown): unknown =>
      this.tidy(item, sentItem, 'item' in type ? type.item : UNKNOWN, variants, depth + 1);
    const sentAt = (key: unknown): unknown => (isObject(sent) ? sent[key as string] : undefined);

    if (Array.isArray(value) || types.isSet(value))
      return [...(value as Iterable<unknown>)].map((item, index) =>
        inner(item, Array.isArray(sent) ? sent[index] : undefined),
      );
    if (types.isMap(value))
      return new Map([...value].map(([key, item]) => [key, inner(item, sentAt(key))]));
    const isInstance = !isPlainObject(value);
    if (isInstance && (isIterable(value) || this.fields.schema.of(classOf(value)).isValue))
      return value;
    if (type.kind === 'record' || type.kind === 'map') {
      const record: Bag = {};
      for (const key of Object.keys(value)) {
        const isUnsent =
          this.options.isPartial && isInstance && isObject(sent) && !Object.hasOwn(sent, key);
        if (!isUnsent) setKey(record, key, inner(value[key], sentAt(key)));
      }
      return record;
    }
    if (type.kind === 'list' || type.kind === 'one-or-many') {
      const item = inner(value, sent);
      return isText && type.kind === 'list' ? [item] : item;
    }
    return this.#object(value, isPlainObject(sent) ? sent : undefined, type, variants, depth);
  }

  #object(
    value: Bag,
    sent: Bag | undefined,
    type: FieldType,
    variants: Variants | undefined,
    depth: number,
  ): unknown {
    const { isPartial, isTransformed } = this.options;
    const isInstance = !isPlainObject(value);
    // class-transformer takes the tag away.
    const tag = variants && (value[variants.tag] ?? sent?.[variants.tag]);
    const owner = isInstance
      ? classOf(value)
      : (variants?.classes.get(tag) ?? this.fields.dtoOf(type));
    if (!owner && !(isPartial && sent && sent !== value)) return value;

    // Its class may be what tells a subtype or a union's member.
    const copy = Object.create(isInstance ? prototypeOf(value) : Object.prototype) as Bag;
    const declared = owner ? this.fields.of(owner) : [];
    const sentKeyOf = sent && sentKeys(sent, value, declared);
    const put = (name: string, given: unknown, field?: InputField): void => {
      const key = sentKeyOf?.(name, given, field?.sentName);
      const isDropped = isPartial && sent && key === undefined;
      const sentValue = key === undefined ? undefined : sent?.[key];
      defineKey(
        copy,
        name,
        isDropped
          ? undefined
          : this.tidy(given, sentValue, field?.type ?? UNKNOWN, field?.variants, depth + 1),
      );
      if (!field && copy[name] === undefined) delete copy[name];
    };
    for (const key of Object.keys(value))
      if (!declared.some((it) => it.name === key)) put(key, value[key]);
    for (const field of declared) {
      const { name, sentName, marks } = field;
      const isShut =
        marks.inward === 'closed' || (marks.inward === 'conditional' && !isTransformed);
      const key = !isInstance && !isTransformed && Object.hasOwn(value, sentName) ? sentName : name;
      const isUnread =
        (isShut && !isInstance) ||
        (isPartial &&
          sent &&
          isInstance &&
          !Object.hasOwn(value, key) &&
          !Object.hasOwn(sent, sentName));
      put(name, isUnread ? undefined : ownValue(value, key), field);
    }
    if (variants && tag !== undefined) defineKey(copy, variants.tag, tag);
    return copy;
  }
}

/** Finds the key under which a field was sent. A pipe or a schema may have renamed it, and then that key is gone. */
function sentKeys(
  sent: Bag,
  validated: Bag,
  declared: readonly InputField[],
): (name: string, value: unknown, sentName?: string) => string | undefined {
  const lettersOf = (text: string): string => text.replace(/[-_\s]/g, '').toLowerCase();
  const textOf = (value: unknown): unknown =>
    isObject(value) ? value : `=${lettersOf(String(value))}`;
  let gone: Map<unknown, string> | undefined;
  const findGone = (): Map<unknown, string> => {
    const keys = Object.keys(sent).filter(
      (key) =>
        !Object.hasOwn(validated, key) &&
        !declared.some((it) => it.sentName === key && it.name !== key),
    );
    return new Map(
      keys.flatMap((key) => [
        [textOf(sent[key]), key],
        [lettersOf(key), key],
      ]),
    );
  };
  return (name, value, sentName = name) => {
    const direct = [sentName, name].find((key) => Object.hasOwn(sent, key));
    if (direct !== undefined || value === undefined) return direct;
    gone ??= findGone();
    // An instance's default could equal what some stripped key held.
    return (
      gone.get(lettersOf(name)) ?? (isPlainObject(validated) ? gone.get(textOf(value)) : undefined)
    );
  };
}

/** Text that a `@Transform`, a schema or a validator of text had to see as it was sent. */
function fromLateText(text: string, type: FieldType): unknown {
  if (type.kind === 'list') return isBlank(text) ? text : [fromLateText(text, type.item)];
  return type.kind === 'scalar' && type.name === 'Date' && isEpochText(text) ? Number(text) : text;
}
