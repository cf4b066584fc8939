import type { Compiler } from '../emit/compiler.js';
import { byClass, requireReadable } from '../emit/dispatch.js';
import { emitArrayEntry, emitEntry } from '../emit/entries.js';
import { isUpdate, type MapFunction, type Variant } from '../emit/variant.js';
import type { Planner } from '../plan/planner.js';
import type { PairPlan } from '../plan/plan.js';
import { chooseAtTop } from '../rules/choice/choose.js';
import type { SeenValue } from '../rules/choice/question.js';
import { pairName } from '../rules/pair.js';
import { cached } from '../runtime/cached.js';
import { type Bag, type Class, classOf } from '../runtime/class.js';
import { failAt, isThenable, locate } from '../runtime/failures.js';
import { chain, mapEach } from '../runtime/promises.js';
import { Trail } from '../runtime/trail.js';
import { requireClass, sourceObject } from './call-arguments.js';
import { namesAllItReads, namesOfSource, requireAnyField } from './known-fields.js';

/** The mapping for one class of source. */
export interface Route {
  /** The class that it was chosen for. */
  readonly type: Class;
  readonly plan: PairPlan;
  /** Takes only an object that the route was chosen for. */
  readonly run: MapFunction;
  /** With `strict`, a plain object must have one of these names. */
  readonly names?: readonly string[];
  /** The loop of `mapArray`, for lists that start with this class. */
  mapEach?: MapFunction;
}

/** A class, or the name of a `@Mapping`. */
type Destination = Class | string;
export type FindRoute = (value: Bag, existing?: unknown) => Route;

/** Stands for no `from`. */
const ANY = {};

/** Finds one variant's compiled function for a source and a destination, by class identity. */
export class Router {
  readonly #finders = new WeakMap<object, WeakMap<object, FindRoute>>();
  readonly #names = new Map<string, object>();
  /** Most destinations are only ever mapped from one class, so each has an entry made for the first. */
  readonly #entries = new WeakMap<object, MapFunction>();
  readonly #between = new WeakMap<Class, WeakMap<Class, MapFunction>>();

  constructor(
    private readonly planner: Planner,
    private readonly compiler: Compiler,
    private readonly variant: Variant,
    private readonly isStrict: boolean,
  ) {}

  /** The plan for an instance of exactly this class, or for a plain object. */
  plan(source: Class, destination: Class): PairPlan {
    requireClass(source, 'source class');
    return this.#plan({ type: source }, destination);
  }

