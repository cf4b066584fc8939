// What a value that the source leaves out means, for each operation. Absent is never written.
import type { Variant } from './variant.js';

export interface Absence {
  /** The field's `default` stands in. Otherwise that is for null alone. */
  readonly takesDefault: boolean;
  /** A function does not run if all its `needs` are absent. */
  readonly skipsFunctions: boolean;
  /** How it is found out that a function has read one. */
  readonly reads: 'unwatched' | 'watched' | 'checked afterwards';
  /** A subtype's tag may be left out. */
  readonly mayLackTag: boolean;
}

const IN_WHOLE: Absence = {
  takesDefault: true,
  skipsFunctions: false,
  reads: 'unwatched',
  mayLackTag: false,
};

const IN_PART: Absence = {
  takesDefault: false,
  skipsFunctions: true,
  // Its source may be an entity, which a proxy would slow down and could break.
  reads: 'checked afterwards',
  mayLackTag: true,
};

export function absenceIn(variant: Variant): Absence {
  switch (variant.operation) {
    case 'create':
    case 'fill':
      return IN_WHOLE;
    case 'update':
    case 'stage':
    case 'rebuild':
      return variant.request ? { ...IN_PART, reads: 'watched' } : IN_PART;
    case 'patch':
      // In an update the object that is there tells the subtype. A request has none.
      return variant.request ? { ...IN_PART, reads: 'watched', mayLackTag: false } : IN_PART;
  }
}
