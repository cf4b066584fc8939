// What a value that the source leaves out means, for each operation. Absent is never written.
import { isPatchRequest, type Variant } from './variant.js';

export interface Absence {
  /** The field's `default` stands in. Otherwise that is for null alone. */
  readonly takesDefault: boolean;
  /** The old object's value stands in. */
  readonly takesPrevious: boolean;
  /** A function does not run if all its `needs` are absent. */
  readonly skipsFunctions: boolean;
  /** A subtype's tag may be left out. */
  readonly mayLackTag: boolean;
}

const IN_WHOLE: Absence = {
  takesDefault: true,
  takesPrevious: false,
  skipsFunctions: false,
  mayLackTag: false,
};

const IN_PART: Absence = {
  takesDefault: false,
  takesPrevious: false,
  skipsFunctions: true,
  mayLackTag: true,
};

export function absenceIn(variant: Variant): Absence {
  switch (variant.operation) {
    case 'create':
    case 'fill':
      return IN_WHOLE;
    case 'update':
    case 'stage':
      return IN_PART;
    case 'rebuild':
      return { ...IN_PART, takesPrevious: true };
    case 'patch':
      // In an update the object that is there tells the subtype. A request has none.
      return { ...IN_PART, mayLackTag: !isPatchRequest(variant) };
  }
}
