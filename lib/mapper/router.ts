import { emitArray, type MapArrayFunction } from '../emit/arrays.js';
import type { Compiler } from '../emit/compiler.js';
import { isUpdate, type MapFunction, type Variant } from '../emit/variant.js';
import { MappingError } from '../errors/errors.js';
import type { PairPlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { type Bag, cached, type Class, isClass, isObject, nameOf } from '../runtime/class.js';
import { describe, invalid, isThenable, locate } from '../runtime/failures.js';
import { mappedClassOf, unwrapReference } from '../runtime/orm-values.js';
import type { Trail } from '../runtime/trail.js';

export interface Route {
  readonly source: Class;
  readonly plan: PairPlan;
  readonly run: MapFunction;
  /** The loops of `mapArray`: each item by its own class, or all as `source`. */
  mapEach?: MapArrayFunction;
  mapEachFrom?: MapArrayFunction;
}

/** A class, or the name of a `@Mapping`. */
type Destination = Class | string;

/** Finds one variant's compiled function for a source and a destination, by class identity. */
export class Router {
  readonly #routes = new Map<unknown, Map<unknown, Route>>();
  /** Most destinations are only ever mapped from one class, which then takes one look-up. */
  readonly #first = new Map<unknown, Route>();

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
    if (!this.#first.has(destination)) this.#first.set(destination, route);
    return route;
  }

  /** `source` is neither null nor undefined. */
  for(source: unknown, destination: Destination, from?: Class): Route {
    const route = this.#first.get(destination);
    if (route !== undefined && route.source === (from ?? (source as Bag).constructor)) return route;
    return this.between(from ?? classOfSource(source, destination), destination);
  }

  /** Null and undefined come back as they are. */
  map(
    source: unknown,
    destination: Destination,
    from?: Class,
    context?: unknown,
    trail?: Trail,
  ): unknown {
    if (source === null || source === undefined) return source;
    return this.for(source, destination, from).run(source, context, trail);
  }

  mapAll(
    items: readonly unknown[],
    destination: Destination,
    from?: Class,
    context?: unknown,
  ): unknown[] {
    let index = 0;
    while (index < items.length && (items[index] === null || items[index] === undefined)) index++;
    if (index === items.length) return [...items];
    let route: Route;
    try {
      route = this.for(items[index], destination, from);
    } catch (error) {
      throw locate(error, index);
    }
    const loop = from
      ? (route.mapEachFrom ??= this.#compileLoop(route, destination, from))
      : (route.mapEach ??= this.#compileLoop(route, destination));
    return loop(items, context);
  }

  #compileLoop({ source, plan }: Route, destination: Destination, from?: Class): MapArrayFunction {
    const mapOther: MapFunction = (item, context, trail) =>
      this.map(item, destination, from, context, trail);
    return this.compiler.link((unit) =>
      emitArray(unit, source, plan, mapOther),
    ) as MapArrayFunction;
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
