// The members of a union that are no classes.
import { types } from 'node:util';
import { isObject, isPlainObject } from '../../runtime/class.js';
import { isMany } from '../../runtime/collections.js';
import { invalid } from '../../runtime/failures.js';
import { attempt } from '../../runtime/promises.js';
import { isBlank, TO_SCALAR, toMember } from '../../runtime/scalars.js';
import {
  describeType,
  type FieldType,
  scalarNameOf,
  type UnionType,
} from '../../schema/field-type.js';
import { membersBySpelling } from './enums.js';

/** Whether a value is of this member as it is. */
export function fitting(
  type: FieldType,
  members: readonly FieldType[],
): (value: unknown) => boolean {
  switch (type.kind) {
    case 'scalar':
      return (value) => scalarNameOf(value) === type.name;
    case 'enum':
      return (value) => [...type.members.values()].some((member) => member === value);
    case 'list': {
      // Of two kinds of list, the first whose items all fit. Else the last, which converts them.
      const isLast = members.findLast((it) => it.kind === 'list') === type;
      const fits = fitting(type.item, []);
      return (value) => isMany(value) && !types.isMap(value) && (isLast || [...value].every(fits));
    }
    case 'map':
      return (value) => types.isMap(value);
    case 'class':
      return (value) => value instanceof type.class;
    case 'record':
      return isPlainObject;
    case 'value':
      return (value) => isObject(value) && !isPlainObject(value);
    case 'union':
      return (value) => type.members.some((member) => fitting(member, type.members)(value));
    case 'json':
    case 'unknown':
    case 'one-or-many':
      return () => true;
  }
}

/** A value that fits no member goes to the first that the conversion table has a way to. */
export function converting(union: UnionType): (value: unknown) => unknown {
  const ways = union.members.flatMap((type) => {
    if (type.kind === 'scalar') return TO_SCALAR[type.name];
    if (type.kind !== 'enum') return [];
    const members = membersBySpelling(type, (_, member) => member);
    return (value: unknown): unknown => toMember(value, members, '');
  });
  return (value) => {
    if (isBlank(value)) return undefined;
    for (const way of ways) {
      const result = attempt(() => way(value));
      if (result !== undefined) return result;
    }
    throw invalid(
      union.members
        .map((it) => (it.kind === 'class' ? 'an object of a known kind' : describeType(it)))
        .filter((it, index, all) => all.indexOf(it) === index)
        .join(' or '),
      value,
    );
  };
}
