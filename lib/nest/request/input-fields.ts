import { cached } from '../../runtime/cached.js';
import type { Class } from '../../runtime/class.js';
import {
  arrayOf,
  type FieldType,
  scalar,
  type ScalarName,
  UNKNOWN,
} from '../../schema/field-type.js';
import type { Marks } from '../../schema/marks.js';
import { reflectedType } from '../../schema/parse-type.js';
import type { Variants } from '../../schema/readers/reader.js';
import type { Field } from '../../schema/field.js';
import { Schema } from '../../schema/schema.js';

/** A request DTO's field, as a client sends it. */
export interface InputField {
  readonly name: string;
  readonly sentName: string;
  /** With what its default or `each: true` adds, which counts only in text. */
  readonly type: FieldType;
  /** Its type is only its default's, so nothing else will check it. */
  readonly isTypedByDefault: boolean;
  readonly marks: Marks;
  /** Its validators would refuse the converted value. */
  readonly wantsText: boolean;
  /** They would refuse text. */
  readonly wantsValue: boolean;
  readonly wantsArray: boolean;
  readonly hasDefault: boolean;
  /** The scalar that class-transformer's implicit conversion makes of it. */
  readonly reflected?: ScalarName;
  readonly variants?: Variants;
}

/** The fields of request DTOs. */
export class InputFields {
  readonly #byClass = new WeakMap<Class, readonly InputField[]>();

  constructor(readonly schema: Schema) {}

  of(type: Class): readonly InputField[] {
    return cached(this.#byClass, type, () =>
      [...this.schema.of(type).fields.values()]
        .filter((it) => it.writable)
        .map((it) => this.#read(type, it)),
    );
  }

  /** The fields of a DTO and of all that it holds. */
  below(dto: Class): InputField[] {
    return [...this.schema.reachedFrom({ kind: 'class', class: dto })].flatMap((type) =>
      this.of(type),
    );
  }

  /** The DTO that a type names, unless that is a value such as a Decimal. */
  dtoOf(type: FieldType): Class | undefined {
    return type.kind === 'class' && !this.schema.of(type.class).isValue ? type.class : undefined;
  }

  #read(owner: Class, field: Field): InputField {
    const { name, variants, typeOfDefault } = field;
    const marks = this.schema.marks.of(owner, name);
    const reflected = reflectedType(owner, name);
    return {
      name,
      sentName: marks.exposedName ?? name,
      type: typeInText(field),
      isTypedByDefault: field.type.kind === 'unknown' && typeOfDefault !== undefined,
      marks,
      wantsText: field.validatedAs === 'text' && !marks.converts,
      wantsValue: field.validatedAs === 'value',
      wantsArray: field.wantsArray === true,
      hasDefault: field.hasDefault === true,
      reflected: reflected.kind === 'scalar' && !marks.hasType ? reflected.name : undefined,
      variants,
    };
  }
}

function typeInText({ type, isEach, defaultsToList, typeOfDefault }: Field): FieldType {
  const isList = isEach === true || defaultsToList === true;
  if (type.kind === 'one-or-many') return isList ? arrayOf(type.item) : type;
  if (type.kind !== 'unknown') return type;
  return typeOfDefault ? scalar(typeOfDefault) : isList ? arrayOf(UNKNOWN) : type;
}
