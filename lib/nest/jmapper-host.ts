import {
  type ExecutionContext,
  Inject,
  Injectable,
  Logger,
  type OnModuleInit,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { checkFunction, requireOptions } from '../config/arguments.js';
import { converterMarks } from '../config/decorators/converter.js';
import type { ProfileSource } from '../config/profiles.js';
import type { Diagnostics, Report } from '../errors/diagnostics.js';
import { type Diagnostic, MappingError } from '../errors/errors.js';
import { type Warn, warnAt, type WarningListener } from '../errors/warnings.js';
import { Engine } from '../mapper/engine.js';
import { cached } from '../runtime/cached.js';
import { findMarked, isSettled, providersOf } from './find-providers.js';
import { Listed } from './listed.js';
import { type JMapperModuleOptions, MODULE_OPTIONS } from './module-options.js';
import { profileMarks } from './profile.decorator.js';
import { shareCallWithPipes } from './request/current-call.js';
import { checkRequest } from './request/request-mapping.js';
import { checkResponse } from './response/response-mapping.js';
import { findRoutes, type MappedRoute } from './routes.js';
import { documentRoute } from './swagger.js';

/** Holds the app's one engine: gathers its profiles, and checks its routes at boot. */
@Injectable()
export class JMapperHost implements OnModuleInit {
  readonly logger = new Logger('JMapper');
  /** Set by `MapperService`, which cannot be injected here since it injects the host. */
  mapper: unknown;
  readonly #routes: readonly MappedRoute[];
  readonly #contexts = new WeakMap<ExecutionContext, { value: unknown }>();
  readonly #told = new Set<string>();
  #engine: Engine | undefined;
  #moduleCount = -1;

  constructor(
    @Inject(MODULE_OPTIONS) private readonly options: JMapperModuleOptions,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
  ) {
    requireOptions(options, 'JMapperModule');
    // Now, and not on init: every decorator has run, and neither routes nor Swagger are set up yet.
    this.#routes = findRoutes(modules);
    for (const route of this.#routes) {
      documentRoute(route);
      const needsCall = route.requests.some(
        (it) => options.context ?? (it.partial || it.isArray || !it.part),
      );
      if (needsCall) shareCallWithPipes(route.handler);
    }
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
    const listed = providers.map(({ instance }) => instance).filter((it) => it instanceof Listed);
    const report: Report = (code, message) => problems.push({ code, message });
    checkFunction(this.options.onWarning ?? this.warnOnce, 'onWarning', report);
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

    return new Engine(options, {
      mapper: () => this.mapper,
      check: (engine, diagnostics, warnings) => {
        for (const { code, message } of problems) diagnostics.report(code, message);
        for (const route of this.#routes)
          checkRoute(route, engine, diagnostics, warnAt(warnings, route.name));
      },
    });
  }
}

function checkRoute(
  { name, requests, response }: MappedRoute,
  engine: Engine,
  diagnostics: Diagnostics,
  warn: Warn,
): void {
  for (const request of requests)
    diagnostics.collect(() => checkRequest(request, engine, warn), name);
  if (response) diagnostics.collect(() => checkResponse(response, engine, warn), name);
}
