// A function or a conversion may return any object that its source holds, or a spread of one. Start-up plans no pair for that.
import type { ClassPair } from '../config/model.js';
import type { Rules } from '../rules/resolved-rules.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { heldClasses } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';
import type { Planning } from './context.js';
import { classesReadBy } from './makers.js';
import { picksFields } from './open-reads.js';
import type { FieldPlan, PairPlan } from './plan.js';
import { flattenValue } from './reach.js';

/** A field of JSON that would fill a class's field of the same name. */
export interface OpenName extends ClassPair {
  readonly field: Field;
}

export interface HandOns {
  /** The mappings that such an object, or one inside it, would take. */
  readonly declared: Set<Rules>;
  readonly openNames: OpenName[];
}

export function handOnsOf(pair: PairPlan, planning: Planning): HandOns {
  const { catalog, schema } = planning;
  const found: HandOns = { declared: new Set(), openNames: [] };
  const seen = new Map<Class, Set<Class>>();
  const followField = (source: Class, destination: Class, field: Field): void => {
    const offered = schema.of(source).fields.get(field.name)?.type;
    if (!offered) return;
    // The source itself is seldom handed on, and a name that it shares with a looked-up entity means nothing.
    if (source !== pair.source && picksFields(offered, field.type, planning))
      found.openNames.push({ source, destination, field });
    for (const inner of heldClasses(offered))
      for (const held of heldClasses(field.type)) follow(inner, held);
  };
  const follow = (source: Class, destination: Class): void => {
    const destinations = cached(seen, source, () => new Set());
    if (destinations.has(destination)) return;
    destinations.add(destination);
    const rules = catalog.mappings.get({ source, destination });
    if (rules) return void found.declared.add(rules);
    for (const field of schema.of(destination).fields.values())
      if (field.writable) followField(source, destination, field);
  };

  for (const field of pair.body.fields) {
    const destinations = flattenValue(field.value).flatMap((part) =>
      part.kind === 'dynamic' ? part.destination : [],
    );
    if (destinations.length === 0) continue;
    const isFlattened = field.read.kind === 'function' && field.read.flattened;
    for (const source of classesAtHand(field, pair.source, schema)) {
      if (isFlattened) followField(source, pair.destination, field.write[0]);
      for (const destination of destinations) follow(source, destination);
    }
  }
  return found;
}

function classesAtHand({ read }: FieldPlan, source: Class, schema: Schema): Set<Class> {
  const below = (type: Class): Class[] => [...schema.reachedFrom({ kind: 'class', class: type })];
  if (read.kind === 'path')
    return schema.reachedFrom(read.path.at(-1)?.type ?? { kind: 'class', class: source });
  const calls = read.flattened?.flatMap((it) => ('call' in it ? it.call : [])) ?? [read.call];
  const held = calls.flatMap((call) => classesReadBy(call, schema.of(source).fields));
  return new Set([source, ...held.flatMap(below)]);
}
