import { checkClass, checkFunction, checkNaming, checkOptions } from '../config/arguments.js';
import { classesIn, type ClassList } from '../config/class-rules.js';
import { JMapperAPI } from '../config/fluent/jmapper-api.js';
import { type Config, mergeConfigs } from '../config/model.js';
import { readProfile } from '../config/profiles.js';
import { bodyCompiler } from '../emit/bodies.js';
import { Compiler } from '../emit/compiler.js';
import { type Variant, variantKey } from '../emit/variant.js';
import { Diagnostics, misconfigured } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import {
  emitProcessWarning,
  type Warn,
  warnAt,
  type Warning,
  Warnings,
} from '../errors/warnings.js';
import { Planner } from '../plan/planner.js';
import { cached } from '../runtime/cached.js';
import { addEntitySchema, isEntitySchema } from '../schema/readers/entity-schemas.js';
import type { MapperOptions } from './options.js';
import { Router } from './router.js';

const DEFAULT_MAX_DEPTH = 500;
const OPTIONS: readonly (keyof MapperOptions)[] = [
  'profiles',
  'xml',
  'classes',
  'converters',
  'naming',
  'maxDepth',
  'allowCodeBodies',
  'strict',
  'onWarning',
];

/** What the owner of an engine adds to it. */
export interface EngineHooks {
  /** Adds its own problems to the one error that start-up throws, and its own warnings. */
  readonly check?: (engine: Engine, diagnostics: Diagnostics, warnings: Warning[]) => void;
  /** Changes the configuration before it is planned. */
  readonly adapt?: (config: Config) => Config;
  /** Where no converter is listed, any `@Converter()` class may serve. */
  readonly findsConverters?: boolean;
  /** What named converters get as `mapper`. */
  readonly mapper?: () => unknown;
}

/** One configuration, planned and compiled. Every way of calling ends here. */
export class Engine {
  readonly planner: Planner;
  readonly compiler: Compiler;
  readonly create: Router;
  readonly createAsync: Router;
  readonly update: Router;
  readonly isStrict: boolean;
  readonly #warnings: Warnings;
  readonly #routers = new Map<string, Router>();

  constructor(options: MapperOptions, hooks: EngineHooks = {}) {
    const { check, adapt = (config) => config, findsConverters, mapper = () => undefined } = hooks;
    const diagnostics = new Diagnostics();
    const { maxDepth = DEFAULT_MAX_DEPTH, allowCodeBodies = true, strict = false } = options;
    const { onWarning = emitProcessWarning } = options;
    checkOptions(options, OPTIONS, 'The mapper', diagnostics.report);
    if (!Number.isInteger(maxDepth) || maxDepth < 1) {
      diagnostics.report('INVALID_CONFIGURATION', 'maxDepth must be a whole number, 1 or more.');
    }
    if (typeof strict !== 'boolean')
      diagnostics.report('INVALID_CONFIGURATION', 'strict must be true or false.');
    const isHeard = checkFunction(onWarning, 'onWarning', diagnostics.report);
    const warnings = (this.#warnings = new Warnings(
      isHeard ? onWarning : emitProcessWarning,
      strict,
    ));
    // Text from an environment variable must not switch a guard off.
    const compileBody = bodyCompiler(allowCodeBodies === true);
    this.planner = new Planner(adapt(readConfig(options, diagnostics)), diagnostics, {
      findsConverters,
      compileBody,
      warnings,
      mapper,
    });
    this.isStrict = strict;
    this.compiler = new Compiler(this.planner, maxDepth);
    this.create = this.router({ operation: 'create' });
    this.createAsync = this.router({ operation: 'create', async: true });
    this.update = this.router({ operation: 'update' });
    const found = [...this.planner.startUpWarnings];
    // What a broken file would have declared is missing only because of it.
    if (!diagnostics.has('INVALID_XML')) check?.(this, diagnostics, found);
    warnings.conclude(diagnostics, found);
  }

  /** Tells the warnings of a check after start-up, or with `strict` throws them. */
  check(find: (warn: Warn) => void, where: string): void {
    const found: Warning[] = [];
    find(warnAt(found, where));
    this.#warnings.conclude(new Diagnostics(), found);
  }

  router(variant: Variant): Router {
    return cached(
      this.#routers,
      variantKey(variant),
      () => new Router(this.planner, this.compiler, variant, this.isStrict && !variant.sealed),
    );
  }
}

/** For a pair that is named at start-up, where a missing mapping is a configuration error. */
export function atStartUp<Result>(plan: () => Result): Result {
  try {
    return plan();
  } catch (error) {
    throw error instanceof MappingError ? misconfigured(error.code, error.message) : error;
  }
}

function readConfig(
  { profiles = [], xml = [], classes: given = [], converters, naming }: MapperOptions,
  diagnostics: Diagnostics,
): Config {
  const classes = (
    Array.isArray(given)
      ? given.map((it: unknown) => (isEntitySchema(it) ? addEntitySchema(it) : it))
      : given
  ) as ClassList;
  const files = new JMapperAPI();
  for (const source of [xml].flat()) files.xml(source);
  const isListValid = classesIn(classes).every((type) =>
    checkClass(type, 'Each of the classes option', diagnostics.report),
  );
  const parts = [...new Set(profiles), files].map((profile) => readProfile(profile, diagnostics));
  return mergeConfigs([
    ...parts,
    { classLists: isListValid ? [classes] : [], namedConverters: converters },
    naming !== undefined && checkNaming(naming, 'The naming option', diagnostics.report)
      ? { naming }
      : {},
  ]);
}
