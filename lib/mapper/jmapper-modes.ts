import { byClass, requireReadable } from '../emit/dispatch.js';
import { emitEntry } from '../emit/entries.js';
import type { FieldFilter, MapFunction, Operation, Variant } from '../emit/variant.js';
import type { PairPlan } from '../plan/plan.js';
import { chooseAtTop } from '../rules/choice/choose.js';
import { pairName } from '../rules/pair.js';
import { cached } from '../runtime/cached.js';
import type { Bag, Class } from '../runtime/class.js';
import { locate } from '../runtime/failures.js';
import { asObject, fromFactory } from '../runtime/objects.js';
import type { Engine } from './engine.js';
import { explain, type Explanation } from './explain.js';
import type { Call } from './jmapper-calls.js';

/** One pair's functions, each mode compiled on its first use. */
export class Modes {
  readonly #functions = new Map<string, MapFunction>();

  constructor(
    private readonly engine: Engine,
    readonly plan: PairPlan,
    /** False where one side's rules were chosen, which then hold for every source. */
    private readonly followsSubclasses = false,
  ) {}

  /** The function for a variant. It takes any source. */
  entry(variant: Variant): MapFunction {
    const { compiler } = this.engine;
    const { plan } = this;
    const wayFor = byClass(({ type }, value) => {
      const own = this.#planFor(type);
      requireReadable(value, own);
      return compiler.compile(own, variant);
    });
    const mapOther: MapFunction = (wrapped, ...rest) => {
      try {
        const source =
          wrapped instanceof plan.source && plan.source !== Object
            ? (wrapped as Bag)
            : asObject(wrapped);
        return source && wayFor(source)(source, ...rest);
      } catch (error) {
        throw locate(error, '', pairName(plan));
      }
    };
    const entry = { type: plan.source, pair: plan, variant, mapOther };
    return compiler.link((unit) => emitEntry(unit, entry)) as MapFunction;
  }

  run(call: Call, factory?: () => unknown): unknown {
    const operation = call.enriches ? 'update' : factory ? 'fill' : 'create';
    // A nested object that is made for a null field keeps its defaults, as in Java.
    const sourceFilter = call.destinationFilter === 'null' ? 'valued' : call.sourceFilter;
    const destinationFilter = sourceFilter === 'null' ? 'valued' : call.destinationFilter;
    const destination = operation === 'fill' ? this.#make(factory) : call.destination;
    return this.#function(operation, sourceFilter, destinationFilter)(
      call.source,
      undefined,
      undefined,
      destination,
    );
  }

  explain(): Explanation {
    return explain(this.plan, this.engine.compiler.source(this.plan));
  }

  #function(
    operation: Operation,
    sourceFilter: FieldFilter,
    destinationFilter: FieldFilter,
  ): MapFunction {
    return cached(this.#functions, operation + sourceFilter + destinationFilter, () =>
      this.entry({
        operation,
        sourceFilter,
        destinationFilter,
        append: operation === 'update',
      }),
    );
  }

  /** As in Java, the classes' own rules are those of the two classes that were named. */
  #planFor(type: Class): PairPlan {
    const { planner } = this.engine;
    const { source: expected, destination } = this.plan;
    const hasProfile =
      this.followsSubclasses && type !== Object && planner.catalog.declaredFor(type, destination);
    return hasProfile
      ? planner.plan(() => chooseAtTop({ type, expected, destination }, planner))
      : this.plan;
  }

  #make(factory?: () => unknown): unknown {
    try {
      return fromFactory(factory?.());
    } catch (error) {
      throw locate(error, '', pairName(this.plan));
    }
  }
}
