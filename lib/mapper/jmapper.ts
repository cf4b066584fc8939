import { checkClass } from '../config/arguments.js';
import type { JMapperAPI } from '../config/fluent/jmapper-api.js';
import type { XmlSource } from '../config/xml/load.js';
import type { MapFunction } from '../emit/variant.js';
import type { PairPlan } from '../plan/plan.js';
import type { Side } from '../rules/pair.js';
import type { Class } from '../runtime/class.js';
import { atStartUp } from './engine.js';
import type { Explanation } from './explain.js';
import {
  type CreateModes,
  earlyResult,
  type EnrichModes,
  NullPointerControl,
  parseCall,
} from './jmapper-calls.js';
import { Modes } from './jmapper-modes.js';
import { createEngine, withChosenClass } from './jmapper-setup.js';

/** Whose rules to use where both classes have some. */
export enum ChooseConfig {
  DESTINATION = 'DESTINATION',
  SOURCE = 'SOURCE',
}

const SIDES: ReadonlyMap<unknown, Side> = new Map([
  [ChooseConfig.DESTINATION, 'destination'],
  [ChooseConfig.SOURCE, 'source'],
]);

/** Maps one pair of classes, as Java's JMapper does. The destination comes first. */
export class JMapper<Destination, Source> {
  readonly #modes: Modes;
  readonly #create: MapFunction;
  #factory: (() => Destination) | undefined;

  /** Checks the whole mapping now, and throws all its problems in one error. */
  constructor(
    destination: Class<Destination>,
    source: Class<Source>,
    configuration?: JMapperAPI | XmlSource,
  );
  constructor(
    destination: Class<Destination>,
    source: Class<Source>,
    choice: ChooseConfig | undefined,
    configuration?: JMapperAPI | XmlSource,
  );
  constructor(
    destination: Class,
    source: Class,
    third?: JMapperAPI | XmlSource,
    fourth?: JMapperAPI | XmlSource,
  ) {
    const side = SIDES.get(third);
    let plan!: PairPlan;
    const engine = createEngine(side ? fourth : (third ?? fourth), {
      adapt:
        side &&
        ((config) =>
          side === 'source'
            ? withChosenClass(config, source, destination)
            : withChosenClass(config, destination, source)),
      check({ planner }, diagnostics) {
        const { report } = diagnostics;
        if (
          !checkClass(destination, 'The destination of JMapper', report) ||
          !checkClass(source, 'The source of JMapper', report)
        )
          return;
        diagnostics.collect(() => {
          plan = atStartUp(() =>
            planner.plan((catalog) => catalog.forJMapper(source, destination, side)),
          );
        });
      },
    });
    this.#modes = new Modes(engine, plan, side === undefined);
    this.#create = this.#modes.entry({ operation: 'create', unary: true });
  }

  /** Makes new destinations with this function. Nested objects are made as before. */
  destinationFactory(factory: (() => Destination) | { make(): Destination }): this {
    this.#factory = typeof factory === 'function' ? factory : () => factory.make();
    return this;
  }

  /** A new destination. */
  getDestination(source: Source): Destination;
  /** A new destination, or null for a null source or `ONLY_NULL_FIELDS`. */
  getDestination(source: Source | null | undefined, ...modes: CreateModes): Destination | null;
  /** Enriches and returns `destination`. Collections are appended to. */
  getDestination(destination: Destination, source: Source, ...modes: EnrichModes): Destination;
  /** Enriches and returns `destination`, or null where either object is. */
  getDestination(
    destination: Destination | null | undefined,
    source: Source | null | undefined,
    ...modes: EnrichModes
  ): Destination | null;
  getDestination(...args: unknown[]): unknown {
    if (args.length === 1 && this.#factory === undefined) return this.#create(args[0]) ?? null;
    return this.#call(NullPointerControl.ALL, ...args);
  }

  /** Like `getDestination`, but a null argument is an error. */
  getDestinationWithoutControl(source: Source): Destination;
  getDestinationWithoutControl(destination: Destination, source: Source): Destination;
  getDestinationWithoutControl(...args: unknown[]): unknown {
    return this.#call(NullPointerControl.NOT_ANY, ...args);
  }

  /** Where each field comes from, the generated code, and any warnings. */
  explain(): Explanation {
    return this.#modes.explain();
  }

  #call(control: NullPointerControl, ...args: unknown[]): unknown {
    const call = parseCall(args, control);
    const early = earlyResult(call);
    return early ? early.result : this.#modes.run(call, this.#factory);
  }
}
