// The convention mapper: a class maps by name, and decorators mark the exceptions.
import { type Class, isClass } from '../../runtime/class.js';
import type { Classes } from './jmap.js';
import { checkDecoratorCall, ClassMetadata, decoratedField, requireBrackets } from './metadata.js';

/** Which way a `@MappingField` holds, seen from the class that it stands on. */
export enum MappingDirection {
  Incoming = 'Incoming',
  Outgoing = 'Outgoing',
  Both = 'Both',
}

/** The options of `@Mapping`. */
export interface MappingOptions {
  /** The classes that it maps from. The default is any. */
  readonly source?: Class | Classes | (() => Class);
  /** The classes that it maps to. The default is any. */
  readonly target?: Class | Classes | (() => Class);
  /** What `map(source, name)` picks this mapping by. */
  readonly name?: string;
  /** With false, only fields that have a `@MappingField` are mapped. */
  readonly mapNotAnnotatedFields?: boolean;
}

/** The options of `@MappingField`. */
export interface MappingFieldOptions {
  /** The other class's field or path. `'this'` is the whole source. */
  readonly value?: string;
  readonly direction?: MappingDirection;
  /** The name of a `@ConverterMethod`. */
  readonly mapper?: string;
  /** What the converter gets as `params`. */
  readonly param?: string | readonly string[];
}

/** What `@MappingField` returns: a decorator, and an entry for `@FieldMappings`. */
export type MappingFieldDecorator = PropertyDecorator & { readonly options: MappingFieldOptions };

export const mappingMarks = new ClassMetadata<MappingOptions>('mapping');
export const mappingFields = new ClassMetadata<{ field: string; options: MappingFieldOptions }>(
  'mapping-fields',
);
export const notMappedFields = new ClassMetadata<string>('not-mapped');
/** Kept on a source class: the classes whose named `@Mapping` comes from it. */
export const namedDestinations = new ClassMetadata<Class>('named-destinations');

/** Maps this class to and from others by name. Fields with no counterpart are skipped. */
export function Mapping(options: MappingOptions = {}): (target: Class) => void {
  checkDecoratorCall('Mapping', arguments.length, options);
  return (target) => {
    mappingMarks.add(target, options);
    if (options.name === undefined) return;
    // Built-in classes are shared by every app in the process, and are left alone.
    const sources = [options.source]
      .flat()
      .filter(isClass)
      .filter((source) => Reflect.get(globalThis, source.name) !== source);
    for (const source of sources) namedDestinations.add(source, target);
  };
}

/** Renames or converts this field, in one direction or both. It can be repeated. */
export function MappingField(options: string | MappingFieldOptions = {}): MappingFieldDecorator {
  checkDecoratorCall('MappingField', arguments.length, options);
  const given = typeof options === 'string' ? { value: options } : options;
  return Object.assign(addFields('MappingField', [given]), { options: given });
}

/** Several `@MappingField`s on one field, as decorators or as their options. */
export function FieldMappings(
  entries: readonly (MappingFieldOptions | MappingFieldDecorator)[],
): PropertyDecorator {
  checkDecoratorCall('FieldMappings', arguments.length, entries);
  return addFields(
    'FieldMappings',
    entries.map((entry) => (typeof entry === 'function' ? entry.options : entry)),
  );
}

/** Keeps this field out of every mapping by name, in both directions. */
export function NotMapped(): PropertyDecorator {
  requireBrackets('NotMapped', arguments.length, 0);
  return (target, key) => notMappedFields.add(target, decoratedField('NotMapped', target, key));
}

function addFields(decorator: string, entries: readonly MappingFieldOptions[]): PropertyDecorator {
  return (target, key) => {
    const field = decoratedField(decorator, target, key);
    for (const options of entries) mappingFields.add(target, { field, options });
  };
}
