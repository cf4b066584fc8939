import type { Compiler } from '../emit/compiler.js';
import { emitArrayEntry, emitEntry } from '../emit/entries.js';
import { isUpdate, type MapFunction, type Variant } from '../emit/variant.js';
import { MappingError } from '../errors/errors.js';
import type { Planner } from '../plan/planner.js';
import type { PairPlan } from '../plan/plan.js';
import { cached } from '../runtime/cached.js';
import { type Bag, type Class, isClass, isObject, nameOf } from '../runtime/class.js';
import { describe, invalid, isThenable, locate } from '../runtime/failures.js';
import { mappedClassOf, unwrapReference } from '../runtime/orm-values.js';
import { chain, mapEach } from '../runtime/promises.js';
import { Trail } from '../runtime/trail.js';

export interface Route {
  readonly source: Class;
  readonly plan: PairPlan;
  readonly run: MapFunction;
  /** The loops of `mapArray`: each item by its own class, or all as `source`. */
  mapEach?: MapFunction;
  mapEachFrom?: MapFunction;
}

/** A class, or the name of a `@Mapping`. */
type Destination = Class | string;

/** Finds one variant's compiled function for a source and a destination, by class identity. */
export class Router {
  readonly #routes = new Map<unknown, Map<unknown, Route>>();
  /** Most destinations are only ever mapped from one class, so each has an entry made for the first. */
  readonly #entries = new Map<unknown, MapFunction>();

  constructor(
    private readonly planner: Planner,
    private readonly compiler: Compiler,
    private readonly variant: Variant,
  ) {}

  plan(source: Class, destination: Destination): PairPlan {
    requireClass(source, 'source class');
    if (typeof destination !== 'string') requireClass(destination, 'destination');
    return this.planner.plan((catalog) => {
      const type =
        typeof destination === 'string' ? catalog.named(destination, source) : destination;
      return isUpdate(this.variant)
        ? catalog.forUpdate(source, type)
        : catalog.forCall(source, type);
    });
  }

  between(source: Class, destination: Destination): Route {
    const known = this.#routes.get(destination)?.get(source);
    if (known) return known;
    const plan = this.plan(source, destination);
    const route = { source, plan, run: this.compiler.compile(plan, this.variant) };
    cached(this.#routes, destination, () => new Map()).set(source, route);
    return route;
  }

  /** `source` is neither null nor undefined. */
  for(source: unknown, destination: Destination, from?: Class): Route {
    const known = this.#routes.get(destination)?.get(from ?? (source as Bag).constructor);
    return known ?? this.between(from ?? classOfSource(source, destination), destination);
  }

  /** Null and undefined come back as they are. */
  map(
    source: unknown,
    destination: Destination,
    from?: Class,
    context?: unknown,
    trail?: Trail,
  ): unknown {
    const entry = from === undefined ? this.#entries.get(destination) : undefined;
    return entry
      ? entry(source, context, trail)
      : this.#findAndRun(source, destination, from, context, trail);
  }

  /** Null and undefined change nothing. */
  mapInto(source: unknown, target: Bag, from?: Class, context?: unknown): unknown {
    const entry = from === undefined ? this.#entries.get(target.constructor) : undefined;
    return entry
      ? entry(source, context, undefined, target)
      : this.#findAndRun(source, mappedClassOf(target), from, context, undefined, target);
  }

  #findAndRun(
    source: unknown,
    destination: Destination,
    from?: Class,
    context?: unknown,
    trail?: Trail,
    target?: unknown,
  ): unknown {
    if (source === null || source === undefined) return source;
    const route = this.for(source, destination, from);
    if (from === undefined && !this.#entries.has(destination)) {
      const mapOther: MapFunction = (other, ...rest) =>
        this.#findAndRun(other, destination, undefined, ...rest);
      const entry = { type: route.source, pair: route.plan, variant: this.variant, mapOther };
      this.#entries.set(
        destination,
        this.compiler.link((unit) => emitEntry(unit, entry)) as MapFunction,
      );
    }
    return route.run(source, context, trail, target);
  }

  mapAll(
    items: readonly unknown[],
    destination: Destination,
    from?: Class,
    context?: unknown,
  ): unknown {
    let index = 0;
    while (index < items.length && (items[index] === null || items[index] === undefined)) index++;
    if (index === items.length) return [...items];
    // The first item's class picks the loop, so that has to be there.
    if (this.variant.async && isThenable(items[index])) {
      const settled = mapEach(items, (item) => item);
      return chain(settled, (all) => this.mapAll(all, destination, from, context));
    }
    let route: Route;
    try {
      route = this.for(items[index], destination, from);
    } catch (error) {
      throw locate(error, index);
    }
    const loop = from
      ? (route.mapEachFrom ??= this.#compileLoop(route, destination, from))
      : (route.mapEach ??= this.#compileLoop(route, destination));
    return loop(items, context, route.plan.tracked || this.variant.async ? new Trail() : undefined);
  }

  #compileLoop({ source, plan }: Route, destination: Destination, from?: Class): MapFunction {
    const mapOther: MapFunction = (item, context, trail) =>
      this.map(item, destination, from, context, trail);
    return this.compiler.link((unit) =>
      emitArrayEntry(unit, { type: source, pair: plan, variant: this.variant, mapOther }),
    ) as MapFunction;
  }
}

function classOfSource(wrapped: unknown, destination: Destination): Class {
  const source = unwrapReference(wrapped);
  if (isObject(source) && !isThenable(source)) return mappedClassOf(source);
  throw locate(
    invalid('an object', source),
    '',
    isClass(destination) ? `to ${nameOf(destination)}` : undefined,
  );
}

function requireClass(type: unknown, role: string): void {
  if (isClass(type)) return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: `the ${role} must be a class, but is ${describe(type)}`,
    fix: 'If you passed one, look for a circular import.',
  });
}
