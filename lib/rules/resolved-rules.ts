import type { MappingRules } from '../config/model.js';

/** A mapping's own rules and those that it inherits. */
export interface Rules extends MappingRules {
  /** Source fields that must not match by name, though nothing accounts for them yet. */
  readonly unmatched?: readonly string[];
  /** Destination fields whose inherited function cannot run here. By name they would skip what it does. */
  readonly unresolved?: readonly string[];
  /** Destination fields whose inherited rule `ignoreSource` has overruled, which accounts for them. */
  readonly overruled?: readonly string[];
  /** Set where these are only the guards of another mapping. */
  readonly guardsOf?: Rules;
}
