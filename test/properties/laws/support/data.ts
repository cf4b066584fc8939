// Random items for a model.
import { canBeLazy, isHidden, type Item } from './items.js';
import { chance } from './law.js';
import { type Field, fieldsOf, isComputed, type Model, takesSpread, type Type } from './models.js';

export const FAULTS = [
  'value',
  'parent',
  'function',
  'converter',
  'setter',
  'before hook',
  'after hook',
] as const;
type Fault = (typeof FAULTS)[number] | 'loading';

export interface DataOptions {
  /** Opens the fields that a `when` guards. */
  isAdmin?: boolean;
  faults?: readonly Fault[];
  maxFaults?: number;
  isCyclic?: boolean;
  /** Also spreads where only a mapping's guards have to hold, and not its functions. */
  onlyGuards?: boolean;
  /** JSON, which has no classes to tell a subtype by. */
  isRequest?: boolean;
}

const MAX_DEPTH = 3;
/** Once a call has this many items, only the top one gets more. */
const ENOUGH_ITEMS = 8;

interface Site {
  path: string;
  depth: number;
  isSecret: boolean;
  canSpread: boolean;
  old?: Item | undefined;
  /** The key that an item of a keyed list must have. */
  id?: number;
}

/** Draws the items of one call, and notes the faults and the features that it put in. */
export class Data {
  readonly faults: Fault[] = [];
  readonly features = new Set<string>();
  readonly #reusable: { item: Item; isSecret: boolean; isOpen: boolean }[] = [];
  #isStored = false;
  #count = 0;

  constructor(
    private readonly model: Model,
    private readonly seed: number,
    private readonly options: DataOptions = {},
  ) {}

  source(type = this.model.types[0]!, old?: Item): Item {
    return this.#item(type, { path: 'new', depth: 0, isSecret: false, canSpread: true, old });
  }

  /** A destination's contents, and a source that changes a part of them. */
  update(type = this.model.types[0]!): Item & { old: Item } {
    const stored = new Data(this.model, this.seed);
    stored.#isStored = true;
    const old = stored.#item(type, { path: 'old', depth: 0, isSecret: false, canSpread: false });
    return Object.assign(this.source(type, old), { old });
  }

