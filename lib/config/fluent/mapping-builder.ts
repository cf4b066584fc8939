import { type Report, reportAt } from '../../errors/diagnostics.js';
import { type Class, nameOf } from '../../runtime/class.js';
import type { CycleMode } from '../../runtime/trail.js';
import { checkChoice, checkClass, checkFunction, checkOptions } from '../arguments.js';
import {
  type ClassPair,
  type Construction,
  emptyRules,
  type FieldRule,
  type MappingRules,
  type Naming,
  NAMING_CONVENTIONS,
  type RequiredSide,
} from '../model.js';
import type { UserFunction } from '../user-function.js';
import type {
  FieldName,
  FieldOptions,
  FieldPath,
  FieldResult,
  Needs,
  ValueAt,
} from './field-types.js';

/** @internal */
export interface Declarations {
  readonly report: Report;
  readonly builders: { readonly rules: MappingRules }[];
}

/** The rules of one mapping. Fields of the same name need none. */
export class MappingBuilder<in out Source, in out Destination> {
  /** @internal */
  rules: MappingRules;
  readonly #declarations: Declarations;
  readonly #report: Report;

  /** @internal */
  constructor(pair: ClassPair, declarations: Declarations, reversed = false) {
    this.rules = { ...emptyRules(pair), reversed };
    this.#declarations = declarations;
    const isValid = checkPair(pair, 'mapping()', declarations.report);
    const name = isValid ? `${nameOf(pair.source)} to ${nameOf(pair.destination)}` : undefined;
    this.#report = reportAt(declarations.report, name);
    if (isValid) declarations.builders.push(this);
  }

