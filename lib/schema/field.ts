import type { Class } from '../runtime/class.js';
import type { ScalarName } from './field-type.js';
import type { FieldFact } from './readers/reader.js';
export interface Field extends FieldFact {
  readonly readable: boolean;
  readonly writable: boolean;
  /** Reading or writing it runs the class's own code. */
  readonly isAccessor?: boolean;
  /** What a new instance has in it, where that is a scalar. */
  readonly typeOfDefault?: ScalarName;
  readonly hasDefault?: boolean;
  readonly defaultsToList?: boolean;
  /** For `_total` beside `get total()`: the accessor whose value it keeps. */
  readonly backs?: string;
  /** The class that Swagger names, where the field is declared as another. */
  readonly shownAs?: Class;
  /** Marked `@NotMapped()`. */
  readonly notMapped?: boolean;
  /** Methods that stand in for reading and writing the property. */
  readonly get?: string;
  readonly set?: string;
}

/** Whether a field is part of what its class offers by name. */
export function isData(field: Field): boolean {
  return field.readable && !field.backs && !field.notMapped && !field.isImplicit;
}
