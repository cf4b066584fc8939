import { type Class, lineage } from '../runtime/class.js';
import { type Column, TypeOrmMetadata } from '../schema/readers/typeorm-metadata.js';

type Options = Record<string, unknown>;
type MemberKind =
  'columns' | 'relations' | 'embeddeds' | 'relationIds' | 'listeners' | 'inheritances';
type Members = { [Kind in MemberKind]: ReturnType<TypeOrmMetadata[Kind]>[number] };

/** What to load of one entity or embedded object. */
export class Selection {
  readonly #classes: readonly Class[];
  readonly #columns = new Set<string>();
  readonly #children = new Map<string, Selection>();
  /** `@RelationId` reads a foreign key, which `select` cannot name. Naming no column loads them all. */
  #isUnrestricted = false;

  constructor(
    private readonly metadata: TypeOrmMetadata,
    type: Class,
    private readonly isRelation = false,
  ) {
    // One table holds the columns of every class in a single-table hierarchy.
    this.#classes = [...lineage(type), ...metadata.childrenOf(type)];
    // TypeORM needs the keys to join rows and to page.
    const referenced = metadata.referencedColumns();
    for (const column of this.#all('columns'))
      if (column.options.primary || referenced.has(column.propertyName)) this.#select(column);
    // It tells a row's class by a column that no property stands for.
    for (const { column } of this.#all('inheritances'))
      if (column) this.#columns.add(column.name ?? 'type');
    for (const { propertyName } of this.#all('embeddeds')) this.child(propertyName);
    // A listener may read any column.
    if (this.#all('listeners').some((listener) => listener.type === 'after-load'))
      this.addColumns();
  }

  /** The selection inside a relation or an embedded object, which is then loaded. */
  child(name: string): Selection | undefined {
    const isNamed = (member: { propertyName: string }): boolean => member.propertyName === name;
    const relation = this.#all('relations').find(isNamed);
    const member = relation ?? this.#all('embeddeds').find(isNamed);
    const type = member && this.metadata.classOf(member);
    if (type && !this.#children.has(name))
      this.#children.set(name, new Selection(this.metadata, type, relation !== undefined));
    return this.#children.get(name);
  }

  /** Loads a field that is no relation. A getter, or any field that TypeORM does not store, may read all. */
  addField(name: string): void {
    const column = this.#all('columns').find((it) => it.propertyName === name);
    if (column) this.#select(column);
    else this.addWhole();
  }

  /** Every column, as `find` with no `select` would load them. */
  addColumns(): void {
    this.#isUnrestricted ||= this.#all('relationIds').length > 0;
    for (const column of this.#all('columns')) this.#select(column);
    for (const child of this.#children.values()) if (!child.isRelation) child.addColumns();
  }

  /** For code that may read anything: every column, and those of each relation that does not load itself. */
  addWhole(): void {
    this.addColumns();
    for (const { propertyName } of this.#all('embeddeds')) this.child(propertyName)?.addWhole();
    for (const relation of this.#all('relations'))
      if (!relation.isLazy) this.child(relation.propertyName)?.addColumns();
  }

  select(): Options {
    if (this.#isUnrestricted) return {};
    const children = [...this.#children].map(([name, child]) => [name, child.select()] as const);
    const columns = [...this.#columns].map((name) => [name, true] as const);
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
  #select(column: Column): void {
    if (column.options.select !== false) this.#columns.add(column.propertyName);
  }

  #all<Kind extends keyof Members>(kind: Kind): Members[Kind][] {
    return this.#classes.flatMap((owner) => this.metadata[kind](owner) as Members[Kind][]);
  }
}
