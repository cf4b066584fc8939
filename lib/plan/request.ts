import type { Report } from '../errors/diagnostics.js';
import { fieldName, pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { innermost } from '../schema/field-type.js';
import type { Schema } from '../schema/schema.js';
import type { FieldPlan, PairPlan, RequestShape, SubtypePlan } from './plan.js';
import { flattenValue, reachablePairs } from './reach.js';
import { isOpen } from './values/site.js';

/** Studies the mappings that a request feeds, and reports where a client could choose what to write. */
export function shapeRequest(
  mappings: readonly PairPlan[],
  tagged: readonly PairPlan[],
  schema: Schema,
  report: Report,
): RequestShape {
  const freeForm = new Map<Class, Set<string>>();
  const subtypes = new Map<Class, readonly SubtypePlan[]>();
  for (const pair of new Set(mappings.flatMap((mapping) => [...reachablePairs(mapping)]))) {
    if (pair.body.subtypes.length > 0) subtypes.set(pair.source, pair.body.subtypes);
    for (const field of pair.body.fields) {
      for (const other of tagged.filter((it) => !subtypes.has(it.source) && mayTake(field, it)))
        subtypes.set(other.source, other.body.subtypes);
      if (field.read.kind !== 'path') continue;
      const { path } = field.read;
      const open = path.findIndex((step) => isOpen(innermost(step.type)));
      const step = path[open];
      if (!step) continue;
      const readsInside = open < path.length - 1;
      const holdsJson = readsInside || innermost(step.type).kind === 'json';

      if (feedsClass(field, holdsJson, schema)) {
        report(
          'UNTYPED_FIELD',
          `${pairName(pair)}: ${fieldName(pair.source, pathText(path))} has no class, so a client would choose which fields of ` +
            `${fieldName(pair.destination, pathText(field.write))} to write. Declare the nested DTO with @Type(() => Dto) or @JMapType(() => Dto)` +
            (pair.source === Object ? ', and a mapping from the request DTO itself.' : '.'),
        );
      } else if (!field.convert && (readsInside || feedsJson(field))) {
        const parent = path[open - 1];
        const holder = parent && innermost(parent.type);
        const owner = holder?.kind === 'class' ? holder.class : pair.source;
        cached(freeForm, owner, () => new Set()).add(step.name);
      }
    }
  }
  return { freeForm, subtypes };
}

function mayTake({ value }: FieldPlan, { destination }: PairPlan): boolean {
  return flattenValue(value).some(
    (part) => part.kind === 'dynamic' && part.destination === destination,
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
