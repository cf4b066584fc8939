import type { ClassPair, Config } from '../config/model.js';
import type { Report } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import { type Class, isSubclass, lineage, nameOf } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { pairName } from './context.js';
import { DeclaredMappings } from './declared-mappings.js';
import type { Rules } from './inheritance.js';

/** What a pair is planned from. */
export type Recipe = ClassPair &
  ({ readonly kind: 'declared'; readonly rules: Rules } | { readonly kind: 'by-name' });

export function byName(source: Class, destination: Class): Recipe {
  return { kind: 'by-name', source, destination };
}

export function declared(rules: Rules): Recipe {
  return { kind: 'declared', source: rules.source, destination: rules.destination, rules };
}

/** Finds the mapping for a pair of classes. */
export class Catalog {
  readonly mappings: DeclaredMappings;

  constructor(config: Config, schema: Schema, report: Report) {
    this.mappings = new DeclaredMappings(config.mappings, schema, report);
  }

  /** The pair's own mapping, nearest ancestor of the source first. */
  find(source: Class, destination: Class): Recipe | undefined {
    for (const candidate of source === Object ? [Object] : lineage(source)) {
      const rules = this.mappings.get({ source: candidate, destination });
      if (rules) return declared(rules);
    }
    return undefined;
  }

  /** Whether any mapping is known to end in this class. */
  leadsTo(destination: Class): boolean {
    return this.mappings.into(destination).length > 0;
  }

  /** The mapping for a call. `source` is `Object` for a plain object. */
  forCall(source: Class, destination: Class): Recipe {
    const recipe = this.#findForCall(source, destination);
    if (recipe) return recipe;
    throw this.#notFound(source, destination);
  }

  /** The mapping for an update, whose destination may be a subclass or have no class to go by. */
  forUpdate(source: Class, destination: Class): Recipe {
    const targets = destination === Object ? this.#targetsOf(source) : lineage(destination);
    const declaredFor = targets.find(
      (target) => this.#findForCall(source, target)?.kind === 'declared',
    );
    return this.forCall(source, declaredFor ?? targets[0] ?? destination);
  }

  #findForCall(source: Class, destination: Class): Recipe | undefined {
    if (source === Object && !this.mappings.get({ source, destination })) {
      const [only, ...others] = this.mappings.into(destination);
      if (only && others.length === 0) return declared(only);
      if (only) {
        const names = [only, ...others].map((rules) => nameOf(rules.source));
        throw new MappingError('AMBIGUOUS_MAPPING', {
          pair: `a plain object to ${nameOf(destination)}`,
          reason: `it could be any of ${names.join(', ')}`,
          fix: `Say which with the option { from: ${names[0]} }.`,
        });
      }
    }
    const isCopy = destination !== Object && isSubclass(source, destination);
    return (
      this.find(source, destination) ?? (isCopy ? byName(destination, destination) : undefined)
    );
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
