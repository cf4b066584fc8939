export { JMapType } from './config/decorators/jmap-type.js';
export { JMapperAPI } from './config/fluent/jmapper-api.js';
export type { MappingBuilder } from './config/fluent/mapping-builder.js';
export type { MappingProfile } from './config/profiles.js';
export { mapOf, recordOf, setOf, type TypeSpec } from './config/type-spec.js';
export type { ErrorCode } from './errors/codes.js';
export {
  ConfigurationError,
  type Diagnostic,
  JMapperError,
  MappingError,
} from './errors/errors.js';
export type { ExplainedField, Explanation } from './mapper/explain.js';
export { createMapper, Mapper } from './mapper/mapper.js';
export type { MapOptions, MapperOptions } from './mapper/options.js';
export type { Class } from './runtime/class.js';
