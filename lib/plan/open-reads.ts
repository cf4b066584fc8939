// Where a mapping reads a request DTO's field whose keys a client chooses.
import type { Report } from '../errors/diagnostics.js';
import { fieldName, pairName } from '../rules/pair.js';
import { pathText, resolvePath } from '../rules/paths.js';
import { type Class, nameOf } from '../runtime/class.js';
import { type FieldType, innermost, sameType } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';
import { isShape } from '../schema/shapes.js';
import type { Planning } from './context.js';
import { type FieldPlan, lastOf, type PairPlan } from './plan.js';
import { flattenValue } from './reach.js';
import { isOpen } from './values/site.js';

export interface OpenRead {
  readonly pair: PairPlan;
  /** The DTO's field. */
  readonly owner: Class;
  readonly name: string;
  readonly holdsJson: boolean;
  /** What becomes of it. Of a class, a client would choose the fields. */
  readonly feeds: 'class' | 'json';
  readonly from: string;
  readonly to: string;
}

export function openReads(pair: PairPlan, planning: Planning): OpenRead[] {
  const flattened = new Map<string, OpenRead>();
  for (const { read } of pair.body.fields)
    for (const holder of (read.kind === 'function' && read.flattened) || []) {
      const open = 'path' in holder && readFlattened(holder.path, pair, planning.schema);
      if (open) flattened.set(open.from, open);
    }
  const fields = pair.body.fields.flatMap((field) => readOpen(field, pair, planning) ?? []);
  return [...fields, ...flattened.values()];
}

export function reportOpenRead({ pair, from, to }: OpenRead, report: Report): void {
  report(
    'UNTYPED_FIELD',
    `${pairName(pair)}: ${fieldName(pair.source, from)} has no class, so a client would choose which fields of ` +
      `${to} to write. Declare the nested DTO with @Type(() => Dto) or @JMapType(() => Dto)` +
      (pair.source === Object ? ', and a mapping from the request DTO itself.' : '.'),
  );
}

/** Whether JSON or a record arrives where a class is wanted, and nothing says which of its keys get in. */
export function picksFields(from: FieldType, to: FieldType, planning: Planning): boolean {
  if (from.kind === 'union') return from.members.some((it) => picksFields(it, to, planning));
  if (to.kind === 'union')
    return (
      !to.members.some(takesAnyKeys) && to.members.some((it) => picksFields(from, it, planning))
    );
  if ('item' in to) return picksFields('item' in from ? from.item : from, to.item, planning);
  if (to.kind !== 'class' || !takesAnyKeys(from)) return false;
  const { schema, catalog, converters } = planning;
  const isDecided =
    catalog.declaredFor(Object, to.class) !== undefined ||
    converters.into(to).some((it) => it.from.kind === 'json' || sameType(it.from, from));
  // A shape is a JSON column's type, and no entity.
  return !isDecided && !isShape(to.class) && !schema.of(to.class).isOpaque;
}

function takesAnyKeys(type: FieldType): boolean {
  if (type.kind === 'union') return type.members.some(takesAnyKeys);
  if (type.kind === 'one-or-many') return takesAnyKeys(type.item);
  return type.kind === 'json' || type.kind === 'record';
}

function readOpen(field: FieldPlan, pair: PairPlan, planning: Planning): OpenRead | undefined {
  if (field.read.kind !== 'path') return undefined;
  const { path } = field.read;
  const last = path.at(-1);
  const picks = !!last && picksFields(last.type, lastOf(field.write).type, planning);
  const open = path.findIndex((step) => isOpen(innermost(step.type)) || (step === last && picks));
  const step = path[open];
  if (!step) return undefined;
  const readsInside = open < path.length - 1;
  const holdsJson = readsInside || picks || innermost(step.type).kind === 'json';
  const isForClass = feedsClass(field, holdsJson, planning.schema);
  if (!isForClass && (field.convert || !(readsInside || feedsJson(field)))) return undefined;
  return {
    ...placeOf(path.slice(0, open + 1), pair),
    holdsJson,
    feeds: isForClass ? 'class' : 'json',
    from: pathText(path),
    to: fieldName(pair.destination, pathText(field.write)),
  };
}

/** The keys of a flattened object pick the destination's own fields. */
function readFlattened(
  names: readonly string[],
  pair: PairPlan,
  schema: Schema,
): OpenRead | undefined {
  const fieldsOf = (type: Class): ReadonlyMap<string, Field> => schema.of(type).fields;
  const root = { owner: pair.source, side: 'source', fields: fieldsOf(pair.source) } as const;
  const path = resolvePath(names, root, fieldsOf, () => undefined) ?? [];
  const open = path.findIndex(({ type }) => isOpen(type) || takesAnyKeys(type));
  const step = path[open];
  return (
    step && {
      ...placeOf(path.slice(0, open + 1), pair),
      holdsJson: step.type.kind !== 'unknown',
      feeds: 'class',
      from: pathText(path),
      to: nameOf(pair.destination),
    }
  );
}

function placeOf(
  path: readonly Field[],
  pair: PairPlan,
): Pick<OpenRead, 'pair' | 'owner' | 'name'> {
  const parent = path.at(-2);
  const holder = parent && innermost(parent.type);
  const owner = holder?.kind === 'class' ? holder.class : pair.source;
  return { pair, owner, name: path.at(-1)?.name ?? '' };
}

function feedsJson({ value }: FieldPlan): boolean {
  return flattenValue(value).some((part) => part.kind === 'json' || part.kind === 'record');
}

/** An untyped field holds scalars only, so one that a converter turns into an object is safe. */
function feedsClass({ value, convert }: FieldPlan, holdsJson: boolean, schema: Schema): boolean {
  const parts = flattenValue(value);
  const isConverted = parts.some((part) => part.kind === 'call' && !part.isOurs);
  const isChosen = parts.some((part) => part.kind === 'choice');
  if (convert || (isConverted && !(isChosen && holdsJson))) return false;
  return parts.some((part) => part.kind === 'dynamic' && !schema.of(part.destination).isOpaque);
}
