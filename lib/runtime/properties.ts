import { type Bag, setKey } from './class.js';
import { isThenable } from './failures.js';
import { ownValue } from './objects.js';
import { ignoreRejection } from './rejections.js';

/** A field, with the methods that may stand in for reading and writing it. */
export interface Property {
  readonly name: string;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly get?: string;
  readonly set?: string;
}

export function readProperty(owner: Bag, { name, get, readable }: Property): unknown {
  if (get !== undefined) return (owner[get] as () => unknown)();
  return readable ? ownValue(owner, name) : undefined;
}

export function writeProperty(owner: Bag, { name, set }: Property, value: unknown): void {
  if (set === undefined) setKey(owner, name, value);
  else (owner[set] as (value: unknown) => void)(value);
}

/** Reads a field to compare or restore it. A getter that throws or has to load shows nothing. */
export function peekProperty(owner: Bag, property: Property): unknown {
  try {
    const value = readProperty(owner, property);
    if (!isThenable(value)) return value;
    ignoreRejection(value);
  } catch {
    // Such a getter is no part of the update.
  }
  return undefined;
}
