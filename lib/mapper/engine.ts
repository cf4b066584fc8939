import { checkOptions } from '../config/arguments.js';
import { mergeConfigs } from '../config/model.js';
import { readProfile } from '../config/profiles.js';
import { Compiler } from '../emit/compiler.js';
import { type Variant, variantKey } from '../emit/variant.js';
import { Diagnostics, misconfigured } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import type { PairPlan } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import { cached, type Class } from '../runtime/class.js';
import type { MapperOptions } from './options.js';
import { Router } from './router.js';

const DEFAULT_MAX_DEPTH = 500;

/** One configuration, planned and compiled. Every way of calling ends here. */
export class Engine {
  readonly planner: Planner;
  readonly compiler: Compiler;
  readonly warnings: readonly string[];
  readonly create: Router;
  readonly update: Router;
  readonly #routers = new Map<string, Router>();

  /** `checkMore` adds a caller's own problems to the one error that start-up throws. */
  constructor(
    options: MapperOptions,
    checkMore?: (engine: Engine, diagnostics: Diagnostics) => void,
  ) {
    const diagnostics = new Diagnostics();
    const { profiles = [], maxDepth = DEFAULT_MAX_DEPTH } = options;
    checkOptions(options, ['profiles', 'maxDepth'], 'The mapper', diagnostics.report);
    if (!Number.isInteger(maxDepth) || maxDepth < 1) {
      diagnostics.report('INVALID_CONFIGURATION', 'maxDepth must be a whole number, 1 or more.');
    }
    const config = mergeConfigs(
      [...new Set(profiles)].map((profile) => readProfile(profile, diagnostics)),
    );
    this.planner = new Planner(config, diagnostics);
    this.compiler = new Compiler(this.planner, maxDepth);
    this.warnings = [...new Set(this.planner.planDeclared().flatMap((plan) => plan.body.warnings))];
    this.create = this.router({ operation: 'create' });
    this.update = this.router({ operation: 'update' });
    checkMore?.(this, diagnostics);
    diagnostics.throwIfAny();
  }

  router(variant: Variant): Router {
    return cached(
      this.#routers,
      variantKey(variant),
      () => new Router(this.planner, this.compiler, variant),
    );
  }

  /** The plan of a pair that is named at start-up, where a missing one is a configuration error. */
  planAtStartUp(source: Class, destination: Class): PairPlan {
    try {
      return this.create.plan(source, destination);
    } catch (error) {
      throw error instanceof MappingError ? misconfigured(error.code, error.message) : error;
    }
  }
}
