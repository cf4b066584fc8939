// What @MappingField says of a class.
import { type MappingFieldOptions, mappingFields } from '../../config/decorators/mapping.js';
import { type Class, lineage } from '../../runtime/class.js';
import type { ConverterUse } from '../named-converters.js';

/** Each field's entries, from the nearest class that has some for it. */
export function entriesOf(type: Class): Map<string, MappingFieldOptions[]> {
  const entries = new Map<string, MappingFieldOptions[]>();
  for (const own of lineage(type)
    .reverse()
    .map((owner) => mappingFields.own(owner))) {
    for (const { field } of own)
      entries.set(
        field,
        own.filter((it) => it.field === field).map((it) => it.options),
      );
  }
  return entries;
}

export function converterOf({ mapper, param = [] }: MappingFieldOptions): ConverterUse | undefined {
  return mapper === undefined ? undefined : { name: mapper, params: [param].flat() };
}
