import type { Type } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { isProfileClass } from '../config/profiles.js';
import { misconfigured } from '../errors/diagnostics.js';
import { isClass } from '../runtime/class.js';
import type { JMapperModuleOptions } from './module-options.js';

/** What one `forRoot` or `forFeature` lists, each with its instance. A provider's class has none here. */
export class Listed {
  constructor(
    readonly profiles: ReadonlyMap<unknown, unknown>,
    readonly converters: ReadonlyMap<unknown, unknown>,
  ) {}

  /** Listed classes inject what the importing module can, as if it had provided them. */
  static async create(
    options: JMapperModuleOptions,
    ownRef: ModuleRef,
    container: ModulesContainer,
  ): Promise<Listed> {
    const modules = [...container.values()];
    const refOf = (module: (typeof modules)[number]): unknown =>
      module.providers.get(ModuleRef)?.instance;
    const importer = modules.find((module) =>
      [...module.imports].some((imported) => refOf(imported) === ownRef),
    );
    const importerRef = importer ? (refOf(importer) as ModuleRef) : ownRef;

    const instantiate = async (type: Type<unknown>): Promise<unknown> => {
      if (modules.some((module) => module.providers.has(type))) return undefined;
      // The imports of forRootAsync are seen by our own module only.
      return importerRef.create(type).catch((error: unknown) =>
        ownRef.create(type).catch(() => {
          throw error;
        }),
      );
    };
    const instancesOf = async (
      listed: readonly unknown[] = [],
      needsInstance: (item: unknown) => boolean,
    ): Promise<Map<unknown, unknown>> => {
      const instances = new Map<unknown, unknown>();
      if (listed.includes(undefined)) {
        throw misconfigured(
          'INVALID_CONFIGURATION',
          'JMapperModule was given undefined in a list. A circular import is the usual cause.',
        );
      }
      for (const item of new Set(listed))
        instances.set(item, needsInstance(item) ? await instantiate(item as Type<unknown>) : item);
      return instances;
    };
    return new Listed(
      await instancesOf(options.profiles, isProfileClass),
      await instancesOf(options.converters, isClass),
    );
  }
}
