import type { Mapper } from './mapper.js';

/** What a `@ConverterMethod` gets after the value. */
export interface ConverterCall<Context = unknown> {
  /** The `param` of `@MappingField`, or the `params` of XML. */
  readonly params: readonly string[];
  /** `String`, `Date`, a class and so on; `Object` where it is not known. */
  readonly destinationType: object;
  readonly mapper: Mapper;
  readonly context: Context;
}
