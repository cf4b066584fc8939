// The builders of Java's JMapperAPI.
import type { Report } from '../../errors/diagnostics.js';
import type { Class } from '../../runtime/class.js';
import { checkChoice, checkClass } from '../arguments.js';
import {
  type AttributeRule,
  type ClassRef,
  type ClassRules,
  ConversionType,
  type GlobalRule,
  type Member,
} from '../class-rules.js';
import { writeAttribute, writeClass, writeGlobal, writeMember } from '../xml/write.js';
import { ConversionBuilder } from './conversion-builder.js';

/** A field's name, with the methods that read and write it. */
export class FieldBuilder {
  /** @internal */
  member: Member;

  /** @internal */
  constructor(name: string, get?: string, set?: string) {
    this.member = { name, get, set };
  }

  /** Reads the field with this method. */
  customGet(get: string): this {
    this.member = { ...this.member, get };
    return this;
  }

  /** Writes the field with this method. */
  customSet(set: string): this {
    this.member = { ...this.member, set };
    return this;
  }

  /** This rule as XML. */
  toXStream(): string {
    return writeMember('attribute', this.member);
  }
}

const memberOf = (field: string | FieldBuilder): Member =>
  typeof field === 'string' ? { name: field } : field.member;
const classRef = (type: Class | string): ClassRef =>
  typeof type === 'string' ? { name: type } : type;

/** The rule of one field of a mapped class. */
export class AttributeBuilder extends FieldBuilder {
  #targets: Omit<AttributeRule, 'field'> = { attributes: [], classes: [] };

  /** @internal */
  get rule(): AttributeRule {
    return { ...this.#targets, field: this.member };
  }

  /** The other class's field: a name, a whole-name regular expression, or a `${a.b}` path. */
  value(target: string | FieldBuilder): this {
    return this.#with({ value: memberOf(target) });
  }

  /** Several such fields: the first that exists, or one for each target class. */
  targetAttributes(...targets: (string | FieldBuilder)[]): this {
    return this.#with({ attributes: [...this.#targets.attributes, ...targets.map(memberOf)] });
  }

  /** The rule holds for these classes only. */
  targetClasses(...classes: (Class | string)[]): this {
    return this.#with({ classes: [...this.#targets.classes, ...classes.map(classRef)] });
  }

  override toXStream(): string {
    return writeAttribute(this.rule);
  }

  #with(change: Partial<AttributeRule>): this {
    this.#targets = { ...this.#targets, ...change };
    return this;
  }
}

/** One rule for all the fields of a mapped class. */
export class GlobalBuilder {
  /** @internal */
  rule: GlobalRule = { attributes: [], excluded: [], classes: [] };

  /** The one field of the other class that all are mapped to. */
  value(target: string | FieldBuilder): this {
    return this.#with({ value: memberOf(target) });
  }

  /** The fields to cover. The default is all. */
  includedAttributes(...fields: (string | FieldBuilder)[]): this {
    return this.#with({ attributes: [...this.rule.attributes, ...fields.map(memberOf)] });
  }

  /** The fields to leave to their own rule, or unmapped. */
  excludedAttributes(...fields: string[]): this {
    return this.#with({ excluded: [...this.rule.excluded, ...fields] });
  }

  /** The rule holds for these classes only. */
  targetClasses(...classes: (Class | string)[]): this {
    return this.#with({ classes: [...this.rule.classes, ...classes.map(classRef)] });
  }

  /** This rule as XML. */
  toXStream(): string {
    return writeGlobal(this.rule);
  }

  #with(change: Partial<GlobalRule>): this {
    this.rule = { ...this.rule, ...change };
    return this;
  }
}

/** The rules that stand on one class. */
export class MappedClassBuilder {
  readonly #owner: ClassRef;
  readonly #parts: (AttributeBuilder | GlobalBuilder | ConversionBuilder)[] = [];

  /** @internal */
  constructor(owner: Class | string) {
    this.#owner = classRef(owner);
  }

  /** Adds a rule. A second global replaces the first. */
  add(part: AttributeBuilder | GlobalBuilder | ConversionBuilder): this {
    this.#parts.push(part);
    return this;
  }

  /** These rules as XML. */
  toXStream(): string {
    return writeClass(this.#rules());
  }

  /** @internal */
  checkedRules(report: Report): ClassRules[] {
    const rules = this.#rules();
    for (const { name, type } of rules.conversions)
      checkChoice(type, Object.values(ConversionType), `The type of conversion '${name}'`, report);
    const classes = [
      rules.owner,
      ...[rules.global, ...rules.attributes].flatMap((rule) => rule?.classes ?? []),
    ];
    const isValid = classes.every(
      (type) => typeof type === 'object' || checkClass(type, 'Each class of mappedClass()', report),
    );
    return isValid ? [rules] : [];
  }

  #rules(): ClassRules {
    return {
      owner: this.#owner,
      global: this.#parts.findLast((part) => part instanceof GlobalBuilder)?.rule,
      attributes: this.#parts
        .filter((part) => part instanceof AttributeBuilder)
        .map((part) => part.rule),
      conversions: this.#parts
        .filter((part) => part instanceof ConversionBuilder)
        .map((part) => part.rule),
      accessors: [],
    };
  }
}
