import { classesIn } from '../config/class-rules.js';
import { mappingFields, mappingMarks } from '../config/decorators/mapping.js';
import type { ClassPair, Config } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import { type Class, isSubclass, lineage, nameOf } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { RuleBook } from './class-rules/rule-book.js';
import { destinationNamed, markFor, marksOf } from './conventions/marks.js';
import { DeclaredMappings } from './declared-mappings.js';
import type { Rules } from './inheritance.js';
import { pairName, type Side } from './pair.js';

/** What a pair is planned from. */
export type Recipe = ClassPair &
  (
    | { readonly kind: 'declared'; readonly rules: Rules }
    | { readonly kind: 'class-rules'; readonly side: Side }
    | { readonly kind: 'convention' }
    | { readonly kind: 'by-name' }
  );

export function byName(source: Class, destination: Class): Recipe {
  return { kind: 'by-name', source, destination };
}

export function declared(rules: Rules): Recipe {
  return { kind: 'declared', source: rules.source, destination: rules.destination, rules };
}

/** Finds the mapping for a pair of classes. */
export class Catalog {
  readonly mappings: DeclaredMappings;
  readonly book: RuleBook;
  /** The classes of the `classes` option and of `api.xml`. */
  readonly listed: ReadonlySet<Class>;

  constructor(
    config: Config,
    schema: Schema,
    private readonly report: Report,
  ) {
    this.listed = new Set(config.classLists.flatMap((list) => classesIn(list)));
    this.mappings = new DeclaredMappings(config.mappings, schema, report);
    this.book = new RuleBook(config, report);
  }

  /** The pair's own mapping: a profile's, nearest ancestor of the source first, else the classes' own. */
  find(source: Class, destination: Class, preferred?: Side): Recipe | undefined {
    return this.#declared(source, destination) ?? this.#configured(source, destination, preferred);
  }

  /** Whether any mapping is known to end in this class. */
  leadsTo(destination: Class): boolean {
    return (
      this.mappings.into(destination).length > 0 ||
      this.book.fieldRules(destination) !== undefined ||
      marksOf(destination, this.report).length > 0
    );
  }

  /** The destination of `map(source, name)`. */
  named(name: string, source: Class): Class {
    const known = [...this.listed, ...this.mappings.all.map((rules) => rules.destination)];
    return destinationNamed(name, source, known, this.report);
  }

  /** The mapping for a call. `source` is `Object` for a plain object. */
  forCall(source: Class, destination: Class): Recipe {
    const isCopy = destination !== Object && isSubclass(source, destination);
    const recipe =
      this.#declaredForCall(source, destination) ??
      this.#configured(source === Object ? this.#onlyPeer(destination) : source, destination) ??
      (isCopy ? byName(destination, destination) : undefined);
    if (recipe) return recipe;
    throw this.#notFound(source, destination);
  }

