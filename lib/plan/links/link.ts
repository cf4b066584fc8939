import type { FieldRule, UserFunction } from '../../config/model.js';
import type { HeldConversion } from '../class-rules/conversions.js';
import type { ConverterUse } from '../named-converters.js';
import type { FieldOrigin } from '../plan.js';

/** That one destination field or path is filled from the source, before types are looked at. */
export interface Link extends Pick<FieldRule, 'convert' | 'when' | 'default' | 'needs' | 'key'> {
  readonly origin: FieldOrigin;
  readonly to: readonly string[];
  /** A path, which is empty for the whole source, or a function. */
  readonly from: readonly string[] | UserFunction;
  /** The source field that a function stands for, by which conversions match. */
  readonly fromName?: string;
  readonly conversion?: HeldConversion;
  readonly converter?: ConverterUse;
  /** The file and line, for XML. */
  readonly where?: string;
}
