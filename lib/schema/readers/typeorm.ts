import { type Bag, type Class, hasMethod } from '../../runtime/class.js';
import { construct } from '../../runtime/objects.js';
import { withoutDefaults } from '../../runtime/patches/sent.js';
import { arrayOf, type FieldType, UNKNOWN } from '../field-type.js';
import { parseEnum, parseReflectedType } from '../parse-type.js';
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
    fields: (owner) => [
      ...metadata.columns(owner).map(factOfColumn),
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

function factOfColumn(column: Column): FieldFact {
  const { type, primary, select, transformer } = column.options;
  return {
    name: column.propertyName,
    type: typeOfColumnArgs(column),
    isKey: primary,
    isHidden: select === false,
    format: type === 'date' && !transformer ? 'stored day' : undefined,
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
