import { type Bag, type Class, hasMethod, lineage } from '../../runtime/class.js';
import { construct } from '../../runtime/objects.js';
import { withoutDefaults } from '../../runtime/patches/sent.js';
import { arrayOf, type FieldType, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType, reflectedType } from '../parse-type.js';
import { typeOfColumn } from './column-types.js';
import type { FieldFact, Reader } from './reader.js';
import {
  type Column,
  decoratorStorage,
  type Embedded,
  type Relation,
  TypeOrmMetadata,
} from './typeorm-metadata.js';

export function typeOrmReader(): Reader {
  const metadata = new TypeOrmMetadata();
  const related = (member: Relation | Embedded, isMany: boolean, mayRefer = false): FieldFact => {
    const held = parseReflectedType(metadata.classOf(member));
    const type = mayRefer && held.kind === 'class' ? { ...held, refer } : held;
    return { name: member.propertyName, type: isMany ? arrayOf(type) : type };
  };
  return {
    fields: (owner) =>
      !metadata.isInUse
        ? []
        : [
            ...metadata
              .columns(owner)
              .map((it) => ({ ...factOfColumn(it, owner), joins: joinOf(it, owner, metadata) })),
            // The rows of a one-to-many are its owner's, and a key alone must not claim one.
            ...metadata
              .relations(owner)
              .map((it) =>
                related(it, it.relationType.endsWith('many'), it.relationType !== 'one-to-many'),
              ),
            ...metadata.embeddeds(owner).map((it) => related(it, it.isArray)),
            ...metadata.relationIds(owner).map((it) => ({ name: it.propertyName, type: UNKNOWN })),
          ],
    isEntity: (owner) => metadata.tables(owner).length > 0,
    unread(type) {
      const storage = decoratorStorage();
      const isOfOtherForm =
        storage !== undefined && !(Array.isArray(storage.tables) && Array.isArray(storage.columns));
      const isActiveRecord =
        hasMethod(type.prototype, 'softRemove') && hasMethod(type.prototype, 'hasId');
      return (isOfOtherForm || isActiveRecord || metadata.tables(type).length > 0) && 'TypeORM';
    },
  };
}

/** With a cascade, the class's defaults would be saved over the row. */
function refer(type: Class, keyName: string, key: unknown): unknown {
  return Object.assign(withoutDefaults(construct(type) as Bag), { [keyName]: key });
}

/** The to-one relation that a column is the key of. Naming strategies differ in nothing but case and underscores. */
function joinOf(column: Column, owner: Class, metadata: TypeOrmMetadata): FieldFact['joins'] {
  const letters = (name: string): string => name.replaceAll('_', '').toLowerCase();
  const own = letters(column.options.name ?? column.propertyName);
  const classes = lineage(owner);
  for (const { propertyName: relation, relationType, isLazy } of classes.flatMap(
    metadata.relations,
  )) {
    if (isLazy || relationType.endsWith('many') || relation === column.propertyName) continue;
    const joins = classes
      .flatMap(metadata.joinColumns)
      .filter((it) => it.propertyName === relation);
    for (const join of joins.length > 0 ? joins : [undefined]) {
      const key = join?.referencedColumnName ?? 'id';
      if (letters(join?.name ?? relation + key) === own) return { relation, key };
    }
  }
  return undefined;
}

function factOfColumn(column: Column, owner: Class): FieldFact {
  const { type, primary, select, transformer } = column.options;
  // A transformer may take text of any form, but a Date is still a day.
  const held = reflectedType(owner, column.propertyName);
  const isDay =
    type === 'date' && (!transformer || (held.kind === 'scalar' && held.name === 'Date'));
  return {
    name: column.propertyName,
    type: typeOfColumnArgs(column),
    isKey: primary,
    isHidden: select === false,
    format: isDay ? 'stored day' : undefined,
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
