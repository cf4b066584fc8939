import type { Members } from './members.js';

type Options = Record<string, unknown>;

/** What to load of one entity or embedded object. */
export class Selection {
  readonly #columns = new Set<string>();
  /** TypeORM needs these to join rows and to page, whether or not the mapping reads them. */
  readonly #keys: readonly string[];
  readonly #children = new Map<string, Selection>();
  /** `@RelationId` reads a foreign key, which `select` cannot name. Naming no column loads them all. */
  #isUnrestricted = false;
  #isWhole = false;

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

  /** A function may well read the id without saying so, since `find` always loads that. */
  addKeys(): void {
    for (const name of this.#keys) this.#columns.add(name);
  }

  /** Every column, as `find` with no `select` would load them. */
  addColumns(): void {
    this.#isUnrestricted ||= this.members.hasRelationIds;
    for (const column of this.members.columns) this.#select(column);
    for (const child of this.#children.values()) if (!child.isRelation) child.addColumns();
  }

  /** For code that may read anything: every column, and those of each relation that does not load itself. */
  addWhole(): void {
    this.#isWhole = true;
    this.addColumns();
    for (const { name, kind } of this.members.children) {
      if (kind === 'embedded') this.child(name)?.addWhole();
      else if (kind === 'relation') this.child(name)?.addColumns();
    }
  }

  /** Whether all that is read is named, here and below. */
  get isExact(): boolean {
    return (
      !this.#isWhole &&
      !this.#isUnrestricted &&
      [...this.#children.values()].every((it) => it.isExact)
    );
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

  /** A column that the entity hides with `select: false` stays hidden. */
  #select({ name, isHidden }: Members['columns'][number]): void {
    if (!isHidden) this.#columns.add(name);
  }
}
