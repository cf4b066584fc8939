import { MappingError } from '../errors/errors.js';
import type { DynamicPlan, PairPlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../runtime/cached.js';
import { type Class, isObject, nameOf } from '../runtime/class.js';
import { describe, isThenable, unexpectedPromise } from '../runtime/failures.js';
import { mappedClassOf, unwrapReference } from '../runtime/orm-values.js';
import { isBlank } from '../runtime/scalars.js';
import type { Code } from './code.js';
import { emitPair } from './pairs.js';
import { type Linker, Unit } from './unit.js';
import { forPair } from './values.js';
import { type MapFunction, type Variant, variantKey } from './variant.js';

/** Compiles plans to functions, each variant on its first use. */
export class Compiler implements Linker {
  readonly emitPair = emitPair;
  readonly #functions = new Map<PairPlan, Map<string, MapFunction>>();

  constructor(
    private readonly planner: Planner,
    readonly maxDepth: number,
  ) {}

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
    const { maxDepth } = this;
    const unit = new Unit({
      maxDepth,
      emitPair,
      compiled: () => undefined,
      dynamic: this.dynamic.bind(this),
    });
    unit.pair(pair, { operation: 'create' });
    return unit.write();
  }

  compiled(pair: PairPlan, variant: Variant): MapFunction | undefined {
    return this.#functions.get(pair)?.get(variantKey(variant));
  }

  /** A function that picks a nested object's mapping by its class, and compiles it on first sight. */
  dynamic(node: DynamicPlan, variant: Variant): MapFunction {
    const byClass = new WeakMap<Class, MapFunction>();
    const refuse = (value: unknown): never => {
      throw notAnObject(value, node.destination, this.planner.schema.of(node.destination).isOpaque);
    };
    const choose = (type: Class): MapFunction => {
      const plan = this.planner.planDynamic(node, type, variant.sealed ?? false);
      if (plan === 'as is') return (value) => value;
      if (plan === 'refuse') return refuse;
      return this.compile(plan, forPair(plan, variant));
    };
    return (wrapped, context, trail, current) => {
      const value = unwrapReference(wrapped);
      if (value === null || value === undefined) return value;
      if (isThenable(value)) throw unexpectedPromise(value);
      if (isBlank(value)) return undefined;
      if (!isObject(value)) return refuse(value);
      const type = mappedClassOf(value);
      return cached(byClass, type, () => choose(type))(value, context, trail, current);
    };
  }
}

function notAnObject(value: unknown, destination: Class, isOpaque: boolean): MappingError {
  const name = nameOf(destination);
  return new MappingError('INVALID_VALUE', {
    reason: `expected ${isOpaque ? `an instance of ${name}` : 'an object'}, but got ${describe(value)}`,
    fix: `If that can stand for ${name}, declare api.converter(...) for it; if ${name} is a DTO, check that its fields are declared.`,
  });
}
