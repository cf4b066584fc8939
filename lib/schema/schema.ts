import { classesIn } from '../config/class-rules.js';
import { buildMethods, conversionMethods } from '../config/decorators/converter.js';
import { notMappedFields } from '../config/decorators/mapping.js';
import type { ClassPair, Config } from '../config/model.js';
import { recordedRowOf, recordOfClass } from '../config/recorded-types.js';
import type { Report } from '../errors/diagnostics.js';
import { cached } from '../runtime/cached.js';
import { type Class, hasMethod, lineage, nameOf } from '../runtime/class.js';
import { isOpaque } from '../runtime/orm-values.js';
import { type BlindSpot, blindSpotOf } from './blind-spots.js';
import { gatherFacts, NO_FACTS, type RankedReader, unreadLibraries } from './facts.js';
import { type FieldType, heldClasses } from './field-type.js';
import type { Field } from './field.js';
import { TransformerMarks } from './marks.js';
import { parseTypeSpec } from './parse-type.js';
import { probe } from './probe.js';
import { readField } from './read-field.js';
import { autoMapperReader } from './readers/automapper.js';
import { classTransformerReader } from './readers/class-transformer.js';
import { classValidatorReader, originOf } from './readers/class-validator.js';
import { decoratorTypesReader, profileTypesReader } from './readers/declared.js';
import { graphQlReader } from './readers/graphql.js';
import { mikroOrmReader } from './readers/mikro-orm.js';
import { mongooseReader } from './readers/mongoose.js';
import { recordedReader, shapeReader } from './readers/recorded.js';
import { sequelizeReader } from './readers/sequelize.js';
import { swaggerReader } from './readers/swagger.js';
import { findTransformerStorages, isTransformerStorage } from './readers/transformer-storage.js';
import { typeOrmReader } from './readers/typeorm.js';
import { zodReader } from './readers/zod.js';
import { isShape } from './shapes.js';

export interface ClassSchema {
  readonly fields: ReadonlyMap<string, Field>;
  /** False if the constructor throws when called with no arguments. */
  readonly constructible: boolean;
  readonly isEntity: boolean;
  /** It has nothing that could be mapped by name: an ObjectId, a Decimal, a Buffer. */
  readonly isOpaque: boolean;
  /** An instance cannot be copied: it is opaque, is made in its own way, or writes its own JSON. */
  readonly isValue: boolean;
  /** It extends Mongoose's `Document` and is no model, so a new one is a plain object for the model. */
  readonly isMadePlain?: boolean;
  readonly blindSpot?: BlindSpot;
  /** The libraries that have worked on it, and whose metadata was not found. */
  readonly unread?: readonly string[];
}

/** Which fields classes have, and their types, merged from every source of metadata. */
export class Schema {
  readonly marks: TransformerMarks;
  readonly #classes = new WeakMap<Class, ClassSchema>();
  /** The classes that `api.types` names, and the names that `constructorArgs` gives to classes. */
  readonly #described = new Set<Class>();
  readonly #arguments = new Map<Class, string[]>();
  readonly #readers: readonly RankedReader[];
  readonly #report: Report;
  #problemCount = 0;

