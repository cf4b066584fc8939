import { type Report, reportAt } from '../../errors/diagnostics.js';
import { type Class, nameOf } from '../../runtime/class.js';
import type { CycleMode } from '../../runtime/trail.js';
import { checkChoice, checkClass, checkFunction, checkNaming, checkOptions } from '../arguments.js';
import {
  type ClassPair,
  type Construction,
  emptyRules,
  type FieldRule,
  type MappingRules,
  type Naming,
  type RequiredSide,
} from '../model.js';
import type { UserFunction } from '../user-function.js';
import type {
  AnyFieldName,
  AnyResult,
  FieldName,
  FieldOptionName,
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

  /** Fills a destination field or path from a source field, a path or a function. */
  // One signature, since with overloads a typo's error would start with "No overload matches this call".
  field<
    To extends string,
    From extends string = string,
    Result extends AnyResult = AnyResult,
    const Paths extends readonly string[] = [],
    Context = unknown,
    Given extends FieldOptionName = never,
  >(
    destination: FieldPath<Destination, To>,
    from:
      | FieldPath<Source, From>
      | ((
          source: Source,
          context: Context,
        ) => Result & ('convert' extends Given ? unknown : FieldResult<ValueAt<Destination, To>>)),
    options?: FieldOptions<
      Source,
      string extends From ? Result : ValueAt<Source, From>,
      ValueAt<Destination, To>,
      Context
    > &
      Needs<Source, Paths> & { [Name in Given]?: unknown },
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
  ignore<Name extends string = never>(...fields: AnyFieldName<Destination, Name>[]): this {
    return this.#with({ ignored: [...this.rules.ignored, ...this.#names('ignore', fields)] });
  }

  /** Leaves these source fields out. */
  ignoreSource<Name extends string = never>(...fields: AnyFieldName<Source, Name>[]): this {
    return this.#with({
      ignoredSource: [...this.rules.ignoredSource, ...this.#names('ignoreSource', fields)],
    });
  }

  /** Maps by name the fields of a nested source object, or of what a function returns. */
  flatten<From extends string = never, Context = unknown>(
    from:
      FieldPath<Source, From> | ((source: Source, context: Context) => object | null | undefined),
  ): this {
    const isValid =
      typeof from === 'string' ||
      checkFunction(from, "What flatten() takes, unless it is a field's name,", this.#report);
    return isValid ? this.#with({ flattened: [...this.rules.flattened, from] }) : this;
  }

  /** Whose fields must all be accounted for at start-up. The default is `'destination'`. */
  require(side: RequiredSide): this {
    checkChoice(side, ['destination', 'source', 'both', 'none'], 'require()', this.#report);
    return this.#with({ require: side });
  }

  /** How each side spells its field names. The default is `'camelCase'`. */
  naming(naming: Naming): this {
    const isValid = checkNaming(naming, 'naming()', this.#report);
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

  /** Makes the whole destination with a function. Nothing is written afterwards. */
  build<const Paths extends readonly string[] = [], Context = unknown>(
    factory: (source: Source, context: Context) => Destination | PromiseLike<Destination>,
    options: Needs<Source, Paths> = {},
  ): this {
    checkFunction(factory, 'build()', this.#report);
    checkOptions(options, ['needs'], 'build()', this.#report);
    return this.#constructWith({ kind: 'factory', factory, isWhole: true, needs: options.needs });
  }

  /** Passes these mapped fields to the constructor as one object. They need be no fields of the class. */
  constructorProps(...fields: (FieldName<Destination> | (string & {}))[]): this {
    return this.#constructWith({
      kind: 'arguments',
      fields: this.#names('constructorProps', fields),
      asProps: true,
    });
  }

  /** Passes these mapped fields to the constructor, in this order. */
  constructorArgs<Name extends string = never>(...fields: AnyFieldName<Destination, Name>[]): this {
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
      this.#report(
        'DUPLICATE_RULE',
        'build(), construct(), constructorArgs() or constructorProps() is given twice. Keep one.',
      );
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
