import { buildMethods, conversionMethods } from '../config/decorators/converter.js';
import { notMappedFields } from '../config/decorators/mapping.js';
import type { TypesRule } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { cached, type Class, hasMethod, lineage, nameOf } from '../runtime/class.js';
import { isOpaque } from '../runtime/orm-values.js';
import { type FieldType, innermost, refine, UNKNOWN } from './field-type.js';
import { parseReflectedType } from './parse-type.js';
import { probe } from './probe.js';
import { classTransformerReader } from './readers/class-transformer.js';
import { classValidatorReader } from './readers/class-validator.js';
import { decoratorTypesReader, profileTypesReader } from './readers/declared.js';
import type { Reader } from './readers/reader.js';
import { typeOrmReader } from './readers/typeorm.js';

export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly readable: boolean;
  readonly writable: boolean;
  /** For `_total` beside `get total()`: the accessor whose value it keeps. */
  readonly backs?: string;
  /** Marked `@NotMapped()`. */
  readonly notMapped?: boolean;
  /** Methods that stand in for reading and writing the property. */
  readonly get?: string;
  readonly set?: string;
}

/** Whether a field is part of what its class offers by name. */
export function isData(field: Field): boolean {
  return field.readable && !field.backs && !field.notMapped;
}

export interface ClassSchema {
  readonly fields: ReadonlyMap<string, Field>;
  /** False if the constructor throws when called with no arguments. */
  readonly constructible: boolean;
  readonly isEntity: boolean;
  /** It has nothing that could be mapped by name: an ObjectId, a Decimal, a Buffer. */
  readonly isOpaque: boolean;
  /** An instance cannot be copied: it is opaque, needs constructor arguments or writes its own JSON. */
  readonly isValue: boolean;
}

/** Which fields classes have, and their types, merged from every source of metadata. */
export class Schema {
  readonly transformer = classTransformerReader();
  readonly #classes = new Map<Class, ClassSchema>();
  readonly #beforeReflection: readonly Reader[];
  readonly #afterReflection: readonly Reader[];
  #problemCount = 0;
  readonly #report: Report;

  constructor(types: readonly TypesRule[], report: Report) {
    this.#report = (code, message) => {
      this.#problemCount++;
      report(code, message);
    };
    this.#beforeReflection = [
      profileTypesReader(types, report),
      decoratorTypesReader(this.#report),
      this.transformer,
    ];
    this.#afterReflection = [classValidatorReader(), typeOrmReader()];
  }

  of(type: Class): ClassSchema {
    const problemsBefore = this.#problemCount;
    const schema = cached(this.#classes, type, () => this.#read(type));
    // A class that was read with a problem must report it to the next caller too.
    if (this.#problemCount > problemsBefore) this.#classes.delete(type);
    return schema;
  }

  /** The classes that a type holds, and those that their fields hold in turn. */
  reachedFrom(type: FieldType, enters: (type: Class) => boolean = () => true): Set<Class> {
    const reached = new Set<Class>();
    const visit = (held: FieldType): void => {
      const inner = innermost(held);
      if (inner.kind === 'class' && enters(inner.class)) reached.add(inner.class);
    };
    visit(type);
    for (const owner of reached)
      for (const field of this.of(owner).fields.values()) visit(field.type);
    return reached;
  }

  #read(type: Class): ClassSchema {
    if (type === Object || isOpaque(type.prototype)) {
      const isValue = type !== Object;
      return {
        fields: new Map(),
        constructible: true,
        isEntity: false,
        isOpaque: isValue,
        isValue,
      };
    }
    const classes = lineage(type);
    const [early, late] = [this.#beforeReflection, this.#afterReflection].map((readers) =>
      readers.map((reader) => nearestFacts(reader, classes)),
    ) as [Map<string, FieldType>[], Map<string, FieldType>[]];
    const declared = new Set([...early, ...late].flatMap((facts) => [...facts.keys()]));
    const { keys, accessors } = probe(type);
    const notMapped = notMappedFields.inherited(type);

    const fields = new Map<string, Field>();
    for (const name of new Set([...(keys ?? []), ...declared, ...accessors.keys()])) {
      if (name === '__proto__') {
        this.#report(
          'INVALID_CONFIGURATION',
          `${nameOf(type)} has a field named __proto__. Rename it.`,
        );
        continue;
      }
      const reflected = parseReflectedType(
        Reflect.getMetadata('design:type', type.prototype as object, name),
      );
      const hints = (all: Map<string, FieldType>[]): FieldType[] =>
        all.map((facts) => facts.get(name) ?? UNKNOWN);
      const accessor = keys?.includes(name) ? undefined : accessors.get(name);
      const isBacking = name.startsWith('_') && name !== '_id' && accessors.has(name.slice(1));
      fields.set(name, {
        name,
        type: this.#merge(hints(early), [reflected, ...hints(late)]),
        readable: accessor?.get ?? true,
        writable: accessor?.set ?? true,
        backs: isBacking ? name.slice(1) : undefined,
        notMapped: notMapped.includes(name) || (isBacking && notMapped.includes(name.slice(1))),
      });
    }
    const isEntity = classes.some((owner) =>
      this.#afterReflection.some((reader) => reader.isEntity?.(owner)),
    );
    const opaque = ![...fields.values()].some((field) => field.writable);
    const isValueClass = [conversionMethods, buildMethods].some(
      (it) => it.inherited(type).length > 0,
    );
    const isSelfMade =
      !keys || isValueClass || (declared.size === 0 && hasMethod(type.prototype, 'toJSON'));
    const isValue = opaque || (isSelfMade && !isEntity);
    return { fields, constructible: keys !== undefined, isEntity, isOpaque: opaque, isValue };
  }

  /** A type declared to us is final, except that an ORM's collection must stay one. */
  #merge(
    [profile = UNKNOWN, decorator = UNKNOWN, ...early]: FieldType[],
    late: FieldType[],
  ): FieldType {
    const ours = profile.kind === 'unknown' ? decorator : profile;
    const isFinal = ours.kind !== 'unknown' && innermost(ours).kind === 'scalar';
    const hints = [...early, ...late].filter((hint) => !isFinal || innermost(hint).kind !== 'enum');
    return hints.reduce(refine, ours);
  }
}

/** One reader's facts along the ancestors. A subclass that declares a field anew comes first. */
function nearestFacts(reader: Reader, classes: readonly Class[]): Map<string, FieldType> {
  const types = new Map<string, FieldType>();
  for (const owner of classes.toReversed()) {
    for (const { name, type } of reader.fields(owner))
      types.set(name, refine(type, types.get(name) ?? UNKNOWN));
  }
  return types;
}
