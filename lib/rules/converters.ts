import type { Config, EnumRule } from '../config/model.js';
import type { UserFunction } from '../config/user-function.js';
import type { Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { describeType, type EnumType, type FieldType, sameType } from '../schema/field-type.js';
import { parseEnum } from '../schema/parse-type.js';
import { parseDeclared } from '../schema/readers/declared.js';

export interface TypedConverter {
  readonly from: FieldType;
  readonly to: FieldType;
  readonly call: UserFunction;
}

/** The conversions that the user gave for pairs of types. */
export class Converters {
  readonly #typed: TypedConverter[] = [];
  readonly #enums: EnumRule[] = [];

  constructor(
    config: Config,
    private readonly report: Report,
  ) {
    for (const rule of config.converters) {
      const from = parseDeclared(rule.from, 'the source of a converter()', report);
      const to = parseDeclared(rule.to, 'the destination of a converter()', report);
      if (this.into(to).some((other) => sameType(other.from, from))) {
        report(
          'DUPLICATE_RULE',
          `converter() is given twice for ${describeType(from)} to ${describeType(to)}. Keep one.`,
        );
      }
      this.#typed.push({ from, to, call: rule.convert });
    }
    for (const rule of config.enums) this.#addEnumRule(rule);
  }

  into(type: FieldType): TypedConverter[] {
    return this.#typed.filter((converter) => sameType(converter.to, type));
  }

  /** Gives each member of one enum its counterpart in another, if it has one. */
  counterparts(from: EnumType, to: EnumType): (name: string, value: string | number) => unknown {
    const rule = this.#ruleFor(from, to);
    const paired = new Map(Object.entries(rule?.members ?? {}));
    const values = new Set(to.members.values());
    // Where a library kept only the values of one side, there are no names to go by.
    const byValue = !from.object || !to.object;
    return (name, value) =>
      paired.get(name) ??
      (byValue && values.has(value) ? value : to.members.get(name)) ??
      // Text is the same member under another name. A number is only a position.
      (typeof value === 'string' && values.has(value) ? value : rule?.otherwise);
  }

  /** What `enumMapping` says of two enums. */
  #ruleFor(from: EnumType, to: EnumType): EnumRule | undefined {
    return this.#enums.find((rule) => isEnum(from, rule.from) && isEnum(to, rule.to));
  }

  #addEnumRule(rule: EnumRule): void {
    const [from, to] = [parseEnum(rule.from), parseEnum(rule.to)];
    if (!from || !to) {
      this.report(
        'INVALID_CONFIGURATION',
        'enumMapping() takes two enums. If it got them, look for a circular import.',
      );
      return;
    }
    const subject = `enumMapping() from ${describeType(from)} to ${describeType(to)}`;
    if (this.#ruleFor(from, to))
      this.report('DUPLICATE_RULE', `${subject} is given twice. Keep one.`);
    for (const [name, value] of Object.entries(rule.members)) {
      if (!from.members.has(name)) {
        this.report(
          'UNMAPPED_ENUM_MEMBER',
          `${subject} names '${name}', which is no source member.${didYouMean(name, from.members.keys())}`,
        );
      } else if (![...to.members.values()].some((member) => member === value)) {
        this.report(
          'UNMAPPED_ENUM_MEMBER',
          `${subject} pairs '${name}' with no destination member. Give it one.`,
        );
      }
    }
    if (rule.otherwise !== undefined && ![...to.members.values()].includes(rule.otherwise))
      this.report(
        'UNMAPPED_ENUM_MEMBER',
        `${subject} has an otherwise that is no destination member. Give it one.`,
      );
    this.#enums.push(rule);
  }
}

/** Where a library kept only an enum's values, those have to identify it. */
function isEnum(type: EnumType, object: object): boolean {
  if (type.object) return type.object === object;
  const values = new Set(parseEnum(object)?.members.values());
  return (
    values.size === type.members.size &&
    [...type.members.values()].every((value) => values.has(value))
  );
}
