import { type Class, isClass, isSubclass, resolveThunk } from '../../runtime/class.js';
import { byTarget, globalStorage } from './reader.js';

export interface Member {
  readonly target: unknown;
  readonly propertyName: string;
}

export interface Column extends Member {
  readonly mode: string;
  readonly options: {
    readonly name?: string;
    readonly type?: unknown;
    readonly enum?: unknown;
    readonly array?: boolean;
    readonly primary?: boolean;
    readonly select?: boolean;
    readonly transformer?: unknown;
  };
}

export interface Relation extends Member {
  readonly relationType: string;
  readonly type: unknown;
  readonly isLazy: boolean;
}

export interface Embedded extends Member {
  readonly type: unknown;
  readonly isArray: boolean;
}

export interface TypeOrmStorage {
  readonly tables: readonly {
    readonly target: unknown;
    readonly name?: string;
    readonly type: string;
  }[];
  readonly inheritances: readonly {
    readonly target: unknown;
    readonly column?: { readonly name?: string };
  }[];
  readonly joinColumns: readonly (Member & {
    readonly name?: string;
    readonly referencedColumnName?: string;
  })[];
  readonly entityListeners: readonly (Member & { readonly type: string })[];
  readonly columns: readonly Column[];
  readonly relations: readonly Relation[];
  readonly embeddeds: readonly Embedded[];
  readonly relationIds: readonly Member[];
}

export const decoratorStorage = (): Partial<TypeOrmStorage> | undefined =>
  globalStorage('typeormMetadataArgsStorage') as Partial<TypeOrmStorage> | undefined;

/** What `addEntitySchema` has found, in the form of the decorators' own storage. */
export const schemaStorage: {
  readonly [Kind in keyof TypeOrmStorage]: TypeOrmStorage[Kind][number][];
} = {
  tables: [],
  inheritances: [],
  joinColumns: [],
  entityListeners: [],
  columns: [],
  relations: [],
  embeddeds: [],
  relationIds: [],
};

function all<Kind extends keyof TypeOrmStorage>(kind: Kind): TypeOrmStorage[Kind][number][] {
  return [decoratorStorage()?.[kind] ?? [], schemaStorage[kind]].flat();
}

function byClass<Kind extends keyof TypeOrmStorage>(
  kind: Kind,
): (owner: Class) => TypeOrmStorage[Kind][number][] {
  const decorated = byTarget<{ target: unknown }>(() => decoratorStorage()?.[kind]);
  const listed = byTarget<{ target: unknown }>(() => schemaStorage[kind]);
  return (owner) => decorated(owner).concat(listed(owner));
}

/** What TypeORM's decorators or an `EntitySchema` say of one class, without its ancestors. */
export class TypeOrmMetadata {
  readonly tables = byClass('tables');
  readonly columns = byClass('columns');
  readonly relations = byClass('relations');
  readonly embeddeds = byClass('embeddeds');
  readonly relationIds = byClass('relationIds');
  readonly inheritances = byClass('inheritances');
  readonly joinColumns = byClass('joinColumns');
  readonly listeners = byClass('entityListeners');

  get isInUse(): boolean {
    return decoratorStorage() !== undefined || schemaStorage.columns.length > 0;
  }

  /** The classes that share an entity's table. */
  childrenOf(entity: Class): Class[] {
    const children = all('tables').filter(({ type }) => type === 'entity-child');
    return children
      .map(({ target }) => target)
      .filter(isClass)
      .filter((child) => child !== entity && isSubclass(child, entity));
  }

  /** The names that any `@JoinColumn` joins on in place of a primary key. */
  referencedColumns(): Set<string | undefined> {
    return new Set(all('joinColumns').map((it) => it.referencedColumnName));
  }

  /** A relation may name its entity as text, to avoid a circular import. */
  classOf(member: Relation | Embedded): Class | undefined {
    const type = resolveThunk(member.type);
    if (isClass(type)) return type;
    const matches = all('tables').filter(
      ({ target, name }) => isClass(target) && (target.name === type || name === type),
    );
    return matches.length === 1 ? (matches[0]?.target as Class) : undefined;
  }
}
