import type { Class } from '../../runtime/class.js';
import {
  AttributeBuilder,
  FieldBuilder,
  GlobalBuilder,
  MappedClassBuilder,
} from './class-builders.js';
import { ConversionBuilder } from './conversion-builder.js';

/** Starts the rules of a class, for `JMapperAPI.add`. A name is matched as in XML. */
export function mappedClass(type: Class | string): MappedClassBuilder {
  return new MappedClassBuilder(type);
}

/** Starts the rule of one field. */
export function attribute(name: string, get?: string, set?: string): AttributeBuilder {
  return new AttributeBuilder(name, get, set);
}

/** A field of the other class, with its accessor methods. */
export function targetAttribute(name: string, get?: string, set?: string): FieldBuilder {
  return new FieldBuilder(name, get, set);
}

/** A field that a global rule covers, with its accessor methods. */
export function localAttribute(name: string, get?: string, set?: string): FieldBuilder {
  return new FieldBuilder(name, get, set);
}

/** Starts one rule for all of a class's fields. */
export function global(): GlobalBuilder {
  return new GlobalBuilder();
}

/** Starts an explicit conversion. */
export function conversion(name: string): ConversionBuilder {
  return new ConversionBuilder(name);
}
