import type { Report } from '../errors/diagnostics.js';
import type { Warn } from '../errors/warnings.js';
import { fieldName, pairName } from '../rules/pair.js';
import type { Rules } from '../rules/resolved-rules.js';
import { declared } from '../rules/recipe.js';
import { cached } from '../runtime/cached.js';
import { type Class, nameOf } from '../runtime/class.js';
import { heldClasses } from '../schema/field-type.js';
import type { Planning } from './context.js';
import { type HandOns, handOnsOf } from './hand-ons.js';
import { type OpenRead, openReads, reportOpenRead } from './open-reads.js';
import { DEFAULT_SCOPE, type PairPlan, type RequestShape, type SubtypePlan } from './plan.js';
import { nestedPairs, reachablePairs } from './reach.js';

/** Studies the mappings that requests feed, and reports where a client could choose what to write. */
export class Requests {
  /** Each class that some request is read into, with its untyped fields that take any data. */
  readonly #freeForm = new WeakMap<Class, Set<string>>();
  readonly #handOns = new WeakMap<PairPlan, HandOns>();

  constructor(
    private readonly planning: Planning,
    private readonly report: Report,
  ) {}

  shape(dto: Class, mapping: PairPlan): RequestShape {
    const { schema } = this.planning;
    const { certain, handedOn } = this.#pairsFedBy(dto, mapping);
    const subtypes = new Map<Class, readonly SubtypePlan[]>();
    for (const { source, body } of [...handedOn.filter((it) => it.source !== dto), ...certain])
      if (body.subtypes.length > 0) subtypes.set(source, body.subtypes);

    const reads = [...certain, ...handedOn].flatMap((pair) => openReads(pair, this.planning));
    const freeForm = new Map<Class, Set<string>>();
    for (const { owner, name, feeds } of reads)
      if (feeds === 'json') cached(freeForm, owner, () => new Set()).add(name);
    const inputs = [dto, ...[...subtypes.values()].flat().map((it) => it.pair.source)];
    for (const input of inputs.filter((it) => it !== Object))
      for (const type of schema.reachedFrom({ kind: 'class', class: input })) {
        const names = cached(this.#freeForm, type, () => new Set());
        freeForm.get(type)?.forEach((name) => names.add(name));
      }
    for (const read of reads)
      if (read.feeds === 'class' && (certain.has(read.pair) || this.#takesObjects(read)))
        reportOpenRead(read, this.report);
    return { freeForm, subtypes };
  }

  /** A spread has no class by which a call could refuse it. */
  warnOfOpenNames(dto: Class, mapping: PairPlan, warn: Warn): void {
    const { certain, handedOn } = this.#pairsFedBy(dto, mapping);
    for (const pair of [...certain, ...handedOn])
      for (const { source, destination, field } of this.#handOnsOf(pair).openNames) {
        const [held = destination] = heldClasses(field.type);
        warn(
          'UNKNOWN_SOURCE_TYPE',
          `${fieldName(source, field.name)} has no class, so if a function of ${pairName(pair)} hands it on, a client chooses which fields of ` +
            `${fieldName(destination, field.name)} to write. Declare the nested DTO, or say what gets in with api.mapping(Object, ${nameOf(held)}).`,
        );
      }
  }

  /** For a pair that start-up could not foresee, since a function gave its source and no profile declares it. */
  checkUnforeseen(plan: PairPlan): void {
    for (const pair of reachablePairs(plan))
      for (const read of openReads(pair, this.planning))
        if (read.feeds === 'class' && this.#takesObjects(read)) reportOpenRead(read, this.report);
  }

  #handOnsOf(pair: PairPlan): HandOns {
    return cached(this.#handOns, pair, () => handOnsOf(pair, this.planning));
  }

  #takesObjects({ owner, name, holdsJson }: OpenRead): boolean {
    const freeForm = this.#freeForm.get(owner);
    return freeForm !== undefined && (holdsJson || freeForm.has(name));
  }

  #pairsFedBy(dto: Class, mapping: PairPlan): { certain: Set<PairPlan>; handedOn: PairPlan[] } {
    const pairOf = (rules: Rules): PairPlan => this.planning.pair(declared(rules), DEFAULT_SCOPE);
    const certain = new Set([mapping]);
    // A handler that takes the DTO itself will use one of its declared mappings.
    if (mapping.destination === dto)
      for (const rules of this.planning.catalog.mappings.all)
        if (rules.source === dto) certain.add(pairOf(rules));
    for (const pair of certain) for (const nested of nestedPairs(pair)) certain.add(nested);
    const reached = new Set(certain);
    for (const pair of reached) {
      const handed = [...this.#handOnsOf(pair).declared].map(pairOf);
      for (const further of [...nestedPairs(pair), ...handed]) reached.add(further);
    }
    return { certain, handedOn: [...reached].slice(certain.size) };
  }
}
