import type { Report } from '../errors/diagnostics.js';
import { declared } from '../rules/recipe.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import type { Planning } from './context.js';
import { type OpenRead, openReads, reportOpenRead } from './open-reads.js';
import { DEFAULT_SCOPE, type PairPlan, type RequestShape, type SubtypePlan } from './plan.js';
import { flattenValue, reachablePairs } from './reach.js';

/** Studies the mappings that requests feed, and reports where a client could choose what to write. */
export class Requests {
  /** Each class that some request is read into, with its untyped fields that take any data. */
  readonly #freeForm = new WeakMap<Class, Set<string>>();

  constructor(
    private readonly planning: Planning,
    private readonly report: Report,
  ) {}

  shape(dto: Class, mapping: PairPlan): RequestShape {
    const { schema } = this.planning;
    // A handler that takes the DTO itself will use one of its declared mappings.
    const later = mapping.destination === dto ? this.#declaredFrom(new Set([dto])) : [];
    const certain = new Set([mapping, ...later].flatMap((it) => [...reachablePairs(it)]));
    const held = schema.reachedFrom({ kind: 'class', class: dto });
    const handedOn = this.#handedOn(certain, held);

    const subtypes = new Map<Class, readonly SubtypePlan[]>();
    for (const { source, body } of [...handedOn.filter((it) => it.source !== dto), ...certain])
      if (body.subtypes.length > 0) subtypes.set(source, body.subtypes);

    const reads = [...certain, ...handedOn].flatMap((pair) => openReads(pair, schema));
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

  /** For a pair that start-up could not foresee, since a function gave its source and no profile declares it. */
  checkUnforeseen(plan: PairPlan): void {
    for (const pair of reachablePairs(plan))
      for (const read of openReads(pair, this.planning.schema))
        if (read.feeds === 'class' && this.#takesObjects(read)) reportOpenRead(read, this.report);
  }

  #takesObjects({ owner, name, holdsJson }: OpenRead): boolean {
    const freeForm = this.#freeForm.get(owner);
    return freeForm !== undefined && (holdsJson || freeForm.has(name));
  }

  /** A function may hand on any DTO that the request holds, which then takes its mapping into what the field holds. */
  #handedOn(certain: ReadonlySet<PairPlan>, held: ReadonlySet<Class>): PairPlan[] {
    const offers = this.#declaredFrom(held);
    const reached = new Set(certain);
    for (const { body } of reached)
      for (const part of body.fields.flatMap((field) => flattenValue(field.value))) {
        if (part.kind !== 'dynamic') continue;
        const filled = this.planning.schema.reachedFrom({ kind: 'class', class: part.destination });
        for (const offer of offers.filter((it) => filled.has(it.destination)))
          for (const pair of reachablePairs(offer)) reached.add(pair);
      }
    return [...reached].slice(certain.size);
  }

  #declaredFrom(sources: ReadonlySet<Class>): PairPlan[] {
    return this.planning.catalog.mappings.all
      .filter(({ source }) => sources.has(source))
      .map((rules) => this.planning.pair(declared(rules), DEFAULT_SCOPE));
  }
}
