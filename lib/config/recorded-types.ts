// What a generated jmapper.types.ts calls. Such files are committed, so these calls never change.
import { type Bag, type Class, isClass, isObject, resolveThunk } from '../runtime/class.js';
import { ClassMetadata } from './decorators/metadata.js';
import type { FieldName } from './fluent/field-types.js';
import type { TypeSpec } from './type-spec.js';

/** The types of some fields. A function, since the classes in it may still be loading. */
export type RecordedFields = () => Readonly<Record<string, TypeSpec>>;

export interface RecordedClass {
  readonly fields: RecordedFields;
  /** The private and protected ones, which the compiler's check cannot see. */
  readonly hidden?: RecordedFields;
  /** Set where the class extends a library's, or has members that are no data: their names. */
  readonly skipped?: readonly string[];
}

/** The specs that only a generated file has. */
export type RecordedSpec =
  | { readonly recorded: true; readonly is: 'unknown' | 'value' }
  | { readonly recorded: true; readonly is: 'optional'; readonly type: TypeSpec }
  | {
      readonly recorded: true;
      readonly is: 'shape';
      readonly name: string;
      readonly fields: RecordedFields;
    };

/** What a check gives while the file is fresh. */
export type UpToDate = true;

type Stale<Change extends string> = `The file is stale, since ${Change}. Run: npx jmapper types`;

/** A numeric name is listed as text. */
type Keys<T> = `${keyof T & (string | number)}`;
type Added<T, Known extends string> = Exclude<FieldName<T> | `${keyof T & number}`, Known>;

type Check<T, Listed extends string, Skipped extends string> = [Exclude<Listed, Keys<T>>] extends [
  never,
]
  ? string extends keyof T
    ? UpToDate
    : [Added<T, Listed | Skipped | (number extends keyof T ? `${number}` : never)>] extends [never]
      ? UpToDate
      : Stale<`the field ${Added<T, Listed | Skipped>} is new`>
  : Stale<`the field ${Exclude<Listed, Keys<T>>} is gone`>;

const recordedClasses = new ClassMetadata<RecordedClass>('recorded');
const recordedRows = new ClassMetadata<TypeSpec>('recorded-row');

/** Records whose classes have not been looked at yet. It is shared by every copy of this package. */
const waiting = ((globalThis as Record<symbol, unknown>)[Symbol.for('nestjs-jmapper:recorded')] ??=
  []) as (() => boolean)[];

/** A type that is `any`, `unknown`, or more than a spec can say. */
export const unknownType = asSpec({ recorded: true, is: 'unknown' });

/** A type with methods and no class to import. Its values pass as they are. */
export const valueType = asSpec({ recorded: true, is: 'value' });

/** A field of a shape that may be left out. */
export function optional(type: TypeSpec): TypeSpec {
  return asSpec({ recorded: true, is: 'optional', type });
}

/** An interface or a type alias. */
export function namedShape(name: string, fields: RecordedFields): TypeSpec {
  return asSpec({ recorded: true, is: 'shape', name, fields });
}

/** A package's class or enum. Its types may promise an export that it lacks at run time. */
export function fromPackage(
  exports: object,
  path: readonly string[],
  otherwise = valueType,
): TypeSpec {
  const follow = (start: unknown): unknown =>
    path.reduce((it, name) => (it as Bag | undefined)?.[name], start);
  return (follow(exports) ?? follow((exports as Bag).default) ?? otherwise) as TypeSpec;
}

/** Records all fields of a class. The result's type tells whether the class still has just those. */
export function recordClass<
  T,
  Fields extends ReturnType<RecordedFields>,
  const Skipped extends string = never,
>(
  type: () => Class<T>,
  fields: () => Fields,
  more: { readonly hidden?: RecordedFields; readonly skipped?: readonly Skipped[] } = {},
): Check<T, keyof Fields & string, Skipped> {
  addLater(type, (owner) => recordedClasses.add(owner, { fields, ...more }));
  return true as never;
}

/** The same for a package's class, whose fields only an upgrade changes. */
export function recordPackageClass(type: () => TypeSpec, fields: RecordedFields): void {
  addLater(type, (owner) => recordedClasses.add(owner, { fields, skipped: [] }));
}

/** Records the `Row` of `api.mapping<Row, Dto>(Object, Dto)`. */
export function recordRow(destination: () => TypeSpec, row: TypeSpec): void {
  addLater(destination, (owner) => recordedRows.add(owner, row));
}

/** Its type tells whether an interface or a row still has just these fields. */
export function checkFields<T>(): <const Listed extends string>(
  names: readonly Listed[],
) => Check<T, Listed, never> {
  return () => true as never;
}

/** What the generated file says of this very class. With several files, the last one. */
export function recordOfClass(type: Class): RecordedClass | undefined {
  addWaiting();
  return recordedClasses.own(type).at(-1);
}

export function recordedRowOf(destination: Class): TypeSpec | undefined {
  addWaiting();
  return recordedRows.own(destination).at(-1);
}

export function isRecordedSpec(spec: unknown): spec is RecordedSpec {
  return isObject(spec) && spec.recorded === true;
}

function asSpec(spec: RecordedSpec): TypeSpec {
  return spec as unknown as TypeSpec;
}

/** The file may be imported in a circle, where its classes do not exist yet. */
function addLater(type: () => unknown, add: (owner: Class) => void): void {
  waiting.push(() => {
    const owner = resolveThunk(type);
    if (isClass(owner)) add(owner);
    return owner !== undefined;
  });
}

function addWaiting(): void {
  if (waiting.length > 0) waiting.push(...waiting.splice(0).filter((add) => !add()));
}
