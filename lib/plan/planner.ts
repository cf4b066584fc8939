import type { Config } from '../config/model.js';
import { Diagnostics, type Report } from '../errors/diagnostics.js';
import { warnAt, type Warning, type Warnings } from '../errors/warnings.js';
import { Catalog } from '../rules/catalog.js';
import { choose } from '../rules/choice/choose.js';
import type { Choice, Maker, Question } from '../rules/choice/question.js';
import { withAccessors } from '../rules/class-rules/accessors.js';
import { Converters } from '../rules/converters.js';
import { NamedConverters } from '../rules/named-converters.js';
import { byName, declared, type Recipe } from '../rules/recipe.js';
import { cached } from '../runtime/cached.js';
import { type Class, nameOf } from '../runtime/class.js';
import type { Field } from '../schema/field.js';
import { Schema } from '../schema/schema.js';
import { checkClassRules } from './checks/class-rules.js';
import { checkConventions } from './checks/conventions.js';
import { warnOfUntypedFields } from './checks/unseen-types.js';
import type { CompileBody, Planning } from './context.js';
import { planPair } from './plan-pair.js';
import { DEFAULT_SCOPE, EMPTY_BODY, type PairPlan, type Scope } from './plan.js';
import { Recursion } from './recursion.js';
import { Requests } from './request.js';

/** What planning needs from the later stages. */
export interface PlannerServices {
  readonly compileBody: CompileBody;
  readonly warnings: Warnings;
  readonly findsConverters?: boolean;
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
  readonly #plans = new WeakMap<Class, WeakMap<object, Map<string, PairPlan>>>();
  /** Stand in a plan's key for the parts of a scope that are objects. */
  readonly #numbers = new WeakMap<object, number>();
  #numberCount = 0;
  #tasks: Task[] = [];
  /** Where problems go: to start-up's list at first, later to that of the call being planned. */
  #diagnostics: Diagnostics;
  readonly #report: Report = (...problem) => this.#diagnostics.report(...problem);
  readonly requests = new Requests(this, this.#report);

  /** Plans every declared mapping, and leaves all problems on start-up's list. */
  constructor(
    config: Config,
    startUp: Diagnostics,
    private readonly services: PlannerServices,
  ) {
    this.#diagnostics = startUp;
    this.compileBody = services.compileBody;
    this.schema = new Schema(config, this.#report);
    this.converters = new Converters(config, this.#report);
    this.catalog = new Catalog(config, this.schema, this.converters, this.#report);
    this.namedConverters = new NamedConverters(config.namedConverters, services, this.#report);
    this.#recursion = new Recursion(this.schema, this.catalog.mappings);

    const warnings = checkClassRules(config, this, this.#report);
    for (const type of this.catalog.listed) {
      checkConventions(type, this, this.#report);
      warnOfUntypedFields(type, this.schema, warnAt(warnings, nameOf(type)));
    }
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
      const request = this.requests.shape(dto, mapping);
      return this.pair(byName(Object, dto), { require: 'none', naming: {}, request });
    });
  }

  /** The finished plan of a nested value's mapping, if it takes one. */
  planChoice(question: Question, scope: Scope): Choice<() => PairPlan> {
    const choice = this.checked(() => choose(question, this));
    if (typeof choice === 'string') return choice;
    // A way that no value takes is never planned, so its problems stop nothing.
    const later = (recipe: Recipe) => () => {
      const plan = this.checked(() => this.pair(recipe, scope, question.maker));
      if (question.place === 'request') this.checked(() => this.requests.checkUnforeseen(plan));
      return plan;
    };
    if (choice.kind !== 'by-shape') return later(choice);
    const { doubt } = choice;
    const doubted = (recipe: Recipe) => () => {
      if (doubt)
        this.services.warnings.tell([
          { code: 'UNKNOWN_SOURCE_TYPE', message: doubt, cause: doubt },
        ]);
      return later(recipe)();
    };
    const { source, destination, both, neither } = choice.ways;
    const ways = {
      source: later(source),
      destination: later(destination),
      both: doubted(both),
      neither: doubted(neither),
    };
    return { ...choice, ways };
  }

  /** Whether data for this class could go on without end. */
  mayRecurse(destination: Class): boolean {
    return this.#recursion.isRecursive(destination);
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

  pair(recipe: Recipe, parent: Scope, madeBy?: Maker): PairPlan {
    const { source, destination } = recipe;
    // Only a plain object that is copied by name passes on what its function had at hand.
    const maker =
      source === Object && recipe.origin && madeBy?.neighbours.length ? madeBy : undefined;
    const scope = { ...scopeOf(recipe, parent), maker };
    const numberOf = (part: object | undefined): number | undefined =>
      part && cached(this.#numbers, part, () => this.#numberCount++);
    const { naming, side, only, origin, withheld } = scope;
    const results = [
      recipe.kind,
      naming.source,
      naming.destination,
      side,
      numberOf(scope.request),
      only,
      origin,
      withheld,
    ].join();
    // By value, since each plan has makers of its own, and recursive data would be planned without end.
    const made = maker && [maker.neighbours.map(numberOf), maker.ownKeys].join(' ');
    const key = `${results};${scope.require},${scope.reversed},${made}`;
    const plans = cached(
      cached(this.#plans, destination, () => new WeakMap()),
      recipe.kind === 'declared' ? recipe.rules : source,
      () => new Map(),
    );
    return cached(plans, key, () => {
      const alike = [...plans].find(([other]) => other.startsWith(`${results};`));
      const identity = alike?.[1].identity ?? {};
      const plan = { source, destination, identity, body: EMPTY_BODY, tracked: false };
      this.#tasks.push({ plan, recipe, scope, forget: () => plans.delete(key) });
      return plan;
    });
  }

  fieldsOf(type: Class, other?: Class): ReadonlyMap<string, Field> {
    return withAccessors(this.schema.of(type).fields, type, other, this.catalog.book);
  }

  /** A queue and not recursion, so that a long chain of classes cannot overflow the stack. */
  #finishTasks(): Warning[] {
    for (const { plan, recipe, scope } of this.#tasks)
      plan.body = planPair(recipe, scope, this, this.#report);
    this.#recursion.mark(this.#tasks.map((task) => task.plan));
    const warnings = this.#tasks.flatMap((task) => task.plan.body.warnings);
    // These are about a class and not a pair, whose explanation shows each field's type anyway.
    for (const { recipe } of this.#tasks.filter((task) => task.recipe.kind === 'convention'))
      for (const type of [recipe.source, recipe.destination])
        warnOfUntypedFields(type, this.schema, warnAt(warnings, nameOf(type)));
    return warnings;
  }
}

function scopeOf(recipe: Recipe, parent: Scope): Scope {
  const { only, withheld } = parent;
  const { origin } = recipe;
  switch (recipe.kind) {
    case 'declared':
      return {
        require: recipe.rules.require ?? 'destination',
        naming: recipe.rules.guardsOf ? parent.naming : (recipe.rules.naming ?? {}),
        reversed: recipe.rules.reversed,
        only,
        withheld,
        origin,
      };
    case 'class-rules':
      return { ...DEFAULT_SCOPE, side: recipe.side, only, withheld };
    case 'convention':
      return { require: 'none', naming: {}, only, withheld };
    case 'by-name':
      return recipe.source === recipe.destination
        ? { ...parent, require: 'none', naming: {}, origin }
        : { ...parent, origin };
  }
}
