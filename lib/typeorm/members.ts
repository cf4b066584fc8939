// What an entity or an embedded object consists of: by its decorators, or by a data source that has read them.
import type { EntityMetadata } from 'typeorm';
import { type Class, isClass, lineage } from '../runtime/class.js';
import type { TypeOrmMetadata } from '../schema/readers/typeorm-metadata.js';

export interface Members {
  /** The class of its rows. */
  readonly type: Class;
  readonly columns: readonly {
    readonly name: string;
    readonly isKey: boolean;
    readonly isHidden: boolean;
  }[];
  readonly children: readonly Child[];
  /** Columns that tell a row's class, and that no property stands for. */
  readonly discriminators: readonly string[];
  readonly hasRelationIds: boolean;
  readonly hasListener: boolean;
  /** The relations that its listeners may read. */
  readonly listenersRead: readonly string[];
}

export interface Child {
  readonly name: string;
  readonly kind: 'embedded' | 'relation' | 'lazy relation';
  readonly members: () => Members | undefined;
}

export function membersByDecorators(metadata: TypeOrmMetadata, type: Class): Members {
  // One table holds the columns of every class in a single-table hierarchy.
  const classes = [...lineage(type), ...metadata.childrenOf(type)];
  const referenced = metadata.referencedColumns();
  const child = (
    member: Parameters<TypeOrmMetadata['classOf']>[0],
    kind: Child['kind'],
  ): Child => ({
    name: member.propertyName,
    kind,
    members() {
      const held = metadata.classOf(member);
      return held && membersByDecorators(metadata, held);
    },
  });
  return {
    type,
    columns: classes.flatMap(metadata.columns).map(({ propertyName: name, options }) => ({
      name,
      isKey: options.primary === true || referenced.has(name),
      isHidden: options.select === false,
    })),
    children: [
      ...classes
        .flatMap(metadata.relations)
        .map((it) => child(it, it.isLazy ? 'lazy relation' : 'relation')),
      ...classes.flatMap(metadata.embeddeds).map((it) => child(it, 'embedded')),
    ],
    discriminators: classes
      .flatMap(metadata.inheritances)
      .flatMap(({ column }) => (column ? (column.name ?? 'type') : [])),
    hasRelationIds: classes.flatMap(metadata.relationIds).length > 0,
    hasListener: classes.flatMap(metadata.listeners).some((it) => it.type === 'after-load'),
    listenersRead: [],
  };
}

export function membersOf(
  entity: EntityMetadata,
  embedded?: EntityMetadata['embeddeds'][number],
): Members {
  const isOwn = (member: { embeddedMetadata?: unknown }): boolean =>
    member.embeddedMetadata === embedded;
  const referenced = entity.relations
    .flatMap((it) => [it, it.inverseRelation])
    .flatMap((it) => [...(it?.joinColumns ?? []), ...(it?.inverseJoinColumns ?? [])])
    .map((column) => column.referencedColumn);
  const type = embedded ? embedded.type : entity.target;
  const listeners = entity.afterLoadListeners.filter(isOwn).map((it) => it.propertyName);
  const mentioned = wordsIn(isClass(type) ? type : Object, listeners);
  return {
    type: isClass(type) ? type : Object,
    columns: entity.columns
      .filter((it) => isOwn(it) && !it.isVirtual)
      .map((it) => ({
        name: it.propertyName,
        isKey: it.isPrimary || referenced.includes(it),
        isHidden: !it.isSelect,
      })),
    children: [
      ...entity.relations.filter(isOwn).map((it): Child => ({
        name: it.propertyName,
        kind: it.isLazy ? 'lazy relation' : 'relation',
        members: () => membersOf(it.inverseEntityMetadata),
      })),
      ...(embedded ?? entity).embeddeds.map((it): Child => ({
        name: it.propertyName,
        kind: 'embedded',
        members: () => membersOf(entity, it),
      })),
    ],
    discriminators:
      entity.discriminatorColumn && !embedded ? [entity.discriminatorColumn.propertyName] : [],
    hasRelationIds: (embedded ?? entity).relationIds.length > 0,
    hasListener: listeners.length > 0,
    listenersRead: entity.relations
      .filter((it) => isOwn(it) && !it.isLazy && mentioned.has(it.propertyName))
      .map((it) => it.propertyName),
  };
}

/** The words of these methods, and of the methods and getters that they name. A listener runs before its reads can be watched. */
function wordsIn(type: Class, methods: readonly string[]): Set<string> {
  const words = new Set(methods);
  for (const word of words)
    for (const { prototype } of word === 'constructor' ? [] : lineage(type)) {
      const member: { value?: unknown; get?: unknown } | undefined =
        Object.getOwnPropertyDescriptor(prototype, word);
      const code = member?.value ?? member?.get;
      if (typeof code === 'function')
        for (const found of String(code).split(/[^\w$]+/)) words.add(found);
    }
  return words;
}
