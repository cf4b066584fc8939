import type { ClassList } from '../config/class-rules.js';
import type { Naming } from '../config/model.js';
import type { ProfileSource } from '../config/profiles.js';
import type { XmlSource } from '../config/xml/load.js';
import type { Diagnostic } from '../errors/errors.js';
import type { Class } from '../runtime/class.js';
import type { EntitySchemaLike } from '../schema/readers/entity-schemas.js';

/** The options of `createMapper`. */
export interface MapperOptions {
  /** `JMapperAPI` objects, `(api) => void` functions and profile instances. */
  readonly profiles?: readonly ProfileSource[];
  /** JMapper XML: a path, a `file:` URL, the text or its bytes, or a list of those. */
  readonly xml?: XmlSource | readonly XmlSource[];
  /** The classes that names in XML stand for, and decorated classes to check at start-up. TypeORM's `EntitySchema`s go here too. */
  readonly classes?: ClassList | readonly (Class | EntitySchemaLike)[];
  /** `@Converter()` classes or instances. */
  readonly converters?: readonly object[];
  /** How each side spells its field names, for every mapping that does not say so itself. */
  readonly naming?: Naming;
  /** How deep recursive data and JSON may go. The default is 500. */
  readonly maxDepth?: number;
  /** Whether conversions may be JavaScript text, which is trusted like source code. The default is true. */
  readonly allowCodeBodies?: boolean;
  /** Makes each warning an error, and refuses a plain object that has none of its mapping's fields. */
  readonly strict?: boolean;
  /** Gets each warning once. The default is Nest's logger, and without Nest `process.emitWarning`. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** The options of one call. */
export interface MapOptions {
  /** The source's class, where the value does not tell it. */
  readonly from?: Class;
  /** Handed to your functions at every depth. */
  readonly context?: unknown;
  /** Whether an update replaces a collection's contents (the default) or adds to them. */
  readonly collections?: 'replace' | 'append';
  /** With `'skip'`, an update treats null as absent. By default null clears. */
  readonly nulls?: 'skip';
}
