import { warnOfOptions } from '../config/arguments.js';
import { converterClasses, converterMethods } from '../config/decorators/converter.js';
import type { Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { warnAt, type Warning } from '../errors/warnings.js';
import { cached } from '../runtime/cached.js';
import { type Bag, classOf, isClass, isObject, isSubclass, nameOf } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { type FieldType, UNKNOWN } from '../schema/field-type.js';
import { parameterTypes, parseReflectedType, runtimeTypeOf } from '../schema/parse-type.js';
import { parseDeclared } from '../schema/readers/declared.js';
import type { TypedConverter } from './converters.js';

/** A field's use of a named converter. */
export interface ConverterUse {
  readonly name: string;
  readonly params: readonly string[];
}

interface Method {
  readonly holder: Bag;
  readonly method: string;
  readonly from: FieldType;
  readonly to: FieldType;
}

/** The types that the compiler reflected for a method's first parameter and its result. */
export function signatureOf(holder: object, method: string): { from: FieldType; to: FieldType } {
  return {
    from: parameterTypes(holder, method)[0] ?? UNKNOWN,
    to: parseReflectedType(Reflect.getMetadata('design:returntype', holder, method)),
  };
}

/** The `@ConverterMethod`s of the mapper's converters, by name. */
export class NamedConverters {
  readonly warnings: Warning[] = [];
  readonly #methods = new Map<string, Method[]>();

  constructor(
    converters: readonly unknown[],
    private readonly options: {
      readonly mapper: () => unknown;
      readonly findsConverters?: boolean;
    },
    report: Report,
  ) {
    for (const converter of new Set(converters)) {
      const instance = instantiate(converter, report);
      if (instance) this.#add(instance, report);
    }
  }

  /** The methods of that name, ready to call for a field of type `to`. Reports a name that has none. */
  find({ name, params }: ConverterUse, to: FieldType, report: Report): TypedConverter[] {
    if (this.options.findsConverters && !this.#methods.has(name)) this.#discover(name, report);
    const methods = this.#methods.get(name) ?? [];
    if (methods.length === 0) {
      const fix = this.options.findsConverters
        ? 'Import its @Converter() class before this mapper is made.'
        : 'List its @Converter() class in the converters option of createMapper or forRoot, or make it a Nest provider.';
      report(
        'UNKNOWN_CONVERTER',
        `No converter is named '${name}'.${didYouMean(name, this.#methods.keys())} ${fix}`,
      );
    }
    const [destinationType, frozenParams] = [runtimeTypeOf(to), Object.freeze([...params])];
    return methods.map(({ holder, method, ...types }) => ({
      ...types,
      call: (value: unknown, context: unknown) =>
        (holder[method] as (value: unknown, call: object) => unknown)(value, {
          params: frozenParams,
          destinationType,
          mapper: this.options.mapper(),
          context,
        }),
    }));
  }

  /** `JMapper` takes no options, so it asks all classes that carry `@Converter()`. */
  #discover(name: string, report: Report): void {
    const offering = [...converterClasses].filter((type) =>
      converterMethods.inherited(type).some((it) => it.name === name),
    );
    const [only, another] = offering.filter(
      (type) => !offering.some((other) => other !== type && isSubclass(other, type)),
    );
    if (only && another)
      report(
        'DUPLICATE_RULE',
        `${nameOf(only)} and ${nameOf(another)} both have a converter named '${name}'. Rename one, or use createMapper with the one that you mean.`,
      );
    const instance = only && instantiate(only, report);
    if (instance) this.#add(instance, report);
  }

  #add(instance: Bag, report: Report): void {
    const type = classOf(instance);
    const marked = converterMethods.inherited(type);
    if (marked.length === 0)
      report(
        'INVALID_CONFIGURATION',
        `The converter ${nameOf(type)} has no @ConverterMethod. Mark one.`,
      );
    for (const entry of marked) {
      const { name, method, isStatic, options } = entry;
      // An override that is marked again is the same method.
      if (
        marked.find(
          (other) =>
            other.name === name && other.method === method && other.options.from === options.from,
        ) !== entry
      )
        continue;
      warnOfOptions(
        options,
        ['from', 'to'],
        `@ConverterMethod on ${method}`,
        warnAt(this.warnings, nameOf(type)),
      );
      const holder = isStatic ? (type as unknown as Bag) : instance;
      const reflected = signatureOf(holder, method);
      const typeOf = (side: 'from' | 'to'): FieldType =>
        side in options
          ? parseDeclared(options[side], `${nameOf(type)}.${method}()`, report)
          : reflected[side];
      cached(this.#methods, name, () => []).push({
        holder,
        method,
        from: typeOf('from'),
        to: typeOf('to'),
      });
    }
  }
}

function instantiate(converter: unknown, report: Report): Bag | undefined {
  if (isObject(converter)) return converter;
  if (isClass(converter) && converter.length === 0) return Reflect.construct(converter, []) as Bag;
  const subject = isClass(converter)
    ? `${nameOf(converter)} has constructor arguments`
    : `one is ${describe(converter)}`;
  report(
    'INVALID_CONFIGURATION',
    `Converters must be instances, or classes with no constructor arguments, but ${subject}.`,
  );
  return undefined;
}
