import type { FieldRule, UserFunction } from '../../config/model.js';
import type { Bag } from '../../runtime/class.js';
import type { HeldConversion } from '../class-rules/conversions.js';
import type { ConverterUse } from '../named-converters.js';
import type { FieldOrigin, Side } from '../plan.js';

/** That one destination field or path is filled from the source, before types are looked at. */
export interface Link extends Pick<FieldRule, 'convert' | 'when' | 'default' | 'needs' | 'key'> {
  readonly origin: FieldOrigin;
  readonly to: readonly string[];
  /** A path, which is empty for the whole source, or a function. */
  readonly from: readonly string[] | UserFunction;
  /** The source field that a function stands for, by which conversions match. */
  readonly fromName?: string;
  /** Accessors for the last field of one side's path, where that field has none of its own. */
  readonly leafAccessor?: { readonly side: Side; readonly get?: string; readonly set?: string };
  readonly conversion?: HeldConversion;
  readonly converter?: ConverterUse;
  /** The file and line, for XML. */
  readonly where?: string;
}

/** Reads the first of some paths that a plain source has, which only the call can tell. */
export function firstPresent(
  paths: readonly (readonly string[])[],
): Pick<Link, 'from' | 'fromName'> {
  const [first = [], second] = paths;
  if (!second) return { from: first };
  const read = (source: unknown, path: readonly string[]): unknown =>
    path.reduce(
      (value, name) => (value === null ? null : (value as Bag | undefined)?.[name]),
      source,
    );
  const from = (source: unknown): unknown =>
    paths.map((path) => read(source, path)).find((value) => value !== undefined);
  return { from, fromName: first.at(-1) };
}
