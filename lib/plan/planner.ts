import type { Config } from '../config/model.js';
import { Diagnostics, type Report } from '../errors/diagnostics.js';
import type { Warning, Warnings } from '../errors/warnings.js';
import { byName, Catalog, declared, type Recipe } from '../rules/catalog.js';
import { withAccessors } from '../rules/class-rules/accessors.js';
import { Converters } from '../rules/converters.js';
import { NamedConverters } from '../rules/named-converters.js';
import { cached } from '../runtime/cached.js';
import { type Class, isSubclass } from '../runtime/class.js';
import { type Field, Schema } from '../schema/schema.js';
import { checkClassRules } from './checks/class-rules.js';
import { checkConventions } from './checks/conventions.js';
import type { CompileBody, Planning } from './context.js';
import { planPair } from './plan-pair.js';
import {
  DEFAULT_SCOPE,
  type DynamicPlan,
  EMPTY_BODY,
  type PairPlan,
  type RequestShape,
  type Scope,
} from './plan.js';
import { Recursion } from './recursion.js';
import { shapeRequest } from './request.js';

/** What planning needs from the later stages. */
export interface PlannerServices {
  readonly compileBody: CompileBody;
  readonly warnings: Warnings;
  /** What named converters get as `mapper`. */
  readonly mapper: () => unknown;
}

interface Task {
  readonly plan: PairPlan;
  readonly recipe: Recipe;
  readonly scope: Scope;
  readonly forget: () => void;
}

/** Turns pairs of classes into plans, each once. */
export class Planner implements Planning {
  readonly schema: Schema;
  readonly catalog: Catalog;
  readonly converters: Converters;
  readonly namedConverters: NamedConverters;
  readonly compileBody: CompileBody;
  /** What the declared mappings and the listed classes give cause to. */
  readonly startUpWarnings: readonly Warning[];
  readonly #recursion: Recursion;
  readonly #plans = new Map<Class, Map<Class, Map<string, PairPlan>>>();
  readonly #requests = new Map<RequestShape | undefined, number>();
  #tasks: Task[] = [];
  /** Where problems go: to start-up's list at first, later to that of the call being planned. */
  #diagnostics: Diagnostics;
  readonly #report: Report = (...problem) => this.#diagnostics.report(...problem);

