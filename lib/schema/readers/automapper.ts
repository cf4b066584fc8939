import { resolveThunk } from '../../runtime/class.js';
import { parseReflectedType } from '../parse-type.js';
import { hasMetadataOf, type Reader } from './reader.js';

type Entry = readonly [name: string, options: { readonly type?: unknown }];

const PROPERTIES = 'automap:properties';
const PLUGIN_FACTORY = '__AUTOMAPPER_METADATA_FACTORY__';

/** `@AutoMap`, and what AutoMapper's compiler plugin adds to a class. */
export function autoMapperReader(): Reader {
  return {
    unread: (type) => hasMetadataOf('automap', type) && '@automapper/classes',
    fields(owner) {
      const factory: unknown =
        Object.hasOwn(owner, PLUGIN_FACTORY) && Reflect.get(owner, PLUGIN_FACTORY);
      const entries = [
        ...((Reflect.getOwnMetadata(PROPERTIES, owner) ?? []) as Entry[]),
        ...((typeof factory === 'function' ? (factory.call(owner) ?? []) : []) as Entry[]),
      ];
      return entries.map(([name, { type }]) => ({
        name,
        type: parseReflectedType(resolveThunk(type)),
        isAutoMapped: true,
        isLateFind: true,
      }));
    },
  };
}
