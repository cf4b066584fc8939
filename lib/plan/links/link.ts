import type { ConversionRule } from '../../config/class-rules.js';
import type { FieldRule } from '../../config/model.js';
import type { UserFunction } from '../../config/user-function.js';
import type { Holder } from '../../rules/flattening.js';
import type { ConverterUse } from '../../rules/named-converters.js';
import type { Side } from '../../rules/pair.js';
import type { Bag } from '../../runtime/class.js';
import type { FieldOrigin } from '../plan.js';

/** A conversion and the side whose class holds it. */
export interface HeldConversion {
  readonly rule: ConversionRule;
  readonly side: Side;
}

/** That one destination field or path is filled from the source, before types are looked at. */
export interface Link extends Pick<FieldRule, 'convert' | 'when' | 'default' | 'needs' | 'key'> {
  readonly origin: FieldOrigin;
  readonly to: readonly string[];
  /** A path, which is empty for the whole source, or a function. */
  readonly from: readonly string[] | UserFunction;
  /** The source field that a function stands for, by which conversions match. */
  readonly fromName?: string;
  /** The source fields among which that function picks. */
  readonly candidates?: readonly string[];
  /** The objects of flatten() that that function looks into. */
  readonly flattened?: readonly Holder[];
  /** An update leaves the top object's field alone. */
  readonly isForNew?: boolean;
  /** Accessors for the last field of one side's path, where that field has none of its own. */
  readonly leafAccessor?: { readonly side: Side; readonly get?: string; readonly set?: string };
  readonly conversion?: HeldConversion;
  readonly converter?: ConverterUse;
  /** The file and line, for XML. */
  readonly where?: string;
}

/** What the `@MappingField`s of a pair's classes give, and the fields that they keep from matching by name. */
export interface FieldMappings {
  readonly links: readonly Link[];
  readonly withheld: Readonly<Record<Side, readonly string[]>>;
}

/** Reads the first of some paths that a plain source has, which only the call can tell. */
export function firstPresent(
  paths: readonly (readonly string[])[],
): Pick<Link, 'from' | 'fromName' | 'candidates'> {
  const [first = [], second] = paths;
  if (!second) return { from: first };
  const read = (source: unknown, path: readonly string[]): unknown =>
    path.reduce(
      (value, name) => (value === null ? null : (value as Bag | undefined)?.[name]),
      source,
    );
  const from = (source: unknown): unknown =>
    paths.map((path) => read(source, path)).find((value) => value !== undefined);
  return { from, fromName: first.at(-1), candidates: paths.flatMap(([name]) => name ?? []) };
}
