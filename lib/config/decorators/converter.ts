import { type Class, isClass } from '../../runtime/class.js';
import { STAND_IN_METHODS } from '../../runtime/orm-values.js';
import { requireOptions } from '../arguments.js';
import type { TypeSpec } from '../type-spec.js';
import { ClassMetadata, decoratedMethod, misplaced, requireBrackets } from './metadata.js';

/** The types of a `@ConverterMethod`, where its signature does not reflect them. */
export interface ConverterMethodOptions {
  readonly from?: TypeSpec;
  readonly to?: TypeSpec;
}

export const converterMarks = new ClassMetadata<true>('converter');
/** Every class that carries `@Converter()`, for the mappers that have no list of them. */
export const converterClasses = new Set<Class>();
export const converterMethods = new ClassMetadata<{
  name: string;
  method: string;
  isStatic: boolean;
  options: ConverterMethodOptions;
}>('converter-methods');
export const conversionMethods = new ClassMetadata<string>('conversion-methods');
export const buildMethods = new ClassMetadata<string>('build-methods');

/** Marks a class of named converters. List it in `converters`, or make it a Nest provider. */
export function Converter(): (target: Class) => void {
  requireBrackets('Converter', arguments.length, 0);
  return (target) => {
    converterMarks.add(target, true);
    converterClasses.add(target);
  };
}

/** Gives a method a name for `@MappingField({ mapper })` and XML. It is called as `(value, call)`. */
export function ConverterMethod(
  name: string,
  options: ConverterMethodOptions = {},
): MethodDecorator {
  requireBrackets('ConverterMethod', arguments.length, 2);
  requireOptions(options, '@ConverterMethod');
  return (target, key) => {
    const method = decoratedMethod('ConverterMethod', target, key);
    converterMethods.add(target, { name, method, isStatic: isClass(target), options });
  };
}

/** Marks the instance method that turns a value class into another type. */
export function ConversionMethod(): MethodDecorator {
  requireBrackets('ConversionMethod', arguments.length, 0);
  return (target, key) => {
    if (isClass(target)) throw misplaced('ConversionMethod', 'an instance method', target);
    conversionMethods.add(target, decoratedMethod('ConversionMethod', target, key));
    // For fields of unknown type, where only the value can tell that it has such a method.
    const methods = conversionMethods.own(target.constructor);
    Object.defineProperty(target, STAND_IN_METHODS, { value: methods, configurable: true });
  };
}

/** Marks the static method that makes a value class from another type. */
export function BuildMethod(): MethodDecorator {
  requireBrackets('BuildMethod', arguments.length, 0);
  return (target, key) => {
    if (!isClass(target)) throw misplaced('BuildMethod', 'a static method', target);
    buildMethods.add(target, decoratedMethod('BuildMethod', target, key));
  };
}
