// Warnings for what a serializer or an ORM kept from clients, and a mapping would send.
import type { Warn } from '../../errors/warnings.js';
import { Engine } from '../../mapper/engine.js';
import { type FieldPlan, isByName, type PairPlan } from '../../plan/plan.js';
import { flattenValue, reachablePairs } from '../../plan/reach.js';
import { fieldName } from '../../rules/pair.js';
import { type Class, hasMethod, isSubclass } from '../../runtime/class.js';
import { heldClasses } from '../../schema/field-type.js';
import type { Marks } from '../../schema/marks.js';
import type { ResponseSpec } from '../routes.js';

interface Check {
  readonly engine: Engine;
  readonly warn: Warn;
  /** The classes of requests, whose `@Transform` and `@Expose` are there for the way in. */
  readonly inputs: ReadonlySet<Class>;
  /** A serializer gets the mapped result. */
  readonly isSerialized: boolean;
}

export function warnOfMarks({ dto, from }: ResponseSpec, check: Check): void {
  const { create, planner } = check.engine;
  const sources = from ? [from] : planner.catalog.mappings.into(dto).map((it) => it.source);
  const pairs = new Set(sources.flatMap((source) => [...reachablePairs(create.plan(source, dto))]));
  for (const pair of pairs) {
    for (const field of pair.body.fields.filter(isByName)) {
      warnOfExposed(field, pair, check);
      if (!check.isSerialized && !hasMethod(pair.destination.prototype, 'toJSON'))
        warnOfUnrunMark(pair.destination, field.write[0].name, check);
    }
  }
}

/** For an instance that takes the mapping of an ancestor, or the one from `Object`. */
export function warnOfHiddenIn(source: Class, plan: PairPlan, engine: Engine, warn: Warn): void {
  if (source === Object || isSubclass(source, plan.destination)) return;
  const check = { engine, warn, inputs: new Set<Class>(), isSerialized: true };
  for (const field of plan.body.fields.filter(isByName))
    warnOfExposed(field, { ...plan, source }, check);
}

function warnOfExposed(
  { read, write: [to], value }: FieldPlan,
  pair: PairPlan,
  check: Check,
): void {
  const { schema } = check.engine.planner;
  const shown = schema.marks.of(pair.destination, to.name);
  if (read.kind !== 'path' || shown.outward !== 'open') return;
  let owner: Class | undefined = pair.source;
  for (const step of read.path) {
    if (!owner) return;
    const marks = schema.marks.of(owner, step.name);
    const isMasked =
      marks.transformsOutward && !shown.transformsOutward && !isForInput(owner, marks, check);
    if (
      (schema.of(owner).fields.get(step.name) ?? step).isHidden === true ||
      marks.outward !== 'open' ||
      isMasked
    ) {
      check.warn(
        'EXPOSED_FIELD',
        'its class hides or masks it, but it is mapped by name into a response. Take it out of the DTO, or give it a field(...) rule to show it.',
        fieldName(owner, step.name),
      );
    }
    [owner] = heldClasses(step.type);
  }
  // A serializer further out masks what a JSON field's copies hold.
  const copied = flattenValue(value).some((part) => part.kind === 'json') && !check.isSerialized;
  for (const type of copied && owner ? schema.reachedFrom({ kind: 'class', class: owner }) : [])
    for (const name of schema.of(type).fields.keys()) warnOfUnrunMark(type, name, check);
}

function warnOfUnrunMark(owner: Class, name: string, check: Check): void {
  const marks = check.engine.planner.schema.marks.of(owner, name);
  const isRenamed = marks.isExposed && (marks.exposedName ?? name) !== name;
  if (
    marks.outward !== 'open' ||
    !(marks.transformsOutward || isRenamed) ||
    isForInput(owner, marks, check)
  )
    return;
  check.warn(
    'UNUSED_MARK',
    'it has a @Transform or an @Expose({ name }), and no ClassSerializerInterceptor gets the response to run that. Add one, or move the rule to the mapping with field(...).',
    fieldName(owner, name),
  );
}

function isForInput(owner: Class, marks: Marks, { inputs }: Check): boolean {
  return inputs.has(owner) && (marks.transformsInward || !marks.transformsOutward);
}