  constructor({ types, mappings, classLists }: Config, report: Report) {
    const known = [
      ...mappings.flatMap((it) => [it.source, it.destination]),
      ...types.map((it) => it.owner),
      ...classLists.flatMap((it) => classesIn(it)),
    ];
    for (const { owner } of types) this.#described.add(owner);
    for (const { destination, construction } of mappings)
      if (construction?.kind === 'arguments')
        cached(this.#arguments, destination, () => []).push(...construction.fields);
    this.#report = (...problem) => {
      this.#problemCount++;
      report(...problem);
    };
    const storages = findTransformerStorages();
    this.marks = new TransformerMarks(storages.filter(isTransformerStorage));
    const libraries = [
      zodReader(),
      classValidatorReader(),
      swaggerReader(known),
      typeOrmReader(),
      mongooseReader(),
      mikroOrmReader(),
      sequelizeReader(),
      autoMapperReader(),
      graphQlReader(),
    ];
    this.#readers = [
      ['ours', profileTypesReader(types, report)],
      ['ours', decoratorTypesReader(this.#report)],
      ['ours', shapeReader(this.#report)],
      ['recorded', recordedReader(this.#report)],
      ['before reflection', classTransformerReader(storages)],
      ...libraries.map((reader) => ['after reflection', reader] as const),
    ];
  }

  of(type: Class): ClassSchema {
    const problemsBefore = this.#problemCount;
    const schema = cached(this.#classes, type, () => this.#read(type));
    // A class that was read with a problem must report it to the next caller too.
    if (this.#problemCount > problemsBefore) this.#classes.delete(type);
    return schema;
  }

  /** Whether `api.types` names it. */
  isDescribed(type: Class): boolean {
    return this.#described.has(type);
  }

  /** The class whose fields a mapping reads: for `Object`, the row that was recorded for it, if any. */
  sourceOf({ source, destination }: ClassPair): Class {
    const row = source === Object ? parseTypeSpec(recordedRowOf(destination)) : undefined;
    return row?.kind === 'class' ? row.class : source;
  }

  /** The classes that a type holds, and those that their fields hold in turn. */
  reachedFrom(type: FieldType, enters: (type: Class) => boolean = () => true): Set<Class> {
    const reached = new Set<Class>();
    const visit = (held: FieldType): void => {
      for (const inner of heldClasses(held)) if (enters(inner)) reached.add(inner);
    };
    visit(type);
    for (const owner of reached)
      for (const { type: held, variants } of this.of(owner).fields.values()) {
        visit(held);
        for (const variant of variants?.classes.values() ?? [])
          visit({ kind: 'class', class: variant });
      }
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
    const facts = gatherFacts(this.#readers, classes);
    const probed = probe(type);
    const { keys, accessors } = probed;
    // Where the constructor runs, a name that it does not show is a typo.
    const given =
      (keys ?? recordOfClass(type))
        ? []
        : classes.flatMap((owner) => this.#arguments.get(owner) ?? []);
    const notMapped = notMappedFields.inherited(type);
    // Mapped types are base classes, or stand alone with no probed field of their own.
    const mayBeDerived = classes.length > 1 || facts.size > (keys?.size ?? 0);

    const fields = new Map<string, Field>();
    const add = (_: unknown, name: string): void => {
      if (fields.has(name)) return;
      if (name === '__proto__')
        return this.#report(
          'INVALID_CONFIGURATION',
          `${nameOf(type)} has a field named __proto__. Rename it.`,
        );
      const origin = mayBeDerived ? this.#original(classes, name) : undefined;
      fields.set(
        name,
        readField(type, name, { facts: facts.get(name) ?? NO_FACTS, probed, origin, notMapped }),
      );
    };
    keys?.forEach(add);
    facts.forEach(add);
    accessors.forEach(add);
    for (const name of given) add(undefined, name);
    const isEntity = classes.some((owner) => this.#readers.some((it) => it[1].isEntity?.(owner)));
    const opaque = ![...fields.values()].some((field) => field.writable);
    const isValueClass =
      conversionMethods.inherited(type).length + buildMethods.inherited(type).length > 0;
    const isSelfMade =
      !keys ||
      isValueClass ||
      (hasMethod(type.prototype, 'toJSON') &&
        [...facts.values()]
          .flat()
          .every(({ rank, fact }) => rank === 'recorded' || fact.isLateFind));
    return {
      fields,
      constructible: keys !== undefined,
      isMadePlain: hasMethod(type.prototype, '$isDefault') && !('schema' in type.prototype),
      unread: unreadLibraries(this.#readers, type, facts),
      isEntity,
      isOpaque: opaque,
      isValue: !isShape(type) && (opaque || (isSelfMade && !isEntity)),
      blindSpot:
        this.#described.has(type) && !recordOfClass(type)
          ? undefined
          : blindSpotOf(type, probed, fields),
    };
  }

  /** `PartialType` and its kin copy other libraries' decorators but not ours, so ask the class that they copied. */
  #original(classes: readonly Class[], name: string): Field | undefined {
    const nearest = classes.find((owner) =>
      Reflect.hasOwnMetadata('design:type', owner.prototype as object, name),
    );
    const origin = nearest && originOf(nearest, name);
    return origin && this.of(origin).fields.get(name);
  }
}
