import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Class, resolveThunk } from '../../runtime/class.js';
import { oneOrMany, UNKNOWN } from '../field-type.js';
import { parseTypeSpec } from '../parse-type.js';
import type { FieldFact, Reader } from './reader.js';

type ByField<Entry> = ReadonlyMap<unknown, ReadonlyMap<string | undefined, Entry>>;

interface Storage {
  readonly _typeMetadatas: ByField<{ readonly typeFunction?: unknown }>;
  readonly _exposeMetadatas: ByField<{ readonly options?: { readonly name?: string } }>;
  readonly _transformMetadatas: ByField<unknown>;
}

const STORAGE_FILE = /class-transformer[\\/](?:cjs[\\/])?storage\.js$/;

export interface ClassTransformerReader extends Reader {
  /** The name that `@Expose({ name })` reads a field from. */
  exposedName(owner: Class, field: string): string | undefined;
}

/** `@Type` gives an item type; `@Expose` and `@Transform` name a field. */
export function classTransformerReader(): ClassTransformerReader {
  const storages = findStorages();
  return {
    fields: (owner) => storages.flatMap((storage) => readFields(storage, owner)),
    exposedName: (owner, field) =>
      storages
        .map((storage) => storage._exposeMetadatas.get(owner)?.get(field)?.options?.name)
        .find(Boolean),
  };
}

function readFields(storage: Storage, owner: Class): FieldFact[] {
  const types = storage._typeMetadatas.get(owner);
  const names = [types, storage._exposeMetadatas.get(owner), storage._transformMetadatas.get(owner)]
    .flatMap((entries) => [...(entries?.keys() ?? [])])
    .filter((name) => name !== undefined);
  return names.map((name) => {
    const type = parseTypeSpec(resolveThunk(types?.get(name)?.typeFunction)) ?? UNKNOWN;
    return { name, type: 'item' in type ? type : oneOrMany(type) };
  });
}

/** The library has no global, and only the copy that the app has loaded holds its metadata. */
function findStorages(): Storage[] {
  const appRequire = createRequire(join(process.cwd(), 'index.js'));
  const loaded = Object.keys(appRequire.cache).filter((file) => STORAGE_FILE.test(file));
  return (loaded.length > 0 ? loaded : ['class-transformer/cjs/storage']).flatMap((file) => {
    try {
      return (appRequire(file) as { defaultMetadataStorage: Storage }).defaultMetadataStorage;
    } catch {
      return [];
    }
  });
}
