import { isSubclass } from '../../runtime/class.js';
import { type FieldType, holdsOnly, sameType } from '../../schema/field-type.js';
import { isShape } from '../../schema/shapes.js';
import { isOpen } from './site.js';

export function fits(type: FieldType, wanted: FieldType): boolean {
  if (type.kind === 'class' && wanted.kind === 'class') return isSubclass(type.class, wanted.class);
  if (type.kind === 'class' && wanted.kind === 'json') return isShape(type.class);
  return type.kind !== 'unknown' && sameType(type, wanted);
}

/** Whether a value of one type can be handed to the other as it is. */
export function mayFeed(given: FieldType, wanted: FieldType): boolean {
  if (isOpen(given) || isOpen(wanted) || fits(given, wanted)) return true;
  if (given.kind === 'value' || wanted.kind === 'value')
    return [given, wanted].every((it) => it.kind === 'value' || it.kind === 'class');
  if (given.kind === 'union') return given.members.some((member) => mayFeed(member, wanted));
  if (wanted.kind === 'union') return wanted.members.some((member) => mayFeed(given, member));
  if (given.kind === 'one-or-many')
    return mayFeed(given.item, wanted) || ('item' in wanted && mayFeed(given.item, wanted.item));
  if (wanted.kind === 'one-or-many')
    return mayFeed('item' in given ? given.item : given, wanted.item);
  if ('item' in given && 'item' in wanted)
    return given.kind === wanted.kind && mayFeed(given.item, wanted.item);
  if (given.kind === 'enum' && wanted.kind === 'scalar') return holdsOnly(given, wanted.name);
  return given.kind === 'scalar' && wanted.kind === 'enum' && holdsOnly(wanted, given.name);
}
