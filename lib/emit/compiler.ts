import type { Planner } from '../plan/planner.js';
import type { DynamicPlan, PairPlan } from '../plan/plan.js';
import { cached } from '../runtime/cached.js';
import type { Schema } from '../schema/schema.js';
import type { Code } from './code.js';
import { mapAny } from './dispatch.js';
import { emitPair } from './pairs.js';
import { type Linker, Unit } from './unit.js';
import { forPair, type MapFunction, type Variant, variantKey } from './variant.js';

/** Compiles plans to functions, each variant on its first use. */
export class Compiler implements Linker {
  readonly emitPair = emitPair;
  readonly #functions = new WeakMap<PairPlan, Map<string, MapFunction>>();

  constructor(
    private readonly planner: Planner,
    readonly maxDepth: number,
  ) {}

  get schema(): Schema {
    return this.planner.schema;
  }

  compile(pair: PairPlan, variant: Variant): MapFunction {
    return (
      this.compiled(pair, variant) ?? (this.link((unit) => unit.pair(pair, variant)) as MapFunction)
    );
  }

  /** Compiles the function that `write` names, with all that it calls. */
  link(write: (unit: Unit) => Code): unknown {
    const unit = new Unit(this);
    return unit.compile(write(unit), (pair, variant, compiled) => {
      cached(this.#functions, pair, () => new Map()).set(variantKey(variant), compiled);
    });
  }

  /** The code of a pair and all that it calls, for people to read. */
  source(pair: PairPlan): string {
    const { maxDepth, schema } = this;
    const unit = new Unit({
      maxDepth,
      schema,
      emitPair,
      compile: this.compile.bind(this),
      compiled: () => undefined,
      dynamic: this.dynamic.bind(this),
    });
    unit.pair(pair, { operation: 'create' });
    return unit.write();
  }

  compiled(pair: PairPlan, variant: Variant): MapFunction | undefined {
    return this.#functions.get(pair)?.get(variantKey(variant));
  }

  dynamic(node: DynamicPlan, variant: Variant, known?: PairPlan): MapFunction {
    return mapAny(node, variant, this.planner, (plan) => {
      // The declared class's plan tells whether data can recurse. Another plan is not part of that.
      const isUnforeseen = known && plan !== known && this.planner.mayRecurse(node.destination);
      return this.compile(
        plan,
        forPair(plan, isUnforeseen ? { ...variant, tracked: true } : variant),
      );
    });
  }
}
