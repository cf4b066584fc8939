// The data of a call. An item names no class, so one item can be given to several mappers.
import { type Field, fieldsOf, type Type } from './models.js';

export interface Item {
  type: Type;
  isSubtype: boolean;
  /** A `subclass` is one that has no mapping of its own. */
  form: 'instance' | 'subclass' | 'spread';
  isFrozen: boolean;
  /** By the destination's names. An object is an item, and a record is a list of them. */
  values: Record<string, any>;
  /** In an update: the stored item that this one changes. Without it, this one is new. */
  old?: Item;
}

/** Every value that a guard stands in front of matches this, and no other does. */
export const SECRET = /secret|9\d{6}/;

export const isHidden = ({ name, guard }: Field, item: Item, isAdmin = false) =>
  (name === 'remark' && item.isSubtype) || (guard === 'when' ? !isAdmin : guard !== 'none');

/** An update may fail for this alone, since the top object cannot be rebuilt. */
export const sendsArgument = ({ type, values, old }: Item) =>
  old !== undefined && fieldsOf(type).some((it) => it.isArgument && values[it.name] !== undefined);

/** Whether the mapper itself reads the field, so that it may be a promise. */
export const canBeLazy = (field: Field, item: Item) =>
  item.form !== 'spread' &&
  item.type.fields.includes(field) &&
  field.kind !== 'paths' &&
  // The items of a list that is handed to `convert` are that function's to await.
  (['name', 'rename'].includes(field.rule) ||
    (field.rule === 'convert' && field.container === 'one'));