  /** Plans every declared mapping, and leaves all problems on start-up's list. */
  constructor(
    config: Config,
    startUp: Diagnostics,
    private readonly services: PlannerServices,
  ) {
    this.#diagnostics = startUp;
    this.compileBody = services.compileBody;
    this.schema = new Schema(config.types, this.#report);
    this.catalog = new Catalog(config, this.schema, this.#report);
    this.converters = new Converters(config, this.#report);
    this.namedConverters = new NamedConverters(
      config.namedConverters,
      services.mapper,
      this.#report,
    );
    this.#recursion = new Recursion(this.schema);

    const warnings = checkClassRules(config, this, this.#report);
    for (const type of this.catalog.listed) checkConventions(type, this, this.#report);
    for (const rules of this.catalog.mappings.all) this.pair(declared(rules), DEFAULT_SCOPE);
    this.startUpWarnings = [...this.#finishTasks(), ...warnings, ...this.namedConverters.warnings];
    this.#tasks = [];
  }

  /** The finished plan of the pair that `find` picks, and of all that it reaches. Throws every problem in them. */
  plan(find: (catalog: Catalog) => Recipe): PairPlan {
    return this.checked(() => this.pair(find(this.catalog), DEFAULT_SCOPE));
  }

  /** The plan that reads raw input into the DTO that feeds `mapping`. */
  planRequest(dto: Class, mapping: PairPlan): PairPlan {
    return this.checked(() => {
      // A handler that takes the DTO itself will use one of its declared mappings.
      const later =
        mapping.destination === dto
          ? this.catalog.mappings.all.filter((rules) => rules.source === dto)
          : [];
      const mappings = [
        mapping,
        ...later.map((rules) => this.pair(declared(rules), DEFAULT_SCOPE)),
      ];
      const request = shapeRequest(mappings, this.schema, this.#report);
      return this.pair(byName(Object, dto), { require: 'none', naming: {}, request });
    });
  }

  /** What to do with a nested value of class `type`: map it, pass it on, or refuse it. */
  planDynamic(node: DynamicPlan, type: Class, copies: boolean): PairPlan | 'as is' | 'refuse' {
    return this.checked(() => {
      const choice = this.#chooseDynamic(node, type, copies || node.copies);
      return typeof choice === 'string' ? choice : this.pair(choice, node.scope);
    });
  }

  /** Runs a step after start-up, plans the pairs that it registers, and throws what they report. */
  checked<Result>(step: () => Result): Result {
    const diagnostics = (this.#diagnostics = new Diagnostics());
    try {
      const result = step();
      this.services.warnings.conclude(diagnostics, this.#finishTasks());
      return result;
    } catch (error) {
      // A broken plan must fail the next call too.
      for (const task of this.#tasks) task.forget();
      diagnostics.throwIfAny();
      throw error;
    } finally {
      this.#tasks = [];
    }
  }

  pair(recipe: Recipe, parent: Scope): PairPlan {
    const { source, destination } = recipe;
    const scope = scopeOf(recipe, parent);
    const request = cached(this.#requests, scope.request, () => this.#requests.size);
    const key = [
      recipe.kind,
      scope.require,
      scope.naming.source,
      scope.naming.destination,
      scope.side,
      request,
      scope.only,
    ].join();
    const plans = cached(
      cached(this.#plans, destination, () => new Map()),
      source,
      () => new Map(),
    );
    return cached(plans, key, () => {
      const plan = { source, destination, body: EMPTY_BODY, tracked: false };
      this.#tasks.push({ plan, recipe, scope, forget: () => plans.delete(key) });
      return plan;
    });
  }

  fieldsOf(type: Class, other?: Class): ReadonlyMap<string, Field> {
    return withAccessors(this.schema.of(type).fields, type, other, this.catalog.book);
  }

  #chooseDynamic(node: DynamicPlan, type: Class, copies: boolean): Recipe | 'as is' | 'refuse' {
    const { destination, scope } = node;
    const target = this.schema.of(destination);
    const isInstance = isSubclass(type, destination);
    if (
      !isInstance &&
      Symbol.iterator in (type.prototype as object) &&
      !this.catalog.mappings.get({ source: type, destination })
    )
      return 'refuse';
    // A plain object that stands for the destination's own class has that class's names.
    const isCopy = scope.request ?? (node.declared === 'same' && type === Object);
    const recipe = isCopy ? undefined : this.catalog.find(type, destination, scope.side);
    if (recipe) return recipe;
    if (isInstance)
      return target.isValue || (type === destination && !copies)
        ? 'as is'
        : byName(destination, destination);
    if (target.isOpaque) return 'refuse';
    if (node.declared === 'same') return byName(destination, destination);
    const showsFields = !scope.request && this.schema.of(type).fields.size > 0;
    return byName(showsFields ? type : Object, destination);
  }

  /** A queue and not recursion, so that a long chain of classes cannot overflow the stack. */
  #finishTasks(): Warning[] {
    for (const { plan, recipe, scope } of this.#tasks)
      plan.body = planPair(recipe, scope, this, this.#report);
    this.#recursion.mark(this.#tasks.map((task) => task.plan));
    return this.#tasks.flatMap((task) => task.plan.body.warnings);
  }
}

function scopeOf(recipe: Recipe, parent: Scope): Scope {
  const { only } = parent;
  switch (recipe.kind) {
    case 'declared':
      return {
        require: recipe.rules.require ?? 'destination',
        naming: recipe.rules.naming ?? {},
        only,
      };
    case 'class-rules':
      return { ...DEFAULT_SCOPE, side: recipe.side, only };
    case 'convention':
      return { require: 'none', naming: {}, only };
    case 'by-name':
      return recipe.source === recipe.destination
        ? { ...parent, require: 'none', naming: {} }
        : parent;
  }
}
