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
import { classValidatorReader, originOf } from './readers/class-validator.js';
import { decoratorTypesReader, profileTypesReader } from './readers/declared.js';
import { mikroOrmReader } from './readers/mikro-orm.js';
import { mongooseReader } from './readers/mongoose.js';
import type { FieldFact, Reader } from './readers/reader.js';
import { sequelizeReader } from './readers/sequelize.js';
import { swaggerReader } from './readers/swagger.js';
import { typeOrmReader } from './readers/typeorm.js';

export interface Field extends FieldFact {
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
  return field.readable && !field.backs && !field.notMapped && !field.isImplicit;
}

export interface ClassSchema {
  readonly fields: ReadonlyMap<string, Field>;
  /** False if the constructor throws when called with no arguments. */
  readonly constructible: boolean;
  readonly isEntity: boolean;
  /** It has nothing that could be mapped by name: an ObjectId, a Decimal, a Buffer. */
  readonly isOpaque: boolean;
  /** An instance cannot be copied: it is opaque, is made in its own way, or writes its own JSON. */
  readonly isValue: boolean;
}

type Facts = ReadonlyMap<string, FieldFact>;

/** Which fields classes have, and their types, merged from every source of metadata. */
export class Schema {
  readonly transformer = classTransformerReader();
  readonly #classes = new Map<Class, ClassSchema>();
  readonly #ours: readonly Reader[];
  /** These fill in what the reflected type leaves open. */
  readonly #libraries = [
    classValidatorReader(),
    swaggerReader(),
    typeOrmReader(),
    mongooseReader(),
    mikroOrmReader(),
    sequelizeReader(),
  ];
  readonly #report: Report;
  #problemCount = 0;

  constructor(types: readonly TypesRule[], report: Report) {
    this.#report = (code, message) => {
      this.#problemCount++;
      report(code, message);
    };
    this.#ours = [profileTypesReader(types, report), decoratorTypesReader(this.#report)];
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
    const factsOf = (readers: readonly Reader[]): Facts[] =>
      readers.map((reader) => nearestFacts(reader, classes)).filter((facts) => facts.size > 0);
    const [ours, transformer, libraries] = [
      factsOf(this.#ours),
      factsOf([this.transformer]),
      factsOf(this.#libraries),
    ];
    const declared = new Set(
      [...ours, ...transformer, ...libraries].flatMap((facts) => [...facts.keys()]),
    );
    const { keys, accessors } = probe(type);
    const probed = new Set(keys);
    const notMapped = notMappedFields.inherited(type);

    const fields = new Map<string, Field>();
    for (const name of new Set([...probed, ...declared, ...accessors.keys()])) {
      if (name === '__proto__') {
        this.#report(
          'INVALID_CONFIGURATION',
          `${nameOf(type)} has a field named __proto__. Rename it.`,
        );
        continue;
      }
      const about = (all: Facts[]): FieldFact[] => all.flatMap((facts) => facts.get(name) ?? []);
      const [library, origin] = [about(libraries), this.#original(classes, name)];
      const reflected = {
        type: parseReflectedType(
          Reflect.getMetadata('design:type', type.prototype as object, name),
        ),
      };
      const accessor = probed.has(name) ? undefined : accessors.get(name);
      const backs =
        name.startsWith('_') && name !== '_id' && accessors.has(name.slice(1))
          ? name.slice(1)
          : undefined;
      const traits = library.reduce((all, fact) => ({ ...fact, ...all }), { name, type: UNKNOWN });
      const isDerived = traits.textOf !== undefined && traits.isImplicit;
      fields.set(name, {
        ...traits,
        type: mergeTypes(
          [...about(ours), ...(origin ? [origin] : [])],
          [...about(transformer), reflected, ...library],
        ),
        readable: accessor?.get ?? true,
        writable: accessor?.set ?? !isDerived,
        backs,
        notMapped:
          notMapped.includes(name) || notMapped.includes(backs ?? name) || origin?.notMapped,
      });
    }
    const isEntity = classes.some((owner) =>
      this.#libraries.some((reader) => reader.isEntity?.(owner)),
    );
    const opaque = ![...fields.values()].some((field) => field.writable);
    const isValueClass = [conversionMethods, buildMethods].some(
      (it) => it.inherited(type).length > 0,
    );
    const isSelfMade =
      !keys || isValueClass || (declared.size === 0 && hasMethod(type.prototype, 'toJSON'));
    return {
      fields,
      constructible: keys !== undefined,
      isEntity,
      isOpaque: opaque,
      isValue: opaque || (isSelfMade && !isEntity),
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

/** A type declared to us is final, except that an ORM adds how its collections and references work. */
function mergeTypes(
  ours: readonly { type: FieldType }[],
  others: readonly { type: FieldType }[],
): FieldType {
  const declared = ours.find(({ type }) => type.kind !== 'unknown')?.type ?? UNKNOWN;
  const isScalar = innermost(declared).kind === 'scalar';
  return others
    .map(({ type }) => type)
    .filter((hint) => !isScalar || innermost(hint).kind !== 'enum')
    .reduce(refine, declared);
}

/** One reader's facts along the ancestors. A subclass that declares a field anew comes first. */
function nearestFacts(reader: Reader, classes: readonly Class[]): Facts {
  const facts = new Map<string, FieldFact>();
  for (const owner of classes.toReversed()) {
    for (const fact of reader.fields(owner)) {
      const inherited = facts.get(fact.name);
      facts.set(
        fact.name,
        inherited ? { ...inherited, ...fact, type: refine(fact.type, inherited.type) } : fact,
      );
    }
  }
  return facts;
}
