import type { Members } from './members.js';

type Options = Record<string, unknown>;

/** What is not loaded of an entity, as it was when its rows were asked for. */
export interface Gaps {
  /** For each field, what has it loaded from then on. */
  readonly fields: ReadonlyMap<string, () => void>;
  /** By the property that holds them. */
  readonly below: ReadonlyMap<string, Gaps>;
}

/** What to load of one entity or embedded object. */
export class Selection {
  readonly #columns = new Set<string>();
  /** TypeORM needs these to join rows and to page, whether or not the mapping reads them. */
  readonly #keys: readonly string[];
  readonly #children = new Map<string, Selection>();
  /** `@RelationId` reads a foreign key, which `select` cannot name. Naming no column loads them all. */
  #isUnrestricted = false;
  #isSeenByCode = false;
  #hasAllColumns = false;

  constructor(
    readonly members: Members,
    private readonly isRelation = false,
  ) {
    this.#keys = members.columns.filter((it) => it.isKey && !it.isHidden).map((it) => it.name);
    for (const name of members.discriminators) this.#columns.add(name);
    for (const { name, kind } of members.children) if (kind === 'embedded') this.child(name);
    // A listener may read any column.
    if (members.hasListener) this.addColumns();
  }

  /** The selection inside a relation or an embedded object, which is then loaded. */
  child(name: string): Selection | undefined {
    const child = this.#children.has(name)
      ? undefined
      : this.members.children.find((it) => it.name === name);
    const members = child?.members();
    if (members) this.#children.set(name, new Selection(members, child?.kind !== 'embedded'));
    return this.#children.get(name);
  }

  /** Loads a field that is no relation. A getter, or any field that TypeORM does not store, may read all. */
  addField(name: string): void {
    const column = this.members.columns.find((it) => it.name === name);
    if (column) this.#select(column);
    else this.addWhole();
  }

  /** For a function, which gets the entity itself. It may well read the id without saying so. */
  showToCode(): void {
    this.#isSeenByCode = true;
    for (const name of this.#keys) this.#columns.add(name);
    // A column of another class in a shared table must not seem to be there.
    if (this.members.discriminators.length > 0) this.#addOwnColumns();
  }

  /** Every column, as `find` with no `select` would load them. */
  addColumns(): void {
    this.#addOwnColumns();
    for (const child of this.#children.values()) if (!child.isRelation) child.addColumns();
  }

  /** For code that may read anything: every column, and those of each relation that does not load itself. */
  addWhole(): void {
    this.#isSeenByCode = true;
    this.addColumns();
    for (const { name, kind } of this.members.children) {
      if (kind === 'embedded') this.child(name)?.addWhole();
      else if (kind === 'relation') this.child(name)?.addColumns();
    }
  }

  /** Loads the relations that listeners name, here and in all that the mapping itself needs. */
  addForListeners(): void {
    for (const child of [...this.#children.values()]) child.addForListeners();
    for (const name of this.members.listenersRead) this.child(name)?.addColumns();
  }

  /** Whether `select` names all the columns to load, here and below. */
  get isNamed(): boolean {
    return !this.#isUnrestricted && [...this.#children.values()].every((it) => it.isNamed);
  }

  /** What code could read and would not find. Undefined where no code gets these entities, or any below. */
  gaps(isSeenFromAbove = false): Gaps | undefined {
    const isSeen = isSeenFromAbove || this.#isSeenByCode;
    const fields = new Map<string, () => void>();
    const below = new Map<string, Gaps>();
    for (const { name, isHidden } of isSeen && !this.#isUnrestricted ? this.members.columns : [])
      if (!isHidden && !this.#columns.has(name)) fields.set(name, () => this.addColumns());
    for (const { name, kind } of this.members.children) {
      const child = this.#children.get(name);
      // An embedded object with no column is not made at all.
      const isMissing =
        kind === 'embedded' ? child && child.#isEmpty : kind === 'relation' && !child;
      const inner = child?.gaps(isSeen);
      if (isSeen && isMissing) fields.set(name, () => this.child(name)?.addColumns());
      else if (inner) below.set(kind === 'lazy relation' ? `__${name}__` : name, inner);
    }
    return fields.size + below.size > 0 ? { fields, below } : undefined;
  }

  select(withKeys = true): Options {
    if (this.#isUnrestricted) return {};
    const children = [...this.#children].map(
      ([name, child]) => [name, child.select(withKeys)] as const,
    );
    const columns = [...(withKeys ? this.#keys : []), ...this.#columns].map(
      (name) => [name, true] as const,
    );
    return Object.fromEntries<unknown>([
      ...columns,
      ...children.filter(([, inner]) => Object.keys(inner).length > 0),
    ]);
  }

  relations(): Options {
    const entries = [...this.#children].flatMap(([name, child]): [string, unknown][] => {
      const inner = child.relations();
      if (Object.keys(inner).length > 0) return [[name, inner]];
      return child.isRelation ? [[name, true]] : [];
    });
    return Object.fromEntries(entries);
  }

  get #isEmpty(): boolean {
    const hasAny =
      this.#columns.size > 0 ||
      [...this.#children.values()].some((it) => it.isRelation || !it.#isEmpty);
    return !hasAny && !this.#hasAllColumns;
  }

  #addOwnColumns(): void {
    this.#hasAllColumns = true;
    this.#isUnrestricted ||= this.members.hasRelationIds;
    for (const column of this.members.columns) this.#select(column);
  }

  /** A column that the entity hides with `select: false` stays hidden. */
  #select({ name, isHidden }: Members['columns'][number]): void {
    if (!isHidden) this.#columns.add(name);
  }
}
