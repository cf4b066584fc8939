import type { ProfileSource } from '../config/profiles.js';
import type { Class } from '../runtime/class.js';

/** The options of `createMapper`. */
export interface MapperOptions {
  /** `JMapperAPI` objects, `(api) => void` functions and profile instances. */
  readonly profiles?: readonly ProfileSource[];
  /** How deep recursive data and JSON may go. The default is 500. */
  readonly maxDepth?: number;
}

/** The options of one call. */
export interface MapOptions {
  /** The source's class, where the value does not tell it. */
  readonly from?: Class;
  /** Handed to your functions at every depth. */
  readonly context?: unknown;
  /** Whether an update replaces a collection's contents (the default) or adds to them. */
  readonly collections?: 'replace' | 'append';
}
