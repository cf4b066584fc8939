// Where a mapping reads a request DTO's field that has no class, and so gets whatever a client sends.
import type { Report } from '../errors/diagnostics.js';
import { fieldName, pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import type { Class } from '../runtime/class.js';
import { innermost } from '../schema/field-type.js';
import type { Schema } from '../schema/schema.js';
import type { FieldPlan, PairPlan } from './plan.js';
import { flattenValue } from './reach.js';
import { isOpen } from './values/site.js';

export interface OpenRead {
  readonly pair: PairPlan;
  /** The DTO's field. */
  readonly owner: Class;
  readonly name: string;
  readonly holdsJson: boolean;
  /** What becomes of it: a client would choose the fields of a class. */
  readonly feeds: 'class' | 'json';
  readonly from: string;
  readonly to: string;
}

export function openReads(pair: PairPlan, schema: Schema): OpenRead[] {
  return pair.body.fields.flatMap((field): OpenRead | [] => {
    if (field.read.kind !== 'path') return [];
    const { path } = field.read;
    const open = path.findIndex((step) => isOpen(innermost(step.type)));
    const step = path[open];
    if (!step) return [];
    const readsInside = open < path.length - 1;
    const holdsJson = readsInside || innermost(step.type).kind === 'json';
    const isForClass = feedsClass(field, holdsJson, schema);
    if (!isForClass && (field.convert || !(readsInside || feedsJson(field)))) return [];
    const parent = path[open - 1];
    const holder = parent && innermost(parent.type);
    return {
      pair,
      owner: holder?.kind === 'class' ? holder.class : pair.source,
      name: step.name,
      holdsJson,
      feeds: isForClass ? 'class' : 'json',
      from: pathText(path),
      to: pathText(field.write),
    };
  });
}

export function reportOpenRead({ pair, from, to }: OpenRead, report: Report): void {
  report(
    'UNTYPED_FIELD',
    `${pairName(pair)}: ${fieldName(pair.source, from)} has no class, so a client would choose which fields of ` +
      `${fieldName(pair.destination, to)} to write. Declare the nested DTO with @Type(() => Dto) or @JMapType(() => Dto)` +
      (pair.source === Object ? ', and a mapping from the request DTO itself.' : '.'),
  );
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
