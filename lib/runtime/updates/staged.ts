// An update has two phases, so that a bad value leaves the destination as it was. The first reads
// and converts; where it would change an existing object, it returns that change for later.
import { types } from 'node:util';
import { MappingError } from '../../errors/errors.js';
import { type Bag, hasMethod, isObject, isPlainObject, setKey } from '../class.js';
import { isIterable, toItems } from '../collections.js';
import { isThenable } from '../failures.js';
import { notPromise } from '../objects.js';
import { isManagedCollection, isOpaque, unwrapReference } from '../orm-values.js';
import { ignoreRejection } from '../rejections.js';
import { toText } from '../scalars.js';
import { isSame } from './state.js';
import type { Undo } from './undo.js';

/** A change of an existing object that is ready to be made. */
export class Staged {
  constructor(
    readonly target: unknown,
    /** Makes the change, and returns what the field should hold. */
    readonly write: () => unknown,
  ) {}
}

export function stage(target: unknown, write: () => unknown): Staged {
  return new Staged(target, write);
}

/** The second phase for one value. */
export function commit(value: unknown): unknown {
  return value instanceof Staged ? value.write() : value;
}

/** Whether a field has the value already. A getter may have handed out a copy, which has to be stored. */
export function holds(present: unknown, value: unknown): boolean {
  if (isThenable(present)) ignoreRejection(present);
  return present === value;
}

/** The nested object to update in place, if there is one. */
export function updatable(current: unknown): unknown {
  const object = unwrapReference(notPromise(current));
  return isObject(object) && !Array.isArray(object) && !isOpaque(object) ? object : undefined;
}

/** Whether a key names another row. Writing it into the loaded one would make that row overwrite the other. */
export function isOtherKey(key: unknown, current: unknown): boolean {
  return (
    key !== undefined &&
    current !== undefined &&
    current !== null &&
    toText(key) !== toText(current)
  );
}

/** Sequelize and Mongoose notice assignments, and not all changes inside a value. */
export function markChanged(owner: unknown, field: string): void {
  if (hasMethod(owner, 'markModified')) owner.markModified(field);
  else if (hasMethod(owner, 'changed')) owner.changed(field, true);
}

/** How an update changes the collection that is there. */
export interface Refilling {
  readonly append: boolean;
  /** Missing where nothing that is there may change, as inside an immutable object. */
  readonly undo: Undo | undefined;
}

/** Stages new contents for the collection that is there, so that it keeps its identity. */
export function stageContents(
  sent: unknown,
  contents: unknown,
  current: unknown,
  { append, undo }: Refilling,
): unknown {
  if (!isObject(contents) || !isObject(notPromise(current))) return contents;
  requireLoaded(current);
  if (undo && canRefill(current, contents, sent))
    return stage(current, () => refill(current, contents, undo, append));
  const all = append ? joinContents(current, contents) : contents;
  return sent === current && isSame(current, all) ? current : all;
}

/** A collection that is the source's too must stay as it is, unless an ORM owns it. */
export function canRefill(current: unknown, contents: unknown, sent: unknown): boolean {
  if (isManagedCollection(current)) return true;
  const isSameKind = [Array.isArray, types.isSet, types.isMap, isPlainObject].some(
    (isKind) => isKind(current) && isKind(contents),
  );
  return isSameKind && current !== sent && Object.isExtensible(current);
}

function joinContents(current: unknown, added: object): unknown {
  const isList = Array.isArray(current) || isManagedCollection(current);
  if (isList && Array.isArray(added))
    return [...(current as Iterable<unknown>), ...(added as unknown[])];
  if (types.isSet(current) && types.isSet(added)) return new Set([...current, ...added]);
  if (types.isMap(current) && types.isMap(added)) return new Map([...current, ...added]);
  return isPlainObject(current) && isPlainObject(added) ? { ...current, ...added } : added;
}

/** Gives a collection other or more contents of its kind, and returns it. */
export function refill(current: unknown, contents: unknown, undo?: Undo, append = false): unknown {
  if (undo?.isNeeded) {
    const before = contentsOf(current as object);
    undo.add(() => refill(current, before));
  }
  if (isManagedCollection(current)) {
    current.set([...(append ? current : []), ...(toItems(contents) ?? [])]);
  } else if (Array.isArray(current)) {
    if (!append) current.splice(0);
    for (const item of contents as unknown[]) current.push(item);
  } else if (types.isSet(current)) {
    if (!append) current.clear();
    for (const item of contents as Set<unknown>) current.add(item);
  } else if (types.isMap(current)) {
    if (!append) current.clear();
    for (const [key, item] of contents as Map<unknown, unknown>) current.set(key, item);
  } else if (isObject(current)) {
    if (!append) for (const key of Object.keys(current)) Reflect.deleteProperty(current, key);
    for (const [key, item] of Object.entries(contents as Bag)) setKey(current, key, item);
  }
  return current;
}

/** For a new object's field, which an ORM may have given its own collection. */
export function fillManaged(current: unknown, contents: unknown): unknown {
  const isFilled =
    isManagedCollection(current) || (contents !== null && canRefill(current, contents, undefined));
  return isFilled && current !== contents ? refill(current, contents) : contents;
}

function contentsOf(collection: object): unknown {
  return isIterable(collection) ? [...collection] : { ...collection };
}

export function requireLoaded(current: unknown): void {
  if (!isManagedCollection(current) || current.isInitialized()) return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: "the destination's collection is not loaded",
    fix: 'Populate it before the update.',
  });
}

/** TypeORM saves a loaded relation in the place of its foreign key, so a new key lets go of the old row. */
export function releaseRelation(owner: Bag, relation: string, keyName: string, key: unknown): void {
  const row = owner[relation];
  if (key === undefined || row === undefined) return;
  const isOther = isObject(row) ? key === null || isOtherKey(key, row[keyName]) : key !== null;
  if (isOther) owner[relation] = undefined;
}
