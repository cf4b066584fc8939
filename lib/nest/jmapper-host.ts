import {
  type ExecutionContext,
  Inject,
  Injectable,
  Logger,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, ExternalContextCreator, ModulesContainer } from '@nestjs/core';
import { checkFunction, requireOptions } from '../config/arguments.js';
import { converterMarks } from '../config/decorators/converter.js';
import type { ProfileSource } from '../config/profiles.js';
import type { Report } from '../errors/diagnostics.js';
import { type Diagnostic, MappingError } from '../errors/errors.js';
import { warnAt, type WarningListener } from '../errors/warnings.js';
import { Engine } from '../mapper/engine.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { addSchemasOf } from '../schema/readers/entity-schemas.js';
import { checkRoutes } from './check-routes.js';
import { findMarked, isSettled, providersOf } from './find-providers.js';
import { Listed } from './listed.js';
import { type JMapperModuleOptions, MODULE_OPTIONS } from './module-options.js';
import { INTERCEPTORS, metadataList } from './nest-metadata.js';
import { withOwnHandler } from './own-handler.js';
import { profileMarks } from './profile.decorator.js';
import { isCallSharer, shareCallWithPipes } from './request/current-call.js';
import { handOverPipes } from './request/pipe-handover.js';
import { RouteErrors } from './route-errors.js';
import { findRoutes, type MappedRoute, type RequestSpec, requestSpecs, specsOf } from './routes.js';
import { documentRoute } from './swagger.js';

/** Holds the app's one engine: gathers its profiles, and checks its routes at boot. */
@Injectable()
export class JMapperHost implements OnModuleInit {
  readonly logger = new Logger('JMapper');
  /** Set by `MapperService`, which cannot be injected here since it injects the host. */
  mapper: unknown;
  readonly errors: RouteErrors;
  readonly #getsPipes: boolean;
  readonly #pipesBeside = new Map<RequestSpec, unknown[]>();
  readonly #routes: readonly MappedRoute[];
  readonly #contexts = new WeakMap<ExecutionContext, { value: unknown }>();
  readonly #told = new Set<string>();
  #engine: Engine | undefined;
  #moduleCount = -1;

  constructor(
    @Inject(MODULE_OPTIONS) private readonly options: JMapperModuleOptions,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ExternalContextCreator) creator: ExternalContextCreator,
  ) {
    requireOptions(options, 'JMapperModule');
    this.errors = new RouteErrors(options.exceptionFactory);
    this.#getsPipes = handOverPipes(creator);
    // Now, and not on init: every decorator has run, and neither routes nor Swagger are set up yet.
    this.#routes = findRoutes(modules).map(withOwnHandler);
    for (const route of this.#routes) {
      documentRoute(route);
      const { requests, handler, parameterPipes } = route;
      // A `MapPipe` may be called by another pipe, and must then find the call's pipes and what was sent.
      if (requests.some((it) => options.context ?? !(it.part && this.#getsPipes)))
        shareCallWithPipes(handler, 'always');
      else if (requests.some((it) => it.part === 'body')) shareCallWithPipes(handler, 'for forms');
      for (const pipes of parameterPipes)
        for (const spec of specsOf(requestSpecs, pipes))
          cached(this.#pipesBeside, spec, () => []).push(...pipes);
    }
  }

  /** The pipes that are written on a parameter with this one of ours. */
  pipesBeside(spec: RequestSpec): readonly unknown[] {
    return this.#pipesBeside.get(spec) ?? [];
  }

  /** The DTOs that the app's routes answer with. */
  get responseDtos(): Class[] {
    return this.#routes.flatMap(({ response }) => response?.dto ?? []);
  }

  get plainResponses(): boolean | undefined {
    return this.options.plainResponses;
  }

  /** The interceptors of a route, outermost first, each as a class or an instance. */
  interceptorsOf(handler: object, owner: object): unknown[] {
    return [
      ...this.config.getGlobalInterceptors(),
      ...this.config.getGlobalRequestInterceptors().map((wrapper): unknown => wrapper.metatype),
      ...metadataList(INTERCEPTORS, owner),
      ...metadataList(INTERCEPTORS, handler),
    ].filter((it) => !isCallSharer(it));
  }

  get engine(): Engine {
    const engine = this.#engine;
    return engine && this.modules.size === this.#moduleCount ? engine : this.#refresh();
  }

  onModuleInit(): void {
    this.#engine ??= this.#build();
  }

  /** What `forRoot({ context })` gives for this call. It may be a promise. */
  contextOf(call: ExecutionContext | undefined): unknown {
    const { context } = this.options;
    return context && call && cached(this.#contexts, call, () => ({ value: context(call) })).value;
  }

  /** Once for the app, though a lazy-loaded module has all mappings planned again. */
  readonly warnOnce: WarningListener = (warning) => {
    if (this.#told.has(warning.message)) return;
    this.#told.add(warning.message);
    if (this.options.onWarning) this.options.onWarning(warning);
    else this.logger.warn(`[${warning.code}] ${warning.message}`);
  };

  /** A lazy-loaded module gets no lifecycle hook, so a new module is the only sign of its profiles. */
  #refresh(): Engine {
    if (!this.#engine) {
      if (isSettled(this.modules)) return (this.#engine = this.#build());
      throw new MappingError('NOT_READY', {
        reason: 'Nest is still creating providers, so the profiles are not known yet',
        fix: 'Use MapperService from onModuleInit on, not in a constructor or a factory.',
      });
    }
    try {
      if (isSettled(this.modules)) this.#engine = this.#build();
    } catch (error) {
      // The mappings that worked before the module was loaded keep working.
      this.logger.error(error instanceof Error ? error.message : error);
    }
    return this.#engine;
  }

  #build(): Engine {
    this.#moduleCount = this.modules.size;
    const problems: Diagnostic[] = [];
    const providers = providersOf(this.modules);
    for (const { instance } of providers) addSchemasOf(instance);
    const listed = providers.map(({ instance }) => instance).filter((it) => it instanceof Listed);
    const report: Report = (code, message) => problems.push({ code, message });
    checkFunction(this.options.onWarning ?? this.warnOnce, 'onWarning', report);
    if (this.options.exceptionFactory)
      checkFunction(this.options.exceptionFactory, 'exceptionFactory', report);
    if (typeof (this.plainResponses ?? false) !== 'boolean')
      report('INVALID_CONFIGURATION', 'plainResponses must be true or false.');
    const profiles = findMarked(
      providers,
      profileMarks,
      new Map(listed.flatMap((it) => [...it.profiles])),
      report,
    );
    const converters = findMarked(
      providers,
      converterMarks,
      new Map(listed.flatMap((it) => [...it.converters])),
      report,
    );
    const options = {
      ...this.options,
      profiles: profiles as ProfileSource[],
      converters: converters as object[],
      onWarning: this.warnOnce,
    };
    delete options.context;
    delete options.plainResponses;
    delete options.exceptionFactory;

    return new Engine(options, {
      mapper: () => this.mapper,
      check: (engine, diagnostics, warnings) => {
        for (const { code, message } of problems) diagnostics.report(code, message);
        if (!this.#getsPipes)
          warnAt(warnings, '@nestjs/core')(
            'UNREAD_LIBRARY',
            'this version runs its pipes in a way that is not known, so queries and forms are not read before validation. Upgrade nestjs-jmapper.',
          );
        checkRoutes(
          this.#routes,
          (route) => this.interceptorsOf(route.handler, route.owner),
          engine,
          diagnostics,
          warnings,
        );
      },
    });
  }
}
