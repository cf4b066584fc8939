// class-transformer's own metadata.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { hasMethod, isObject } from '../../runtime/class.js';

export interface Direction {
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

export interface ExposeOptions extends Direction {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

export interface TypeEntry {
  readonly typeFunction?: unknown;
  readonly reflectedType?: unknown;
  readonly options?: {
    readonly discriminator?: {
      readonly property: string;
      readonly subTypes?: readonly { readonly name: unknown; readonly value: unknown }[];
    };
  };
}

export type Transform = (call: {
  value: unknown;
  key: string;
  obj: unknown;
  type: number;
  options: object;
}) => unknown;

/** A mark on the class itself has no field's name. */
export type ByField<Entry> = ReadonlyMap<unknown, ReadonlyMap<string | undefined, Entry>>;

export interface TransformerStorage {
  readonly _typeMetadatas: ByField<TypeEntry>;
  readonly _exposeMetadatas: ByField<{ readonly options?: ExposeOptions }>;
  readonly _excludeMetadatas: ByField<{ readonly options?: Direction }>;
  readonly _transformMetadatas: ByField<
    readonly { readonly options?: Direction; readonly transformFn: Transform }[]
  >;
}

const STORAGE_FILE = /class-transformer[\\/](?:cjs[\\/])?storage\.js$/;

/** The library has no global, and only the copy that the app has loaded holds its metadata. */
export function findTransformerStorages(): readonly unknown[] {
  const appRequire = createRequire(join(process.cwd(), 'index.js'));
  const loaded = Object.keys(appRequire.cache).filter((file) => STORAGE_FILE.test(file));
  return (loaded.length > 0 ? loaded : ['class-transformer/cjs/storage']).flatMap((file) => {
    try {
      return (appRequire(file) as { defaultMetadataStorage: TransformerStorage })
        .defaultMetadataStorage;
    } catch {
      return [];
    }
  });
}

export function isTransformerStorage(storage: unknown): storage is TransformerStorage {
  return ['_typeMetadatas', '_exposeMetadatas', '_excludeMetadatas', '_transformMetadatas'].every(
    (name) => isObject(storage) && hasMethod(storage[name], 'get'),
  );
}
