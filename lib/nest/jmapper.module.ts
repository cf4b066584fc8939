import { type DynamicModule, Module, type ModuleMetadata, type Provider } from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';
import { misconfigured } from '../errors/diagnostics.js';
import { JMapperHost } from './jmapper-host.js';
import { Listed } from './listed.js';
import { MapperService } from './mapper.service.js';
import {
  type JMapperModuleAsyncOptions,
  type JMapperModuleOptions,
  type JMapperOptionsFactory,
  MODULE_OPTIONS,
} from './module-options.js';
import { AppPipes } from './request/app-pipes.js';

const listedProvider: Provider = {
  provide: Listed,
  inject: [MODULE_OPTIONS, ModuleRef, ModulesContainer],
  useFactory: (options: JMapperModuleOptions, ref: ModuleRef, modules: ModulesContainer) =>
    Listed.create(options, ref, modules),
};

@Module({})
class JMapperFeatureModule {}

/** Provides `MapperService` and the mapping of routes to the whole app. */
@Module({})
export class JMapperModule {
  /** Import this once, in the root module. */
  static forRoot(options: JMapperModuleOptions = {}): DynamicModule {
    return rootModule([{ provide: MODULE_OPTIONS, useValue: options }]);
  }

  /** Like `forRoot`, with options that come from other providers. */
  static forRootAsync(options: JMapperModuleAsyncOptions): DynamicModule {
    const { imports, useFactory, inject, useClass, useExisting = useClass } = options;
    if (useFactory) return rootModule([{ provide: MODULE_OPTIONS, useFactory, inject }], imports);
    if (!useExisting) {
      throw misconfigured(
        'INVALID_CONFIGURATION',
        'forRootAsync needs useFactory, useClass or useExisting.',
      );
    }
    const fromFactory = (factory: JMapperOptionsFactory): unknown => factory.createJMapperOptions();
    return rootModule(
      [
        ...(useClass ? [useClass] : []),
        { provide: MODULE_OPTIONS, useFactory: fromFactory, inject: [useExisting] },
      ],
      imports,
    );
  }

  /** Adds a feature module's profiles. A class among them injects what that module can. */
  static forFeature(profiles: NonNullable<JMapperModuleOptions['profiles']>): DynamicModule {
    return {
      module: JMapperFeatureModule,
      providers: [{ provide: MODULE_OPTIONS, useValue: { profiles } }, listedProvider],
    };
  }
}

function rootModule(
  optionProviders: Provider[],
  imports: ModuleMetadata['imports'] = [],
): DynamicModule {
  const shared = [MapperService, JMapperHost, AppPipes];
  return {
    module: JMapperModule,
    global: true,
    imports,
    providers: [...optionProviders, listedProvider, ...shared],
    exports: shared,
  };
}
