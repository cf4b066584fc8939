// Puts what the pipes gave back under the DTO's own names, with nothing lost and nothing added.
import { isDeepStrictEqual, types } from 'node:util';
import {
  type Bag,
  classOf,
  defineKey,
  isObject,
  isPlainObject,
  prototypeOf,
  setKey,
} from '../../runtime/class.js';
import { isIterable, isMany } from '../../runtime/collections.js';
import { ownValue } from '../../runtime/objects.js';
import { isBlank } from '../../runtime/scalars.js';
import { type FieldType, UNKNOWN } from '../../schema/field-type.js';
import type { Variants } from '../../schema/readers/reader.js';
import { type InputField, InputFields } from './input-fields.js';
import { isDerived, sentItemsOf, sentKeys } from './sent-parts.js';
import { isEpochText, parseJsonText } from './text-values.js';

export interface TidyingOptions {
  readonly isText: boolean;
  /** A pipe fills in a DTO's defaults, which a PATCH must not write over stored values. */
  readonly isPartial: boolean;
  readonly validator: 'none' | 'ValidationPipe' | 'schema' | 'other';
  readonly maxDepth: number;
}

/** Where a value stands. */
interface Place {
  readonly type: FieldType;
  /** The same part of the input before validation. */
  readonly sent: unknown;
  readonly variants?: Variants;
  /** It is in or below a field with a `@Transform`, so it may hold what was never sent. */
  readonly isMade: boolean;
  readonly depth: number;
}

export class ValidatedInput {
  constructor(
    private readonly fields: InputFields,
    private readonly options: TidyingOptions,
  ) {}

  tidy(value: unknown, sent: unknown, type: FieldType): unknown {
    return this.#tidy(value, { sent, type, isMade: false, depth: 0 });
  }

