import { isObject, resolveThunk } from '../../runtime/class.js';
import { arrayOf, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';
import { parseReflectedType } from '../parse-type.js';
import { globalStorage, isMethodOf, type Reader } from './reader.js';

interface GraphQlField {
  readonly name: string;
  readonly typeFn?: unknown;
  /** The depth is set by calling `typeFn`. */
  readonly options?: { readonly isArray?: boolean; readonly arrayDepth?: number };
}

interface LazyStorage {
  readonly lazyMetadataByTarget?: ReadonlyMap<unknown, readonly (() => void)[]>;
}

interface TypeStorage {
  readonly metadataByTargetCollection?: {
    get(target: unknown): { readonly fields: { getAll(): readonly GraphQlField[] } };
  };
}

const SCALARS: ReadonlyMap<unknown, FieldType> = new Map([
  ['Int', scalar('number')],
  ['Float', scalar('number')],
  ['DateTime', scalar('Date')],
  ['Timestamp', scalar('Date')],
  ['JSON', JSON_TYPE],
  ['JSONObject', JSON_TYPE],
]);

const lazyStorage = (): LazyStorage | undefined =>
  globalStorage('GqlLazyMetadataStorageHost') as LazyStorage | undefined;

/** `@Field` of @nestjs/graphql. */
export function graphQlReader(): Reader {
  return {
    describesWire: true,
    unread: () =>
      isObject(lazyStorage()) && !lazyStorage()?.lazyMetadataByTarget && '@nestjs/graphql',
    fields(owner) {
      const loaders = lazyStorage()?.lazyMetadataByTarget?.get(owner);
      // Each runs once. One that throws does so again when the schema is built.
      for (const load of loaders ?? []) resolveThunk(() => load());
      const types = loaders && (globalStorage('GqlTypeMetadataStorage') as TypeStorage | undefined);
      return (types?.metadataByTargetCollection?.get(owner).fields.getAll() ?? [])
        .filter(({ name }) => !isMethodOf(owner, name))
        .map((field) => ({
          name: field.name,
          type: typeOf(field),
          isLateFind: true,
          isInGraphQl: true,
        }));
    },
  };
}

function typeOf({ typeFn, options }: GraphQlField): FieldType {
  const named = resolveThunk(typeFn);
  let type =
    isObject(named) && 'serialize' in named
      ? (SCALARS.get(named.name) ?? UNKNOWN)
      : parseReflectedType(named);
  for (
    let depth = options?.isArray && type.kind !== 'list' ? (options.arrayDepth ?? 1) : 0;
    depth > 0;
    depth--
  )
    type = arrayOf(type);
  return type;
}
