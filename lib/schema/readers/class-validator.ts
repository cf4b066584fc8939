import { cached } from '../../runtime/cached.js';
import { type Class, hasMethod, isPlainObject } from '../../runtime/class.js';
import {
  arrayOf,
  type FieldType,
  JSON_TYPE,
  oneOrMany,
  refine,
  scalar,
  UNKNOWN,
} from '../field-type.js';
import { parseEnum, parseReflectedType } from '../parse-type.js';
import { type FieldFact, globalStorage, type Reader } from './reader.js';

interface Validation {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly each?: boolean;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: unknown;
  readonly target: Class;
}

interface Storage {
  readonly validationMetadatas: ReadonlyMap<unknown, readonly Validation[]>;
}

const named = (type: FieldType, names: string): [string, FieldType][] =>
  names.split(' ').map((name) => [name, type]);

/** Only the validators that admit one type: `@IsDateString` or `@IsIn` say nothing sure. */
const TYPE_OF_VALIDATOR: ReadonlyMap<string | undefined, FieldType> = new Map([
  ...named(scalar('string'), 'isString isEmail isUuid isUrl matches minLength maxLength isLength'),
  ...named(scalar('number'), 'isNumber isInt min max isPositive isNegative'),
  ...named(scalar('boolean'), 'isBoolean'),
  ...named(scalar('Date'), 'isDate minDate maxDate'),
  ...named(arrayOf(UNKNOWN), 'isArray arrayNotEmpty arrayMinSize arrayMaxSize arrayUnique'),
]);

const NO_VALIDATIONS: Storage['validationMetadatas'] = new Map();

const TAKES_VALUES =
  /^(?:is(?:Number|Int|Positive|Negative|DivisibleBy|Boolean|Date|Enum|Instance|Object|NotEmptyObject)|(?:min|max)(?:Date)?)$/;
const TAKES_ANY = /^(?:array\w+|is(?:Array|Empty|NotEmpty|Latitude|Longitude))$/;

export function classValidatorReader(): Reader {
  return {
    fields(owner) {
      if (validationsOf(owner).length === 0) return [];
      const byField = new Map<string, Validation[]>();
      for (const rule of validationsOf(owner))
        cached(byField, rule.propertyName, () => []).push(rule);
      return [...byField].map(([name, rules]) => ({
        name,
        type: typeOfField(rules),
        ...traitsOfField(rules),
      }));
    },
    unread(type) {
      const storage = globalStorage('classValidatorMetadataStorage') as
        { validationMetadatas?: unknown } | undefined;
      const all = storage?.validationMetadatas;
      const isOwn = (rule: Validation): boolean => rule.target === type;
      return (
        storage &&
        !hasMethod(all, 'get') &&
        (!Array.isArray(all) || all.some(isOwn)) &&
        'class-validator'
      );
    },
  };
}

/** The class that a mapped type copied a field from. The copies of its rules are plain objects. */
export function originOf(owner: Class, field: string): Class | undefined {
  const copy = validationsOf(owner).find(
    (rule) =>
      rule.propertyName === field &&
      isPlainObject(rule) &&
      (rule.constraintCls ?? rule.constraints),
  );
  if (!copy) return undefined;
  const isOriginal = (rule: Validation): boolean =>
    rule.propertyName === field &&
    rule.constraintCls === copy.constraintCls &&
    rule.constraints === copy.constraints &&
    !isPlainObject(rule);
  const origins = [...allValidations().values()].flatMap(
    (rules) => rules.find(isOriginal)?.target ?? [],
  );
  return origins.length === 1 ? origins[0] : undefined;
}

function validationsOf(owner: Class): readonly Validation[] {
  return allValidations().get(owner) ?? [];
}

function allValidations(): Storage['validationMetadatas'] {
  const all = (globalStorage('classValidatorMetadataStorage') as Storage | undefined)
    ?.validationMetadatas;
  // Before 0.14 this was a flat list, whose rules had no names to go by.
  return all && 'get' in all ? all : NO_VALIDATIONS;
}

function typeOfField(rules: readonly Validation[]): FieldType {
  const isNested = rules.some((rule) => rule.type === 'nestedValidation');
  const merge = (each: boolean): FieldType =>
    rules
      .filter((rule) => Boolean(rule.each) === each)
      .map((rule) => typeOfRule(rule, isNested))
      .reduce(refine, UNKNOWN);
  const type = refine(merge(false), oneOrMany(merge(true)));
  return type.kind !== 'json' && rules.some(picksValues) ? UNKNOWN : type;
}

/** Under a `@ValidateIf` that asks more than whether it is there, a value may be of any other type. */
function picksValues({ type, constraints = [] }: Validation): boolean {
  const text = String(constraints[0]);
  return (
    type === 'conditionalValidation' &&
    (!/\b(?:null|undefined|void 0)\b/.test(text) || /\b(?:typeof|instanceof)\b|["'`]/.test(text))
  );
}

function typeOfRule(rule: Validation, isNested: boolean): FieldType {
  if (rule.name === 'isEnum') return parseEnum(rule.constraints?.[0]) ?? UNKNOWN;
  if (rule.name === 'isInstance') return parseReflectedType(rule.constraints?.[0]);
  // Beside @ValidateNested, @IsObject describes a DTO and not free-form JSON.
  if (rule.name === 'isObject') return isNested ? UNKNOWN : JSON_TYPE;
  return TYPE_OF_VALIDATOR.get(rule.name) ?? UNKNOWN;
}

function traitsOfField(rules: readonly Validation[]): Partial<FieldFact> {
  const kinds = rules.map(takenBy);
  const validatedAs = (['value', 'text'] as const).find((it) => kinds.includes(it));
  return {
    ...(validatedAs && { validatedAs }),
    ...(rules.some((rule) => rule.each) && { isEach: true }),
    ...(rules.some((rule) => rule.name === 'isDecimal') && { keepsDigits: true }),
    ...(rules.some(({ name = '' }) => /^(?:isArray$|array)/.test(name)) && { wantsArray: true }),
  };
}

/** A validator that is not known was written for what it has always got, which is text. */
function takenBy({ type, name = '', constraints = [] }: Validation): FieldFact['validatedAs'] {
  if (type !== 'customValidation' || TAKES_ANY.test(name)) return undefined;
  const isComparison = ['isIn', 'isNotIn', 'equals', 'notEquals'].includes(name);
  const isValue = isComparison
    ? [constraints[0]].flat().some((it) => typeof it !== 'string' && it !== null)
    : TAKES_VALUES.test(name);
  return isValue ? 'value' : 'text';
}
