import { type Class, isClass, resolveThunk } from '../../runtime/class.js';
import { oneOrMany, UNKNOWN } from '../field-type.js';
import { parseTypeSpec } from '../parse-type.js';
import { type FieldFact, isMethodOf, type Reader } from './reader.js';
import {
  type ByField,
  isTransformerStorage,
  type TransformerStorage,
  type TypeEntry,
} from './transformer-storage.js';

/** `@Type` gives an item type; `@Expose`, `@Exclude` and `@Transform` name a field. */
export function classTransformerReader(found: readonly unknown[]): Reader {
  const storages = found.filter(isTransformerStorage);
  return {
    fields: (owner) => storages.flatMap((storage) => readFields(storage, owner)),
    unread: () => storages.length < found.length && 'class-transformer',
  };
}

function readFields(storage: TransformerStorage, owner: Class): FieldFact[] {
  const types = storage._typeMetadatas.get(owner);
  const isMarked =
    storage._exposeMetadatas.has(owner) ||
    storage._transformMetadatas.has(owner) ||
    storage._excludeMetadatas.has(owner);
  if (!types && !isMarked) return [];
  const namesIn = (...all: ByField<unknown>[]): string[] =>
    all
      .flatMap((entries) => [...(entries.get(owner)?.keys() ?? [])])
      .filter((name) => name !== undefined && !isMethodOf(owner, name))
      .map(String);
  const names = namesIn(
    storage._typeMetadatas,
    storage._exposeMetadatas,
    storage._transformMetadatas,
  );
  const excluded = namesIn(storage._excludeMetadatas).filter((name) => !names.includes(name));
  return [
    ...names.map((name) => {
      const entry = types?.get(name);
      const type = parseTypeSpec(resolveThunk(entry?.typeFunction)) ?? UNKNOWN;
      return { name, type: 'item' in type ? type : oneOrMany(type), ...variantsOf(entry) };
    }),
    ...excluded.map((name) => ({ name, type: UNKNOWN, isLateFind: true })),
  ];
}

function variantsOf(entry: TypeEntry | undefined): Pick<FieldFact, 'variants'> {
  const { property, subTypes = [] } = entry?.options?.discriminator ?? {};
  const classes = new Map(
    subTypes.flatMap(({ name, value }) => (isClass(value) ? [[name, value] as const] : [])),
  );
  return property !== undefined && classes.size > 0 ? { variants: { tag: property, classes } } : {};
}