  #odds(site: Site, what: string, probability: number) {
    return chance(this.seed, `${site.path} ${what}`) < probability;
  }

  #fails(site: Site, fault: Fault) {
    const { faults = [], maxFaults = 1 } = this.options;
    if (site.isSecret || !faults.includes(fault) || this.faults.length >= maxFaults) return false;
    return this.#odds(site, fault, 0.6) && this.faults.push(fault) > 0;
  }

  #item(type: Type, site: Site): Item {
    const reused = this.#reused(type, site);
    if (reused) return reused;
    this.#count++;
    const { item, identity } = this.#identity(type, site);
    const entry = { item, isSecret: site.isSecret, isOpen: true };
    if (!site.old && !this.#isStored) this.#reusable.push(entry);
    for (const field of fieldsOf(type, item.isSubtype)) {
      const isSecret = !this.#isStored && isHidden(field, item, this.options.isAdmin);
      const inner = { ...site, path: `${site.path}.${field.name}`, old: undefined, id: undefined };
      if (isSecret && !site.isSecret && field.name !== 'id')
        this.features.add('guard').add(field.guard === 'none' ? "subtype's guard" : field.guard);
      item.values[field.name] =
        field.name in identity
          ? identity[field.name]
          : this.#value(field, item, { ...inner, isSecret: site.isSecret || isSecret });
    }
    // Whether a subtype's guard holds for a source of its base type is left open.
    if (item.old?.isSubtype && !item.isSubtype) item.values.remark = undefined;
    entry.isOpen = false;
    if (!site.isSecret) this.#note(item, site);
    return item;
  }

  #note({ type, form, isSubtype, old }: Item, { depth }: Site) {
    const features: (string | false)[] = [
      form,
      type.rulesBy,
      type.construction,
      isSubtype && type.subtype,
    ];
    if (depth > 0) features.push(`nested ${form}`);
    if (depth > 0 && old) features.push(old.isFrozen ? 'frozen' : `changed ${type.construction}`);
    for (const feature of features) if (feature) this.features.add(feature);
  }

  /** An item that is already in the data: one beside this place, or for a cycle one above it. */
  #reused(type: Type, site: Site): Item | undefined {
    if (site.old || site.id !== undefined || !this.#odds(site, 'reuse', 0.3)) return undefined;
    const fitting = this.#reusable.filter(
      ({ item, isSecret, isOpen }) =>
        item.type === type &&
        isSecret === site.isSecret &&
        (site.canSpread || item.form !== 'spread') &&
        (!isOpen || this.options.isCyclic),
    );
    const entry = fitting[Math.floor(chance(this.seed, site.path) * fitting.length)];
    if (entry && !site.isSecret) this.features.add(entry.isOpen ? 'cycle' : 'shared');
    return entry?.item;
  }

  /** An item's class and key, and with them whether it changes the stored item or replaces it. */
  #identity(type: Type, site: Site) {
    const { old, depth } = site;
    const isByClass = type.subtype === 'class' || type.subtype === 'restricted';
    const mayDiffer = !old || (depth > 0 && this.#odds(site, 'differs', 0.4));
    const canBeSubtype = type.subtype !== 'none' && !(isByClass && this.options.isRequest);
    const isTagged = !old || mayDiffer || this.#odds(site, 'tagged', 0.5);
    const isSubtype = mayDiffer
      ? canBeSubtype && this.#odds(site, 'subtype', 0.5)
      : isTagged && old.isSubtype;
    const freshId = 1 + Math.floor(chance(this.seed, `${site.path} id`) * 899) + (old ? 1000 : 0);
    const sameId = this.#odds(site, 'same id', 0.5) ? old?.values.id : undefined;
    const id = site.id ?? (!old || (mayDiffer && this.#odds(site, 'id', 0.5)) ? freshId : sameId);

    const isOtherRow = type.key === 'primary' && id !== undefined && id !== old?.values.id;
    const isOtherType =
      (type.subtype === 'class' && isSubtype && !old?.isSubtype) ||
      (type.subtype === 'tag' && isTagged && isSubtype !== old?.isSubtype);
    if (old && !site.isSecret && (isOtherRow || isOtherType))
      this.features.add(isOtherRow ? 'other row' : 'other type');
    const canSpread = site.canSpread && !(isSubtype && isByClass);
    const isSpread = type.isFromObject || (canSpread && this.#odds(site, 'spread', 0.45));
    const item: Item = {
      type,
      isSubtype,
      form: isSpread ? 'spread' : this.#odds(site, 'subclass', 0.35) ? 'subclass' : 'instance',
      isFrozen: this.#isStored && depth > 0 && this.#odds(site, 'frozen', 0.3),
      values: {},
      ...(old && !isOtherRow && !isOtherType && { old }),
    };
    const tag = isSubtype ? 'sub' : 'base';
    return { item, identity: { id, typeTag: isTagged ? tag : undefined } };
  }

  #value(field: Field, item: Item, site: Site): unknown {
    const isDeepest =
      field.kind === 'object' && site.depth >= (this.#count < ENOUGH_ITEMS ? MAX_DEPTH : 1);
    // An update cannot change the top object's arguments, and so would mostly fail.
    const isFixed = field.isArgument && site.depth === 0;
    const absence = !item.old ? 0.05 : isFixed ? 0.9 : field.kind === 'object' ? 0.1 : 0.35;
    if (isDeepest || this.#odds(site, 'absent', absence)) return undefined;
    if (field.kind === 'paths') return this.#paths(field, item, site);
    if (this.#odds(site, 'null', 0.05)) return null;
    if (field.kind === 'object') return this.#objects(field, item, site);
    if (field.container === 'one') return this.#scalar(field, item, site);
    return [0, 1].map((at) => this.#scalar(field, item, { ...site, path: `${site.path}.${at}` }));
  }

  #number(site: Site) {
    return (site.isSecret ? 9_000_000 : 0) + Math.floor(chance(this.seed, site.path) * 1000);
  }

  #text(site: Site) {
    return site.isSecret ? `secret ${site.path}` : site.path;
  }

  #scalar(field: Field, item: Item, site: Site): unknown {
    const { construction, hasHooks } = item.type;
    const isSet = field.kind === 'text' && field.container === 'one' && field.name !== 'detail';
    const possible: (Fault | false)[] = [
      field.kind === 'number' && 'value',
      field.kind === 'money' && 'converter',
      field.kind === 'text' && isComputed(field) && 'function',
      isSet &&
        !isComputed(field) &&
        field.name !== 'remark' &&
        construction === 'setters' &&
        'setter',
      field.name === 'code' && hasHooks && 'before hook',
      field.name === 'code' && hasHooks && 'after hook',
      field.kind === 'text' && canBeLazy(field, item) && 'loading',
    ];
    const fault = possible.find((it) => it && this.#fails(site, it));
    if (fault) return `fail in ${fault}`;
    return field.kind === 'text' ? this.#text(site) : this.#number(site);
  }

  #objects(field: Field, item: Item, site: Site): Item | Item[] {
    const type = this.model.types[field.target]!;
    const canSpread = takesSpread(field, type, this.options.onlyGuards);
    const inner = { ...site, depth: site.depth + 1, canSpread };
    const stored = item.old?.values[field.name] ?? undefined;
    if (!site.isSecret) this.features.add(field.container);
    if (field.container === 'one') return this.#item(type, { ...inner, old: stored });
    const ids = [3, 1, 2].filter((id) => this.#odds(site, `has ${id}`, 0.7 - site.depth * 0.2));
    return (this.#isStored ? ids.toSorted() : ids).map((id) => {
      const at = { ...inner, path: `${site.path}.${id}` };
      if (field.container !== 'keyed') return this.#item(type, at);
      const old = stored?.find((it: Item) => it.values.id === id);
      if (old && !site.isSecret) this.features.add('matched key');
      return this.#item(type, { ...at, id, old });
    });
  }

  #paths(field: Field, item: Item, site: Site) {
    const at = (name: string) => ({ ...site, path: `${site.path}.${name}` });
    const whole = {
      id: this.#number(at('whole')),
      label: this.#text(at('whole')),
      note: this.#text(at('note')),
      isFrozen: this.#odds(site, 'frozen', 0.2),
    };
    if (this.#isStored) return { whole: this.#odds(site, 'null', 0.2) ? null : whole };
    if (item.old && this.#fails(site, 'parent')) {
      item.old.values[field.name] = { whole: 'no object' };
      return { label: this.#text(at('label')) };
    }
    const stored = item.old?.values[field.name]?.whole;
    const pick = (name: string, ...values: unknown[]) =>
      values[Math.floor(chance(this.seed, `${site.path} which ${name}`) * values.length)];
    const [id, label] = [this.#number(at('id')) + 1000, this.#text(at('label'))];
    if (!site.isSecret) this.features.add('paths').add(`paths into ${field.parent}`);
    return {
      id: pick('id', id, id, stored?.id, null, undefined),
      label: pick('label', label, label, label, null, undefined),
      // The stored parent itself may be sent, and is then a part of the source.
      whole: field.hasWhole ? pick('whole', whole, whole, stored, null, undefined) : undefined,
    };
  }
}
