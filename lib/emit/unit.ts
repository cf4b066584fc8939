import type { DynamicPlan, PairPlan } from '../plan/plan.js';
import { cached } from '../runtime/cached.js';
import { type Class, nameOf } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { type Code, format, joined, js, Names } from './code.js';
import { evaluate } from './evaluate.js';
import { type MapFunction, type Variant, variantKey } from './variant.js';
import * as runtime from '../runtime/index.js';

/** What a unit needs from outside. */
export interface Linker {
  readonly maxDepth: number;
  readonly schema: Schema;
  compile(pair: PairPlan, variant: Variant): MapFunction;
  compiled(pair: PairPlan, variant: Variant): MapFunction | undefined;
  dynamic(node: DynamicPlan, variant: Variant, known?: PairPlan): MapFunction;
  emitPair(unit: Unit, name: Code, pair: PairPlan, variant: Variant): Code;
}

interface PairFunction {
  readonly name: Code;
  readonly pair: PairPlan;
  readonly variant: Variant;
}

/** Functions that are compiled together, and the values that they refer to. */
export class Unit {
  readonly names = new Names();
  readonly #references = new Map<unknown, Code>();
  readonly #pairNames = new Map<PairPlan, Map<string, Code>>();
  readonly #pairFunctions: PairFunction[] = [];
  readonly #helpers: Code[] = [];

  constructor(readonly linker: Linker) {}

  /** A value that goes in by reference, never as text. */
  reference(value: unknown, hint: string): Code {
    return cached(this.#references, value, () => this.names.next(hint));
  }

  class(type: Class): Code {
    return type === Object ? js`Object` : this.reference(type, nameOf(type));
  }

  /** A call to the run-time library. */
  call(name: keyof typeof runtime, ...args: readonly (Code | string | number | undefined)[]): Code {
    return js`${this.reference(runtime[name], name)}(${joined(args)})`;
  }

  /** The name of a pair's function, which is written later if no earlier unit holds it. */
  pair(pair: PairPlan, variant: Variant): Code {
    return cached(
      cached(this.#pairNames, pair, () => new Map()),
      variantKey(variant),
      () => {
        const prefix = variant.operation === 'create' ? '' : variant.operation;
        const hint = `${prefix}${nameOf(pair.source)}To${nameOf(pair.destination)}`;
        const compiled = this.linker.compiled(pair, variant);
        if (compiled) return this.reference(compiled, hint);
        const name = this.names.next(hint);
        this.#pairFunctions.push({ name, pair, variant });
        return name;
      },
    );
  }

  /** The same for a function that is seldom called, which is compiled then. */
  seldom(pair: PairPlan, variant: Variant): Code {
    const run: MapFunction = (...args) => this.linker.compile(pair, variant)(...args);
    return this.reference(run, `${variant.operation}${nameOf(pair.destination)}`);
  }

  helper(hint: string, write: (name: Code) => Code): Code {
    const name = this.names.next(hint);
    this.#helpers.push(write(name));
    return name;
  }

  /** The text of every function asked for so far, and of those that they call. Call it once. */
  write(): string {
    const functions: Code[] = [];
    for (const { name, pair, variant } of this.#pairFunctions) {
      functions.push(this.linker.emitPair(this, name, pair, variant));
    }
    return [...functions, ...this.#helpers].map(format).join('\n\n');
  }

  /** Returns the function named `entry`, and hands each pair's function to `keep`. */
  compile(
    entry: Code,
    keep: (pair: PairPlan, variant: Variant, compiled: MapFunction) => void,
  ): unknown {
    const text = this.write();
    // Constants, unlike parameters, let the engine inline what they hold.
    const head = js`const [${joined([...this.#references.values()])}] = references;`;
    const tail = js`return [${joined([entry, ...this.#pairFunctions.map(({ name }) => name)])}];`;
    const link = evaluate(['references'], `${String(head)}\n${text}\n${String(tail)}`);
    const [result, ...functions] = link([...this.#references.keys()]) as MapFunction[];
    this.#pairFunctions.forEach(({ pair, variant }, index) =>
      keep(pair, variant, functions[index] as MapFunction),
    );
    return result;
  }
}
