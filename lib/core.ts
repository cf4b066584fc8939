// TypeScript emits a class's field types only if this is loaded before the class.
import 'reflect-metadata';

export { JMapType } from './config/decorators/jmap-type.js';
export { JMapperAPI } from './config/fluent/jmapper-api.js';
export type { MappingBuilder } from './config/fluent/mapping-builder.js';
export type { MappingProfile } from './config/profiles.js';
export { mapOf, recordOf, setOf, shapeOf, type TypeSpec, unionOf } from './config/type-spec.js';
export type { ErrorCode } from './errors/codes.js';
export {
  ConfigurationError,
  type Diagnostic,
  JMapperError,
  MappingError,
} from './errors/errors.js';
export type { ExplainedField, Explanation } from './mapper/explain.js';
export { createMapper, Mapper } from './mapper/mapper.js';
export type { ConverterCall } from './mapper/converter-call.js';
export type { MapOptions, MapperOptions } from './mapper/options.js';
export type { Class } from './runtime/class.js';
export { type ClassList, ConversionType } from './config/class-rules.js';
export {
  JGlobalMap,
  type JGlobalMapOptions,
  JMap,
  JMapAccessor,
  JMapAccessors,
  type JMapAccessorOptions,
  JMapConversion,
  type JMapConversionOptions,
  type JMapOptions,
} from './config/decorators/jmap.js';
export type {
  AttributeBuilder,
  FieldBuilder,
  GlobalBuilder,
  MappedClassBuilder,
} from './config/fluent/class-builders.js';
export type { ConversionBuilder, ConversionRelation } from './config/fluent/conversion-builder.js';
export {
  attribute,
  conversion,
  global,
  localAttribute,
  mappedClass,
  targetAttribute,
} from './config/fluent/class-factories.js';
export type { XmlSource } from './config/xml/load.js';
export { MappingType, NullPointerControl } from './mapper/jmapper-calls.js';
export { ChooseConfig, JMapper } from './mapper/jmapper.js';
export { RelationalJMapper } from './mapper/relational-jmapper.js';
export {
  BuildMethod,
  ConversionMethod,
  Converter,
  ConverterMethod,
  type ConverterMethodOptions,
} from './config/decorators/converter.js';
export {
  FieldMappings,
  Mapping,
  MappingDirection,
  MappingField,
  type MappingFieldOptions,
  type MappingOptions,
  NotMapped,
} from './config/decorators/mapping.js';
