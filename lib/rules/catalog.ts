import { classesIn } from '../config/class-rules.js';
import { mappingFields, mappingMarks } from '../config/decorators/mapping.js';
import type { Config } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import { type Class, isSubclass, lineage, nameOf } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { RuleBook } from './class-rules/rule-book.js';
import { destinationNamed, markFor, marksOf } from './conventions/marks.js';
import type { Converters } from './converters.js';
import { DeclaredMappings } from './declared-mappings.js';
import { pairName, type Side } from './pair.js';
import { declared, type Recipe } from './recipe.js';

/** The mappings that there are, by their pair of classes. */
export class Catalog {
  readonly mappings: DeclaredMappings;
  readonly book: RuleBook;
  /** The classes of the `classes` option and of `api.xml`. */
  readonly listed: ReadonlySet<Class>;

  constructor(
    config: Config,
    schema: Schema,
    converters: Converters,
    private readonly report: Report,
  ) {
    this.listed = new Set(config.classLists.flatMap((list) => classesIn(list)));
    this.mappings = new DeclaredMappings(config, schema, converters, report);
    this.book = new RuleBook(config, report);
  }

  /** The pair's own mapping: a profile's, nearest ancestor of the source first, else the classes' own. */
  find(source: Class, destination: Class, preferred?: Side): Recipe | undefined {
    return (
      this.declaredFor(source, destination) ?? this.configuredFor(source, destination, preferred)
    );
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

  /** The mapping of `new JMapper(...)`: for these very classes, by the chosen side's rules if one is chosen. */
  forJMapper(source: Class, destination: Class, chosen?: Side): Recipe {
    const pair = { source, destination };
    const sides = chosen ? [chosen] : (['destination', 'source'] as const);
    // A class with rules for other classes only is still taken, to report that nothing is related.
    const side =
      (chosen ? undefined : this.book.configuredSide(pair)) ??
      sides.find((it) => this.book.fieldRules(pair[it]));
    const recipe =
      (chosen ? undefined : this.declaredFor(source, destination)) ??
      (side
        ? { ...pair, kind: 'class-rules', side }
        : chosen
          ? undefined
          : this.configuredFor(source, destination));
    if (recipe) return recipe;
    throw new MappingError('MAPPING_NOT_FOUND', {
      pair: pairName(pair),
      reason: chosen
        ? `the chosen ${nameOf(pair[chosen])} has no rules`
        : 'neither class has rules',
      fix: 'Add @JMap or @JGlobalMap, or pass XML or a JMapperAPI that names the class.',
    });
  }

  /** A profile's mapping from this class, or else from its nearest ancestor. */
  declaredFor(source: Class, destination: Class): Recipe | undefined {
    for (const candidate of source === Object ? [Object] : lineage(source)) {
      const rules = this.mappings.get({ source: candidate, destination });
      if (rules) return declared(rules);
    }
    return undefined;
  }

  /** Outside a JMapper mapping, a class and a subclass that adds no rules are a plain copy of each other. */
  configuredFor(type: Class, destination: Class, preferred?: Side): Recipe | undefined {
    if (
      !preferred &&
      isSubclass(type, destination) &&
      this.ruleCount(type) === this.ruleCount(destination)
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

  ruleCount(type: Class): number {
    const { external, decorated } = this.book.of(type);
    return (
      external.length +
      decorated.length +
      mappingMarks.inherited(type).length +
      mappingFields.inherited(type).length
    );
  }

  /** The source classes that a destination's own rules name. */
  sourcesNamedBy(destination: Class): Class[] {
    const named = this.book
      .peersOf(destination)
      .flatMap((peer) => this.book.names.resolve(peer) ?? []);
    const marked = marksOf(destination, this.report).flatMap((mark) => mark.peers.source);
    return [...new Set([...named, ...marked])];
  }
}
