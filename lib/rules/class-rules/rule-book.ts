import type { AttributeRule, ClassRef, ClassRules, GlobalRule } from '../../config/class-rules.js';
import { hasDecorators, readDecorators } from '../../config/decorators/jmap.js';
import type { ClassPair, Config } from '../../config/model.js';
import type { Report } from '../../errors/diagnostics.js';
import { type Class, isClass, lineage } from '../../runtime/class.js';
import { otherSide, type Side } from '../pair.js';
import { ClassNames, simpleName } from './class-names.js';

/** A class's rules and its ancestors', nearest first. XML and the API win over decorators. */
export interface RuleSets {
  readonly external: readonly ClassRules[];
  readonly decorated: readonly ClassRules[];
}

/** The rules that relate a class's fields to other classes. */
export interface FieldRules {
  readonly isExternal: boolean;
  readonly global?: GlobalRule;
  readonly attributes: readonly AttributeRule[];
}

const NO_RULES: RuleSets = { external: [], decorated: [] };

/** JMapper's rules, by the class that they stand on. */
export class RuleBook {
  readonly names: ClassNames;
  readonly #all: readonly ClassRules[];
  /** Positions in `#all`. */
  readonly #byOwner = new Map<Class | string, number[]>();

  constructor(
    config: Config,
    private readonly report: Report,
  ) {
    this.names = new ClassNames(config.classLists, report);
    this.#all = config.classRules;
    for (const [
      index,
      { owner, where, global, attributes, conversions, accessors },
    ] of this.#all.entries()) {
      const key = this.names.resolve(owner, where) ?? simpleName(owner.name);
      if (!global && attributes.length + conversions.length + accessors.length === 0) continue;
      // A list that starts empty takes room for many, which adds up over a large file.
      if (!this.#byOwner.get(key)?.push(index)) this.#byOwner.set(key, [index]);
    }
  }

  /** Not cached: a broken rule has to be reported to every plan that meets it. */
  of(type: Class): RuleSets {
    const classes = lineage(type);
    if (this.#byOwner.size === 0 && !classes.some(hasDecorators)) return NO_RULES;
    return {
      external: this.#byOwner.size === 0 ? [] : classes.flatMap((owner) => this.#externalOf(owner)),
      decorated: classes.flatMap((owner) => readDecorators(owner, this.report) ?? []),
    };
  }

  fieldRules(type: Class): FieldRules | undefined {
    const { external, decorated } = this.of(type);
    if (external.length + decorated.length === 0) return undefined;
    const relatesFields = (rules: ClassRules): boolean =>
      rules.global !== undefined || rules.attributes.length > 0;
    const isExternal = external.some(relatesFields);
    const sets = (isExternal ? external : decorated).filter(relatesFields);
    if (sets.length === 0) return undefined;
    return {
      isExternal,
      global: sets.find((rules) => rules.global)?.global,
      attributes: sets.flatMap((rules) => rules.attributes),
    };
  }

  /** Where `target` stands among a rule's classes: 0 if it names none, and -1 if only others. */
  positionOf(
    { classes, where }: { classes: readonly ClassRef[]; where?: string },
    target: Class,
  ): number {
    return classes.length === 0
      ? 0
      : classes.findIndex((ref) => this.names.matches(ref, target, where));
  }

  /** Whose rules a pair uses: the preferred side's, else XML or API before decorators, else the destination's. */
  configuredSide(pair: ClassPair, preferred?: Side): Side | undefined {
    const candidates = (['destination', 'source'] as const).flatMap((side) => {
      const rules = this.fieldRules(pair[side]);
      const applies =
        rules && eachRule(rules).some((rule) => this.positionOf(rule, pair[otherSide(side)]) >= 0);
      return applies ? { side, isExternal: rules.isExternal } : [];
    });
    return (
      candidates.find(({ side }) => side === preferred) ??
      candidates.find((it) => it.isExternal) ??
      candidates[0]
    )?.side;
  }

  /** The classes that a class's rules name. */
  peersOf(type: Class): ClassRef[] {
    const rules = this.fieldRules(type);
    return rules ? eachRule(rules).flatMap((rule) => rule.classes) : [];
  }

  /** `type`, or its nearest ancestor, among the classes that `configured` names. */
  nearestPeer(configured: Class, type: Class): Class | undefined {
    const peers = this.peersOf(configured);
    return lineage(type).find((candidate) =>
      peers.some((peer) => this.names.matches(peer, candidate)),
    );
  }

  #externalOf(owner: Class): ClassRules[] {
    const at = (index: number): ClassRules => this.#all[index] as ClassRules;
    const named = this.#byOwner.get(simpleName(owner.name))?.filter((index) => {
      const rules = at(index);
      return !isClass(rules.owner) && this.names.matches(rules.owner, owner, rules.where);
    });
    return [...(this.#byOwner.get(owner) ?? []), ...(named ?? [])].sort((a, b) => a - b).map(at);
  }
}

export function eachRule({ global, attributes }: FieldRules): (GlobalRule | AttributeRule)[] {
  return global ? [global, ...attributes] : [...attributes];
}
