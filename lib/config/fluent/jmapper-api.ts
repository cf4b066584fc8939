import * as factories from './class-factories.js';
import { Diagnostics, type Report } from '../../errors/diagnostics.js';
import type { Diagnostic } from '../../errors/errors.js';
import type { Class } from '../../runtime/class.js';
import { checkClass, checkFunction, checkOptions } from '../arguments.js';
import { classesIn, type ClassList, type ClassRules } from '../class-rules.js';
import { type Config, mergeConfigs } from '../model.js';
import type { EnumLike, TypeSpec } from '../type-spec.js';
import type { XmlSource } from '../xml/load.js';
import { readXml } from '../xml/read.js';
import { writeDocument } from '../xml/write.js';
import type { MappedClassBuilder } from './class-builders.js';
import type { FieldName } from './field-types.js';
import { type Declarations, MappingBuilder } from './mapping-builder.js';

/** The values that a `TypeSpec` stands for. */
export type ValueOfType<Spec> = Spec extends StringConstructor
  ? string
  : Spec extends NumberConstructor
    ? number
    : Spec extends BooleanConstructor
      ? boolean
      : Spec extends BigIntConstructor
        ? bigint
        : Spec extends ObjectConstructor
          ? unknown
          : Spec extends Class<infer Instance>
            ? Instance
            : Spec extends readonly [infer Item]
              ? ValueOfType<Item>[]
              : Spec extends EnumLike
                ? Spec[keyof Spec & string]
                : unknown;

/** Where mappings are declared. Problems are kept until a mapper is made, and thrown together. */
export class JMapperAPI {
  static readonly mappedClass = factories.mappedClass;
  static readonly attribute = factories.attribute;
  static readonly targetAttribute = factories.targetAttribute;
  static readonly localAttribute = factories.localAttribute;
  static readonly global = factories.global;
  static readonly conversion = factories.conversion;

  /** Read when a mapper is made: until then a builder can still change. */
  readonly #classRules: ((report: Report) => ClassRules[])[] = [];
  readonly #parts: Partial<Config>[] = [];
  readonly #problems: Diagnostic[] = [];
  readonly #declarations: Declarations = {
    builders: [],
    report: (code, message) => this.#problems.push({ code, message }),
  };

  /** Declares a mapping from any plain object, such as a Prisma row. */
  mapping<Source = Record<string, unknown>, Destination = Record<string, unknown>>(
    source: ObjectConstructor,
    destination: Class<Destination>,
  ): MappingBuilder<Source, Destination>;
  /** Declares a mapping. Fields of the same name map by themselves. */
  mapping<Source, Destination>(
    source: Class<Source>,
    destination: Class<Destination>,
  ): MappingBuilder<Source, Destination>;
  mapping(source: Class, destination: Class): unknown {
    if (arguments.length > 2) {
      const message =
        'mapping() takes two classes and no more. Chain its rules: mapping(Source, Dto).field(...).';
      this.#declarations.report('INVALID_CONFIGURATION', message);
    }
    return new MappingBuilder({ source, destination }, this.#declarations);
  }

  /** Declares fields and their types, for a class that you cannot or would not decorate. */
  types<T>(owner: Class<T>, types: { readonly [Name in FieldName<T>]?: TypeSpec }): this {
    if (!checkClass(owner, 'The first argument of types()', this.#declarations.report)) return this;
    return this.#add({ types: [{ owner, types: { ...types } }] });
  }

  /** Converts every field of this pair of types, ahead of the built-in conversions. */
  converter<const From extends TypeSpec, const To extends TypeSpec, Context = unknown>(
    from: From,
    to: To,
    convert: (
      value: ValueOfType<From>,
      context: Context,
    ) => ValueOfType<To> | null | undefined | PromiseLike<ValueOfType<To> | null | undefined>,
  ): this {
    checkFunction(convert, 'The last argument of converter()', this.#declarations.report);
    return this.#add({ converters: [{ from, to, convert }] });
  }

  /** Pairs the members of two enums whose names differ. The others match by name, and all that are left become `otherwise`. */
  enumMapping<From extends EnumLike, To extends EnumLike>(
    from: From,
    to: To,
    members: { readonly [Name in keyof From & string]?: To[keyof To & string] },
    options: { readonly otherwise?: To[keyof To & string] } = {},
  ): this {
    checkOptions(options, ['otherwise'], 'enumMapping()', this.#declarations.report);
    return this.#add({
      enums: [{ from, to, members: { ...members }, otherwise: options.otherwise }],
    });
  }

  /** Adds the rules of one class, in the style of Java's JMapper. */
  add(mappedClass: MappedClassBuilder): this {
    this.#classRules.push((report) => mappedClass.checkedRules(report));
    return this;
  }

  /** Adds the rules of an XML file. `classes` are those that its names may stand for. */
  xml(source: XmlSource, classes: ClassList = []): this {
    const { report } = this.#declarations;
    if (!classesIn(classes).every((type) => checkClass(type, 'Each class of xml()', report)))
      return this;
    this.#classRules.push((reportLater) => readXml(source, classes, reportLater));
    return this.#add({ classLists: [classes] });
  }

  /** The rules given to `add` and `xml`, as one XML document. */
  toXStream(): string {
    const diagnostics = new Diagnostics();
    const { classRules } = this.toConfig(diagnostics);
    diagnostics.throwIfAny();
    return writeDocument(classRules);
  }

  /** @internal */
  toConfig(diagnostics: Diagnostics): Config {
    for (const { code, message } of this.#problems) diagnostics.report(code, message);
    const mappings = this.#declarations.builders.map((builder) => builder.rules);
    const parts = [{ mappings }, ...this.#parts];
    for (const read of this.#classRules)
      diagnostics.collect(() => parts.push({ classRules: read(diagnostics.report) }));
    return mergeConfigs(parts);
  }

  #add(part: Partial<Config>): this {
    this.#parts.push(part);
    return this;
  }
}