  #tidy(value: unknown, place: Place): unknown {
    const { isText, isPartial, maxDepth } = this.options;
    const { type, isMade, depth } = place;
    if (value === null || value === undefined || depth > 2 * maxDepth) return value;
    const sent = isMade && typeof place.sent === 'string' ? parseJsonText(place.sent) : place.sent;
    const inner = (item: unknown, sentItem: unknown): unknown =>
      this.#tidy(item, {
        ...place,
        type: 'item' in type ? type.item : UNKNOWN,
        sent: sentItem,
        depth: depth + 1,
      });
    const sentAt = (key: unknown): unknown => (isObject(sent) ? sent[key as string] : undefined);

    if (Array.isArray(value) || types.isSet(value)) {
      const [items, given] = [[...(value as Iterable<unknown>)], [sent].flat()];
      const sentItems = isMade && isPartial ? sentItemsOf(items, given) : given;
      return items.map((item, index) => inner(item, sentItems[index]));
    }
    if (types.isMap(value))
      return new Map([...value].map(([key, item]) => [key, inner(item, sentAt(key))]));
    if (type.kind === 'list' && isText && !isMany(value))
      return isBlank(value) ? value : [inner(value, sent)];
    if (type.kind === 'list' || type.kind === 'one-or-many') return inner(value, sent);
    // Text that a `@Transform`, a schema or a validator of text had to see as it was sent.
    if (typeof value === 'string')
      return isText && type.kind === 'scalar' && type.name === 'Date' && isEpochText(value)
        ? Number(value)
        : value;

    if (!isObject(value)) return value;
    const isInstance = !isPlainObject(value);
    if (isInstance && (isIterable(value) || this.fields.schema.of(classOf(value)).isValue))
      return value;
    if (type.kind !== 'record' && type.kind !== 'map')
      return this.#object(value, isPlainObject(sent) ? sent : undefined, place);
    const record: Bag = {};
    for (const key of Object.keys(value)) {
      const isUnsent = isPartial && isInstance && isObject(sent) && !Object.hasOwn(sent, key);
      if (!isUnsent) setKey(record, key, inner(value[key], sentAt(key)));
    }
    return record;
  }

  #object(value: Bag, sent: Bag | undefined, { type, variants, isMade, depth }: Place): unknown {
    const { isPartial, validator } = this.options;
    const isInstance = !isPlainObject(value);
    // class-transformer takes the tag away.
    const tag = variants && (value[variants.tag] ?? sent?.[variants.tag]);
    const owner = isInstance
      ? classOf(value)
      : (variants?.classes.get(tag) ?? this.fields.dtoOf(type));
    if (!owner && !(isPartial && sent && sent !== value && !isMade)) return value;

    // Its class may be what tells a subtype or a union's member.
    const copy = Object.create(isInstance ? prototypeOf(value) : Object.prototype) as Bag;
    const declared = owner ? this.fields.of(owner) : [];
    const sentKeyOf = sent && sentKeys(sent, value, declared, validator === 'schema');
    const put = (name: string, given: unknown, field?: InputField): void => {
      const key = sentKeyOf?.(name, given, field?.sentName);
      const isMadeHere = (): boolean =>
        !!field &&
        given !== undefined &&
        ((isMade && !field.hasDefault && !field.marks.transformsInward) ||
          isDerived(field, sent ?? {}));
      const isDefault = isPartial && sent && key === undefined && !isMadeHere();
      const place = {
        type: field?.type ?? UNKNOWN,
        sent: key === undefined ? undefined : sent?.[key],
        variants: field?.variants,
        isMade: isMade || field?.marks.transformsInward === true,
        depth: depth + 1,
      };
      const tidied = isDefault ? undefined : this.#tidy(given, place);
      if (field ?? tidied !== undefined) defineKey(copy, name, tidied);
    };
    for (const key of Object.keys(value))
      if (!declared.some((it) => it.name === key)) put(key, value[key]);
    for (const field of declared) put(field.name, this.#valueOf(field, value, sent), field);
    if (variants && tag !== undefined) defineKey(copy, variants.tag, tag);
    return copy;
  }

  /** A field's value, unless its marks keep that out. */
  #valueOf(
    { name, sentName, marks, hasDefault }: InputField,
    object: Bag,
    sent: Bag | undefined,
  ): unknown {
    const { isPartial, validator } = this.options;
    const isInstance = !isPlainObject(object);
    const isTransformed = isInstance || validator === 'ValidationPipe';
    if (marks.inward === 'closed')
      return isInstance && !isPartial ? ownValue(object, name) : undefined;
    if (marks.inward === 'conditional') {
      // Where its groups kept it out, class-transformer has left the default there.
      const isLeftOut =
        isPartial && hasDefault && !isDeepStrictEqual(object[name], sent?.[sentName]);
      if (!isTransformed || isLeftOut) return undefined;
    }
    if (isInstance) {
      const isUnsentAccessor =
        isPartial && sent && !Object.hasOwn(object, name) && !Object.hasOwn(sent, sentName);
      return isUnsentAccessor ? undefined : ownValue(object, name);
    }
    if (sentName === name) return ownValue(object, name);
    const isRenamedAlready = isTransformed && object !== sent;
    if (!isRenamedAlready && Object.hasOwn(object, sentName)) return object[sentName];
    // class-transformer reads only the exposed name, so what was sent under the field's own has not been validated.
    const isUnchecked =
      !isRenamedAlready &&
      validator !== 'none' &&
      validator !== 'schema' &&
      sent &&
      Object.hasOwn(sent, name);
    return isUnchecked ? undefined : ownValue(object, name);
  }
}

/** Whether `tidy` would change nothing of an unmarked text request: no list to make, no date to read, nothing nested. */
export function isTidyText(object: Bag, fields: readonly InputField[]): boolean {
  const isFinal = (value: unknown, type: FieldType): boolean => {
    if (value === null || value === undefined) return true;
    if (type.kind === 'list')
      return Array.isArray(value) && value.every((item) => isFinal(item, type.item));
    if (typeof value !== 'string') return !isObject(value) || value instanceof Date;
    return !isEpochText(value);
  };
  return fields.every(({ name, type }) => isFinal(object[name], type));
}