  /** Computes a value with a function, and converts it to the field's type. */
  field<To extends string, Result, const Paths extends readonly string[] = [], Context = unknown>(
    destination: FieldPath<Destination, To>,
    from: (source: Source, context: Context) => Result,
    options: FieldOptions<Source, Result, ValueAt<Destination, To>, Context> &
      Needs<Source, Paths> & { convert: unknown },
  ): this;
  /** Computes a destination field or path with a function. */
  field<To extends string, const Paths extends readonly string[] = [], Context = unknown>(
    destination: FieldPath<Destination, To>,
    from: (source: Source, context: Context) => FieldResult<ValueAt<Destination, To>>,
    options?: Omit<FieldOptions<Source, never, ValueAt<Destination, To>, Context>, 'convert'> &
      Needs<Source, Paths>,
  ): this;
  /** Fills a destination field or path from a source field or path. */
  field<
    To extends string,
    From extends string,
    const Paths extends readonly string[] = [],
    Context = unknown,
  >(
    destination: FieldPath<Destination, To>,
    from: FieldPath<Source, From>,
    options?: FieldOptions<Source, ValueAt<Source, From>, ValueAt<Destination, To>, Context> &
      Needs<Source, Paths>,
  ): this;
  field(destination: string, from: string | UserFunction, options: object = {}): this {
    const role = `field('${destination}')`;
    const rule: FieldRule = { ...options, destination, from };
    checkOptions(options, ['convert', 'when', 'default', 'needs', 'key'], role, this.#report);
    const functions = {
      from: typeof from === 'string' ? undefined : (from ?? null),
      convert: rule.convert,
      when: rule.when,
    };
    const isValid = Object.entries(functions).every(
      ([name, value]) =>
        value === undefined || checkFunction(value, `${role}: ${name}`, this.#report),
    );
    if (this.rules.fields.some((earlier) => earlier.destination === destination)) {
      this.#report('DUPLICATE_RULE', `${role} is given twice. Keep one.`);
      return this;
    }
    return isValid ? this.#with({ fields: [...this.rules.fields, rule] }) : this;
  }

  /** Leaves these destination fields out. */
  ignore(...fields: FieldName<Destination>[]): this {
    return this.#with({ ignored: [...this.rules.ignored, ...this.#names('ignore', fields)] });
  }

  /** Leaves these source fields out. */
  ignoreSource(...fields: FieldName<Source>[]): this {
    return this.#with({
      ignoredSource: [...this.rules.ignoredSource, ...this.#names('ignoreSource', fields)],
    });
  }

  /** Whose fields must all be accounted for at start-up. The default is `'destination'`. */
  require(side: RequiredSide): this {
    checkChoice(side, ['destination', 'source', 'both', 'none'], 'require()', this.#report);
    return this.#with({ require: side });
  }

  /** How each side spells its field names. The default is `'camelCase'`. */
  naming(naming: Naming): this {
    checkOptions(naming, ['source', 'destination'], 'naming()', this.#report);
    const isValid = [naming.source, naming.destination].every((convention = 'camelCase') =>
      checkChoice(convention, NAMING_CONVENTIONS, 'naming()', this.#report),
    );
    return isValid ? this.#with({ naming: { ...this.rules.naming, ...naming } }) : this;
  }

  /** Takes another mapping's rules, for the fields that exist here. */
  include(source: Class, destination: Class): this {
    const pair = { source, destination };
    if (!checkPair(pair, 'include()', this.#report)) return this;
    return this.#with({ includes: [...this.rules.includes, pair] });
  }

  /** Declares the opposite mapping and returns its builder. Renames and paths invert; functions do not. */
  reverse(): MappingBuilder<Destination, Source> {
    const { source, destination } = this.rules;
    return new MappingBuilder(
      { source: destination, destination: source },
      this.#declarations,
      true,
    );
  }

  /** Maps a subclass, or an object with this tag, to its own destination. It inherits these rules. */
  subtype(
    source: Class<Source> | ObjectConstructor,
    destination: Class<Destination>,
    tag?: Readonly<Record<string, string | number | boolean>>,
  ): this {
    const subtype = { source, destination, tag: tag && { ...tag } };
    if (!checkPair(subtype, 'subtype()', this.#report)) return this;
    return this.#with({ subtypes: [...this.rules.subtypes, subtype] });
  }

  /** Makes the destination with a factory. Its fields are mapped afterwards. */
  construct<Context = unknown>(
    factory: (source: Source, context: Context) => Destination | PromiseLike<Destination>,
  ): this {
    checkFunction(factory, 'construct()', this.#report);
    return this.#constructWith({ kind: 'factory', factory });
  }

  /** Passes these mapped fields to the constructor, in this order. */
  constructorArgs(...fields: FieldName<Destination>[]): this {
    return this.#constructWith({
      kind: 'arguments',
      fields: this.#names('constructorArgs', fields),
    });
  }

  /** Runs before the fields are mapped. */
  before<Context = unknown>(
    hook: (source: Source, destination: Destination, context: Context) => unknown,
  ): this {
    checkFunction(hook, 'before()', this.#report);
    return this.#with({ before: [...this.rules.before, hook] });
  }

  /** Runs after the fields are mapped. */
  after<Context = unknown>(
    hook: (source: Source, destination: Destination, context: Context) => unknown,
  ): this {
    checkFunction(hook, 'after()', this.#report);
    return this.#with({ after: [...this.rules.after, hook] });
  }

  /** For cyclic data: fail with the path (the default), keep identity, or drop the back reference. */
  cycles(mode: CycleMode): this {
    checkChoice(mode, ['error', 'preserve', 'omit'], 'cycles()', this.#report);
    return this.#with({ cycles: mode });
  }

  #names(method: string, given: readonly unknown[]): string[] {
    const names = given.filter((name) => typeof name === 'string');
    if (names.length < given.length)
      this.#report(
        'INVALID_CONFIGURATION',
        `${method}() takes names, one for each argument: ${method}('a', 'b').`,
      );
    return names;
  }

  #constructWith(construction: Construction): this {
    if (this.rules.construction) {
      this.#report('DUPLICATE_RULE', 'construct() or constructorArgs() is given twice. Keep one.');
    }
    return this.#with({ construction });
  }

  #with(change: Partial<MappingRules>): this {
    this.rules = { ...this.rules, ...change };
    return this;
  }
}

function checkPair({ source, destination }: ClassPair, role: string, report: Report): boolean {
  const hasSource = checkClass(source, `The source of ${role}`, report);
  return checkClass(destination, `The destination of ${role}`, report) && hasSource;
}
