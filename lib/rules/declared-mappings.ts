import {
  type ClassPair,
  type Config,
  emptyRules,
  type MappingRules,
  type Naming,
  type SubtypeRule,
} from '../config/model.js';
import { type Report, reportAt } from '../errors/diagnostics.js';
import { cached } from '../runtime/cached.js';
import { type Class, isSubclass, nameOf } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import type { Converters } from './converters.js';
import { inheritAll } from './inheritance.js';
import { invert, invertTag } from './inversion.js';
import { pairName } from './pair.js';
import type { Rules } from './resolved-rules.js';

interface Entry {
  own: MappingRules;
  /** The mappings that name this one as a subtype. */
  readonly bases: Entry[];
  /** The subtypes that it has from `reverse()`, whose tags are still the forward mapping's. */
  inverted?: readonly SubtypeRule[];
  resolved?: Rules | 'resolving';
}

/** The mappings that profiles declare, by class identity, with inheritance worked out. */
export class DeclaredMappings {
  readonly all: readonly Rules[];
  /** The mapper's option. */
  readonly naming: Naming | undefined;
  readonly #byDestination = new Map<Class, Map<Class, Entry>>();

  constructor(
    { mappings, naming }: Config,
    private readonly schema: Schema,
    private readonly converters: Converters,
    private readonly report: Report,
  ) {
    this.naming = naming;
    for (const rules of mappings) {
      if (this.#entry(rules)) {
        report(
          'DUPLICATE_MAPPING',
          `${pairName(rules)} is declared twice. Keep one, or share rules with include().`,
        );
      } else {
        this.#add(rules);
      }
    }
    for (const entry of this.#entries()) this.#addSubtypes(entry);
    this.all = this.#entries().map((entry) => this.#resolve(entry));
  }

  get(pair: ClassPair): Rules | undefined {
    const entry = this.#entry(pair);
    return entry && this.#resolve(entry);
  }

  into(destination: Class): Rules[] {
    return [...(this.#byDestination.get(destination)?.values() ?? [])].map((entry) =>
      this.#resolve(entry),
    );
  }

  /** The destinations of the subtypes of all mappings into a class, at every depth. */
  subtypesOf(destination: Class): Set<Class> {
    const classes = new Set([destination]);
    for (const type of classes)
      for (const rules of this.into(type))
        for (const it of rules.subtypes) classes.add(it.destination);
    classes.delete(destination);
    return classes;
  }

  #entry({ source, destination }: ClassPair): Entry | undefined {
    return this.#byDestination.get(destination)?.get(source);
  }

  #entries(): Entry[] {
    return [...this.#byDestination.values()].flatMap((bySource) => [...bySource.values()]);
  }

  #add(own: MappingRules): Entry {
    const entry = { own, bases: [] };
    cached(this.#byDestination, own.destination, () => new Map()).set(own.source, entry);
    return entry;
  }

  #opposite({ own }: Entry): Entry | undefined {
    return own.reversed
      ? this.#entry({ source: own.destination, destination: own.source })
      : undefined;
  }

  #addSubtypes(base: Entry): void {
    const own = base.own.subtypes.filter((subtype) => this.#isSubtype(subtype, base.own));
    const inverted = (this.#opposite(base)?.own.subtypes ?? [])
      .map(({ source, destination, tag }) => ({ source: destination, destination: source, tag }))
      .filter(
        (subtype) =>
          subtype.destination !== Object && !own.some((it) => it.source === subtype.source),
      );
    base.inverted = inverted;
    base.own = { ...base.own, subtypes: [...own, ...inverted] };
    for (const subtype of base.own.subtypes) {
      const reversed = inverted.some((it) => it === subtype);
      const entry = this.#entry(subtype) ?? this.#add({ ...emptyRules(subtype), reversed });
      if (entry !== base && !entry.bases.includes(base)) entry.bases.push(base);
    }
  }

  #isSubtype(subtype: SubtypeRule, base: ClassPair): boolean {
    const report = reportAt(
      this.report,
      `${pairName(base)}: subtype(${nameOf(subtype.source)}, ${nameOf(subtype.destination)})`,
    );
    if (!subtype.tag && (subtype.source === Object || isSubclass(base.source, subtype.source))) {
      report(
        'INVALID_CONFIGURATION',
        "no class tells it apart. Give it a tag, such as { kind: 'card' }.",
      );
      return false;
    }
    if (
      subtype.tag &&
      (Object.keys(subtype.tag).length === 0 || Object.hasOwn(subtype.tag, '__proto__'))
    ) {
      report(
        'INVALID_CONFIGURATION',
        "its tag names no field. Write one such as { kind: 'card' }.",
      );
      return false;
    }
    return true;
  }

  #resolve(entry: Entry): Rules {
    if (entry.resolved === 'resolving') {
      this.report(
        'INVALID_CONFIGURATION',
        `${pairName(entry.own)} inherits from itself. Remove an include() or subtype().`,
      );
      return entry.own;
    }
    if (entry.resolved) return entry.resolved;
    entry.resolved = 'resolving';
    const opposite = this.#opposite(entry);
    // Declaration order must not matter, so several bases are taken by name.
    const bases = entry.bases.toSorted((a, b) => pairName(a.own).localeCompare(pairName(b.own)));
    const inherited = [
      ...entry.own.includes.flatMap((pair) => this.#included(pair, entry.own)),
      ...bases.map((base) => this.#resolve(base)),
      ...(opposite && opposite !== entry
        ? [invert(this.#resolve(opposite), this.schema, (pair) => this.#ifReady(pair))]
        : []),
    ];
    const subtypes = entry.own.subtypes.map((subtype) => this.#respelt(subtype, entry));
    const rules = inheritAll({ ...entry.own, subtypes }, inherited, this.schema);
    return (entry.resolved = { ...rules, naming: rules.naming ?? this.naming });
  }

  #respelt(subtype: SubtypeRule, { inverted }: Entry): SubtypeRule {
    const { source, destination, tag } = subtype;
    const forward =
      inverted?.includes(subtype) && this.#ifReady({ source: destination, destination: source });
    return tag && forward
      ? { ...subtype, tag: invertTag(tag, forward, this.schema, this.converters) }
      : subtype;
  }

  /** A mapping that is only looked at may be one that is being resolved, and that is no circle. */
  #ifReady(pair: ClassPair): Rules | undefined {
    const entry = this.#entry(pair);
    return entry?.resolved === 'resolving' ? entry.own : entry && this.#resolve(entry);
  }

  #included(pair: ClassPair, includer: ClassPair): Rules[] {
    const rules = this.get(pair);
    if (rules) return [rules];
    this.report(
      'MAPPING_NOT_FOUND',
      `${pairName(includer)}: include() names ${pairName(pair)}, which no profile declares. Declare it.`,
    );
    return [];
  }
}
