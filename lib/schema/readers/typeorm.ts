import { type Class, isClass, isSubclass, resolveThunk } from '../../runtime/class.js';
import { arrayOf, type FieldType, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType } from '../parse-type.js';
import { typeOfColumn } from './column-types.js';
import { byTarget, globalStorage, type Reader } from './reader.js';

interface Member {
  readonly target: unknown;
  readonly propertyName: string;
}

export interface Column extends Member {
  readonly mode: string;
  readonly options: {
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

interface Storage {
  readonly tables: readonly {
    readonly target: unknown;
    readonly name?: string;
    readonly type: string;
  }[];
  readonly inheritances: readonly {
    readonly target: unknown;
    readonly column?: { readonly name?: string };
  }[];
  readonly joinColumns: readonly { readonly referencedColumnName?: string }[];
  readonly entityListeners: readonly (Member & { readonly type: string })[];
  readonly columns: readonly Column[];
  readonly relations: readonly Relation[];
  readonly embeddeds: readonly Embedded[];
  readonly relationIds: readonly Member[];
}

const storage = (): Storage | undefined =>
  globalStorage('typeormMetadataArgsStorage') as Storage | undefined;

/** What TypeORM's decorators say of one class, without its ancestors. */
export class TypeOrmMetadata {
  readonly tables = byTarget(() => storage()?.tables);
  readonly columns = byTarget(() => storage()?.columns);
  readonly relations = byTarget(() => storage()?.relations);
  readonly embeddeds = byTarget(() => storage()?.embeddeds);
  readonly relationIds = byTarget(() => storage()?.relationIds);
  readonly inheritances = byTarget(() => storage()?.inheritances);
  readonly listeners = byTarget(() => storage()?.entityListeners);

  /** The classes that share an entity's table. */
  childrenOf(entity: Class): Class[] {
    const children = (storage()?.tables ?? []).filter(({ type }) => type === 'entity-child');
    return children
      .map(({ target }) => target)
      .filter(isClass)
      .filter((child) => child !== entity && isSubclass(child, entity));
  }

  /** The names that any `@JoinColumn` joins on in place of a primary key. */
  referencedColumns(): Set<string | undefined> {
    return new Set(storage()?.joinColumns.map((it) => it.referencedColumnName));
  }

  /** A relation may name its entity as text, to avoid a circular import. */
  classOf(member: Relation | Embedded): Class | undefined {
    const type = resolveThunk(member.type);
    if (isClass(type)) return type;
    const matches = (storage()?.tables ?? []).filter(
      ({ target, name }) => isClass(target) && (target.name === type || name === type),
    );
    return matches.length === 1 ? (matches[0]?.target as Class) : undefined;
  }
}

export function typeOrmReader(): Reader {
  const metadata = new TypeOrmMetadata();
  const related = (member: Relation | Embedded, isMany: boolean): FieldType => {
    const type = parseReflectedType(metadata.classOf(member));
    return isMany ? arrayOf(type) : type;
  };
  const fact =
    <M extends Member>(typeOf: (member: M) => FieldType) =>
    (member: M) => ({
      name: member.propertyName,
      type: typeOf(member),
    });
  return {
    fields: (owner) => [
      ...metadata.columns(owner).map((it) => ({
        ...fact(typeOfColumnArgs)(it),
        isKey: it.options.primary,
        isHidden: it.options.select === false,
      })),
      ...metadata.relations(owner).map(fact((it) => related(it, it.relationType.endsWith('many')))),
      ...metadata.embeddeds(owner).map(fact((it) => related(it, it.isArray))),
      ...metadata.relationIds(owner).map(fact(() => UNKNOWN)),
    ],
    isEntity: (owner) => metadata.tables(owner).length > 0,
  };
}

function typeOfColumnArgs({ mode, options }: Column): FieldType {
  // With a transformer, the column's type says nothing of the property's.
  if (options.transformer) return UNKNOWN;
  const declared = options.type ?? (mode.endsWith('Date') ? Date : undefined);
  const type =
    parseEnum(options.enum) ??
    (typeof declared === 'string' ? typeOfColumn(declared) : parseReflectedType(declared));
  return (options.array || declared === 'set') && type.kind !== 'list' ? arrayOf(type) : type;
}
