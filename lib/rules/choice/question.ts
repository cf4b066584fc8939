import { type Class, classOf } from '../../runtime/class.js';
import { isMongooseDocument } from '../../runtime/orm-values.js';
import type { Schema } from '../../schema/schema.js';
import type { Catalog } from '../catalog.js';
import type { Side } from '../pair.js';
import type { Origin, Recipe } from '../recipe.js';

/** What only the value tells. */
export interface SeenValue {
  /** `Object` for a plain object or a Mongoose document. */
  readonly type: Class;
  /** Set for a Mongoose document: its model's name, which a subdocument lacks. */
  readonly model?: string;
  /** In an update, the object that is there. */
  readonly existing?: Omit<SeenValue, 'existing'>;
}

/** The function or conversion that made a value. */
export interface Maker {
  /** The classes that it reads. */
  readonly neighbours: readonly Class[];
  /** The keys that it writes out itself. */
  readonly ownKeys: readonly string[];
  /** The value is what a field's own function returned, and no part of that. */
  readonly isDirect: boolean;
}

/** A value, and where it stands. */
export interface Question extends SeenValue {
  readonly destination: Class;
  /** Set where a discriminator picked the destination: the field's own class. */
  readonly base?: Class;
  /** `input` is raw input on its way into a request DTO; `request` is a field of that DTO. */
  readonly place: 'top' | 'field' | 'request' | 'input';
  /** The class that `from` or the field's type names. */
  readonly expected?: Class;
  readonly origin?: Origin;
  readonly maker?: Maker;
  /** Whose JMapper rules win where both classes have some. */
  readonly side?: Side;
  /** An instance of the destination class is copied, and not passed on. */
  readonly copies?: boolean;
}

/** A choice that waits for the names that a plain object has. */
export interface ByShape<Way> {
  readonly kind: 'by-shape';
  readonly sourceOnly: readonly string[] | { readonly allBut: readonly string[] };
  readonly destinationOnly: readonly string[];
  /** What to tell when an object has names of both, or of neither. */
  readonly doubt?: string;
  /** For an object with names of the source alone, of the destination alone, of both and of neither. */
  readonly ways: Readonly<Record<'source' | 'destination' | 'both' | 'neither', Way>>;
}

export type Choice<Way = Recipe> = Way | ByShape<Way> | 'as is' | 'refuse';

/** What choosing looks things up in. */
export interface Known {
  readonly catalog: Catalog;
  readonly schema: Schema;
}

/** A Mongoose document is no instance of its schema class, so it counts as a plain object. */
export function see(value: object): SeenValue {
  if (!isMongooseDocument(value)) return { type: classOf(value) };
  const { modelName } = classOf(value) as { modelName?: unknown };
  return { type: Object, model: typeof modelName === 'string' ? modelName : '' };
}
