import type { Config } from '../config/model.js';
import { Diagnostics, type Report } from '../errors/diagnostics.js';
import { cached, type Class, isSubclass } from '../runtime/class.js';
import { Schema } from '../schema/schema.js';
import { byName, Catalog, declared, type Recipe } from './catalog.js';
import type { Planning } from './context.js';
import { Converters } from './converters.js';
import { planPair } from './plan-pair.js';
import {
  type DynamicPlan,
  EMPTY_BODY,
  type PairPlan,
  type RequestShape,
  type Scope,
} from './plan.js';
import { Recursion } from './recursion.js';
import { shapeRequest } from './request.js';

const DEFAULT_SCOPE: Scope = { require: 'destination', naming: {} };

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
  readonly #recursion: Recursion;
  readonly #plans = new Map<Class, Map<Class, Map<string, PairPlan>>>();
  readonly #requests = new Map<RequestShape | undefined, number>();
  #tasks: Task[] = [];
  /** Where problems go: to start-up's list at first, later to that of the call being planned. */
  #diagnostics: Diagnostics;
  readonly #report: Report = (code, message) => this.#diagnostics.report(code, message);

  constructor(config: Config, startUp: Diagnostics) {
    this.#diagnostics = startUp;
    this.schema = new Schema(config.types, this.#report);
    this.catalog = new Catalog(config, this.schema, this.#report);
    this.converters = new Converters(config, this.#report);
    this.#recursion = new Recursion(this.schema);
  }

  /** Plans every declared mapping, and leaves their problems on start-up's list. */
  planDeclared(): PairPlan[] {
    for (const rules of this.catalog.mappings.all) this.pair(declared(rules), DEFAULT_SCOPE);
    return this.#finishTasks().map((task) => task.plan);
  }

  /** The finished plan of a pair and all that it reaches. Throws every problem in them. */
  plan(recipe: Recipe, scope = DEFAULT_SCOPE): PairPlan {
    const diagnostics = (this.#diagnostics = new Diagnostics());
    const plan = this.pair(recipe, scope);
    const tasks = this.#finishTasks();
    try {
      diagnostics.throwIfAny();
    } catch (error) {
      // A broken plan must fail the next call too.
      for (const task of tasks) task.forget();
      throw error;
    }
    return plan;
  }

  /** The plan that reads raw input into the DTO that feeds `mapping`. */
  planRequest(dto: Class, mapping: PairPlan): PairPlan {
    const diagnostics = new Diagnostics();
    const request = shapeRequest(mapping, this.schema, diagnostics.report);
    diagnostics.throwIfAny();
    return this.plan(byName(Object, dto), { require: 'none', naming: {}, request });
  }

  /** What to do with a nested value of class `type`: map it, pass it on, or refuse it. */
  planDynamic(node: DynamicPlan, type: Class, copies: boolean): PairPlan | 'as is' | 'refuse' {
    const { destination, scope } = node;
    const target = this.schema.of(destination);
    const recipe = scope.request ? undefined : this.catalog.find(type, destination);
    if (recipe) return this.plan(recipe, scope);
    if (isSubclass(type, destination)) {
      const isPassedOn = target.isValue || (type === destination && !copies && !node.copies);
      return isPassedOn ? 'as is' : this.plan(byName(destination, destination), scope);
    }
    if (target.isOpaque || Symbol.iterator in (type.prototype as object)) return 'refuse';
    if (node.declared === 'same') return this.plan(byName(destination, destination), scope);
    const showsFields = !scope.request && this.schema.of(type).fields.size > 0;
    return this.plan(byName(showsFields ? type : Object, destination), scope);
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

  /** A queue and not recursion, so that a long chain of classes cannot overflow the stack. */
  #finishTasks(): Task[] {
    const tasks = this.#tasks;
    try {
      for (const { plan, recipe, scope } of tasks)
        plan.body = planPair(recipe, scope, this, this.#report);
    } catch (error) {
      for (const task of tasks) task.forget();
      throw error;
    } finally {
      this.#tasks = [];
    }
    this.#recursion.mark(tasks.map((task) => task.plan));
    return tasks;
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
    case 'by-name':
      return recipe.source === recipe.destination
        ? { ...parent, require: 'none', naming: {} }
        : parent;
  }
}
