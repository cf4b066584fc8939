import type { ExecutionContext, FactoryProvider, ModuleMetadata, Type } from '@nestjs/common';
import type { MappingProfile, ProfileSource } from '../config/profiles.js';
import { MappingError } from '../errors/errors.js';
import type { MapperOptions } from '../mapper/options.js';

export const MODULE_OPTIONS = Symbol.for('nestjs-jmapper:options');

/** The options of `JMapperModule.forRoot`. */
export interface JMapperModuleOptions extends Omit<MapperOptions, 'profiles'> {
  /** Profiles beyond the `@Profile()` providers, which are found by themselves. */
  readonly profiles?: readonly (ProfileSource | Type<MappingProfile>)[];
  /** Makes the `context` that your functions get on routes, once for each request. */
  readonly context?: (executionContext: ExecutionContext) => unknown;
  /** Gets every `MappingError` of a route, and returns what to throw, or undefined for the default. */
  readonly exceptionFactory?: (error: MappingError) => unknown;
  /**
   * Whether routes send plain objects whose dates are text, which is faster and gives the same JSON.
   * By default they do where no interceptor further out would see that; with true, under interceptors too.
   */
  readonly plainResponses?: boolean;
}

/** What `useClass` and `useExisting` name. */
export interface JMapperOptionsFactory {
  createJMapperOptions(): JMapperModuleOptions | Promise<JMapperModuleOptions>;
}

/** The options of `JMapperModule.forRootAsync`. */
export interface JMapperModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  readonly useFactory?: FactoryProvider<JMapperModuleOptions>['useFactory'];
  readonly inject?: FactoryProvider['inject'];
  readonly useClass?: Type<JMapperOptionsFactory>;
  readonly useExisting?: Type<JMapperOptionsFactory>;
}