  /** The mapping for an update, whose destination may be a subclass or have no class to go by. */
  forUpdate(source: Class, destination: Class): Recipe {
    const targets = destination === Object ? this.#targetsOf(source) : lineage(destination);
    const declaredFor = targets.find((target) => this.#declaredForCall(source, target));
    return this.forCall(
      source,
      declaredFor ?? this.book.nearestPeer(source, destination) ?? destination,
    );
  }

  /** The mapping of `new JMapper(...)`: for these very classes, by the chosen side's rules if one is chosen. */
  forJMapper(source: Class, destination: Class, chosen?: Side): Recipe {
    const pair = { source, destination };
    const sides = chosen ? [chosen] : (['destination', 'source'] as const);
    // A class with rules for other classes only is still taken, to report that nothing is related.
    const side =
      (chosen ? undefined : this.book.configuredSide(pair)) ??
      sides.find((it) => this.book.fieldRules(pair[it]));
    const recipe =
      (chosen ? undefined : this.#declared(source, destination)) ??
      (side
        ? { ...pair, kind: 'class-rules', side }
        : chosen
          ? undefined
          : this.#configured(source, destination));
    if (recipe) return recipe;
    throw new MappingError('MAPPING_NOT_FOUND', {
      pair: pairName(pair),
      reason: chosen
        ? `the chosen ${nameOf(pair[chosen])} has no rules`
        : 'neither class has rules',
      fix: 'Add @JMap or @JGlobalMap, or pass XML or a JMapperAPI that names the class.',
    });
  }

  #declared(source: Class, destination: Class): Recipe | undefined {
    for (const candidate of source === Object ? [Object] : lineage(source)) {
      const rules = this.mappings.get({ source: candidate, destination });
      if (rules) return declared(rules);
    }
    return undefined;
  }

  #declaredForCall(source: Class, destination: Class): Recipe | undefined {
    const recipe = this.#declared(source, destination);
    if (recipe || source !== Object) return recipe;
    const rules = this.mappings.into(destination);
    checkUnambiguous(
      rules.map((it) => it.source),
      destination,
    );
    return rules[0] && declared(rules[0]);
  }

  /** Outside a JMapper mapping, a class and a subclass that adds no rules are a plain copy of each other. */
  #configured(type: Class, destination: Class, preferred?: Side): Recipe | undefined {
    if (
      !preferred &&
      isSubclass(type, destination) &&
      this.#ruleCount(type) === this.#ruleCount(destination)
    )
      return undefined;
    const source = this.book.nearestPeer(destination, type) ?? type;
    const isMarked = (side: Side): boolean =>
      markFor({ source, destination }, side, this.report) !== undefined;
    if (source !== destination && (isMarked('destination') || isMarked('source')))
      return { kind: 'convention', source, destination };
    const side = this.book.configuredSide({ source, destination }, preferred);
    return side && { kind: 'class-rules', source, destination, side };
  }

  #ruleCount(type: Class): number {
    const { external, decorated } = this.book.of(type);
    return (
      external.length +
      decorated.length +
      mappingMarks.inherited(type).length +
      mappingFields.inherited(type).length
    );
  }

  /** Rules that name their classes would all be skipped for a plain object. */
  #onlyPeer(destination: Class): Class {
    const named = this.book
      .peersOf(destination)
      .flatMap((peer) => this.book.names.resolve(peer) ?? []);
    const peers = [
      ...new Set([
        ...named,
        ...marksOf(destination, this.report).flatMap((mark) => mark.peers.source),
      ]),
    ];
    checkUnambiguous(peers, destination);
    return peers[0] ?? Object;
  }

  #targetsOf(source: Class): Class[] {
    const sources = [source, ...lineage(source)];
    const targets = this.mappings.all
      .filter((rules) => sources.includes(rules.source))
      .map((rules) => rules.destination);
    if (targets.length <= 1) return targets;
    throw new MappingError('AMBIGUOUS_MAPPING', {
      pair: `${nameOf(source)} into an object with no class`,
      reason: `it could be any of ${targets.map(nameOf).join(', ')}`,
      fix: 'Update an instance of the destination class, or map to a new one and assign it.',
    });
  }

  #notFound(source: Class, destination: Class): MappingError {
    const known = this.mappings.into(destination).map((rules) => nameOf(rules.source));
    const hint = known.length > 0 ? ` Mappings into it start from: ${known.join(', ')}.` : '';
    const declare = `Declare api.mapping(${nameOf(source)}, ${nameOf(destination)}) in a profile.${hint}`;
    return new MappingError('MAPPING_NOT_FOUND', {
      pair: pairName({ source, destination }),
      reason: 'there is no such mapping',
      fix:
        Symbol.iterator in (source.prototype as object)
          ? 'For a collection, use mapArray.'
          : declare,
    });
  }
}

function checkUnambiguous(sources: readonly Class[], destination: Class): void {
  if (sources.length < 2) return;
  const names = sources.map(nameOf);
  throw new MappingError('AMBIGUOUS_MAPPING', {
    pair: `a plain object to ${nameOf(destination)}`,
    reason: `it could be any of ${names.join(', ')}`,
    fix: `Say which with the option { from: ${names[0]} }.`,
  });
}