  /** A function for sources that are expected to be of one class. */
  between(source: Class, destination: Class): MapFunction {
    const known = this.#between.get(destination)?.get(source);
    if (known) return known;
    const route = this.#route({ type: source }, this.plan(source, destination));
    const entry = this.#link(emitEntry, route, (other) => this.map(other, destination, source));
    cached(this.#between, destination, () => new WeakMap()).set(source, entry);
    return entry;
  }

  /** A function that finds the route for each source. */
  finder(destination: Destination, from?: Class): FindRoute {
    const finders = cached(this.#finders, this.#keyOf(destination), () => new WeakMap());
    return finders.get(from ?? ANY) ?? this.#addFinder(destination, from, finders);
  }

  /** Null and undefined come back as they are. */
  map(
    source: unknown,
    destination: Destination,
    from?: Class,
    context?: unknown,
    trail?: Trail,
  ): unknown {
    const entry = from === undefined ? this.#entries.get(destination as Class) : undefined;
    return entry
      ? entry(source, context, trail)
      : this.#findAndRun(source, destination, from, context, trail);
  }

  /** Null and undefined change nothing. */
  mapInto(source: unknown, target: Bag, from?: Class, context?: unknown): unknown {
    const entry = from === undefined ? this.#entries.get(target.constructor) : undefined;
    return entry
      ? entry(source, context, undefined, target)
      : this.#findAndRun(source, classOf(target), from, context, undefined, target);
  }

  mapAll(
    items: readonly unknown[],
    destination: Destination,
    from?: Class,
    context?: unknown,
  ): unknown {
    const index = items.findIndex((item) => item !== null && item !== undefined);
    if (index < 0) return [...items];
    // The first item's class picks the loop, so that has to be there.
    if (this.variant.async && isThenable(items[index])) {
      const settled = mapEach(items, (item) => item);
      return chain(settled, (all) => this.mapAll(all, destination, from, context));
    }
    let route: Route;
    try {
      route = this.finder(destination, from)(sourceObject(items[index], destination));
    } catch (error) {
      throw failAt(error, index, items);
    }
    route.mapEach ??= this.#link(emitArrayEntry, route, (item, itsContext, trail) =>
      this.map(item, destination, from, itsContext, trail),
    );
    return route.mapEach(items, context, new Trail());
  }

  /** A loop for lists of a route's class. It hands all other items, and those with none of `names`, to `mapOther`. */
  loopFor(route: Route, names: Route['names'], mapOther: MapFunction): MapFunction {
    return this.#link(emitArrayEntry, { ...route, names }, mapOther);
  }

  #findAndRun(
    wrapped: unknown,
    destination: Destination,
    from?: Class,
    context?: unknown,
    trail?: Trail,
    target?: unknown,
  ): unknown {
    if (wrapped === null || wrapped === undefined) return wrapped;
    const source = sourceObject(wrapped, destination);
    const route = this.finder(destination, from)(source, target);
    const { type, names, plan } = route;
    const isFirst =
      from === undefined && typeof destination !== 'string' && !this.#entries.has(destination);
    if (isFirst && source.constructor === type && !this.variant.unary) {
      const mapOther: MapFunction = (other, itsContext, itsTrail, itsTarget) =>
        this.#findAndRun(other, destination, undefined, itsContext, itsTrail, itsTarget);
      this.#entries.set(destination, this.#link(emitEntry, route, mapOther));
    }
    if (names)
      requireAnyField(source, names, plan, 'Check its names, or declare a mapping for them.');
    return route.run(source, context, trail, target);
  }

  #addFinder(
    destination: Destination,
    from: Class | undefined,
    finders: WeakMap<object, FindRoute>,
  ): FindRoute {
    const expected = from ?? undefined;
    if (expected !== undefined) requireClass(expected, 'source class');
    const find = byClass((seen, value) => {
      const plan = this.#plan({ ...seen, expected }, destination);
      try {
        requireReadable(value, plan);
      } catch (error) {
        throw locate(error, '', pairName(plan));
      }
      return { ...this.#route(seen, plan), type: classOf(value) };
    });
    finders.set(expected ?? ANY, find);
    return find;
  }

  #plan(value: SeenValue & { readonly expected?: Class }, destination: Destination): PairPlan {
    if (typeof destination !== 'string') requireClass(destination, 'destination');
    return this.planner.plan((catalog) => {
      const source = value.expected ?? value.type;
      const type =
        typeof destination === 'string' ? catalog.named(destination, source) : destination;
      return chooseAtTop(
        { ...value, destination: type, copies: this.variant.sealed },
        this.planner,
      );
    });
  }

  #route({ type }: SeenValue, plan: PairPlan): Route {
    const isChecked =
      this.isStrict && type === Object && !isUpdate(this.variant) && namesAllItReads(plan);
    const names = isChecked ? namesOfSource(plan, this.planner.schema) : undefined;
    return { type, plan, names, run: this.compiler.compile(plan, this.variant) };
  }

  #link(emit: typeof emitEntry, { type, plan, names }: Route, mapOther: MapFunction): MapFunction {
    const entry = { type, pair: plan, variant: this.variant, names, mapOther };
    return this.compiler.link((unit) => emit(unit, entry)) as MapFunction;
  }

  #keyOf(destination: Destination): object {
    if (typeof destination === 'string') return cached(this.#names, destination, () => ({}));
    requireClass(destination, 'destination');
    return destination;
  }
}
