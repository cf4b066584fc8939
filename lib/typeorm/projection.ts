import type { FindOptionsRelations, FindOptionsSelect } from 'typeorm';
import type { MapFunction } from '../emit/variant.js';
import { misconfigured } from '../errors/diagnostics.js';
import type { Mapper } from '../mapper/mapper.js';
import type { FieldPlan, PairPlan } from '../plan/plan.js';
import { flattenValue, pairsOf } from '../plan/reach.js';
import { pairName } from '../rules/pair.js';
import { cached } from '../runtime/cached.js';
import { type Class, lineage, nameOf } from '../runtime/class.js';
import { heldClasses } from '../schema/field-type.js';
import { TypeOrmMetadata } from '../schema/readers/typeorm-metadata.js';
import { type Field, Schema } from '../schema/schema.js';
import { Selection } from './selection.js';

/** Options for TypeORM's `find`. */
export interface Projection<Entity> {
  select: FindOptionsSelect<Entity>;
  relations: FindOptionsRelations<Entity>;
}

/** Keyed by the pair's function, so each entry belongs to one mapper and goes with it. */
const selections = new WeakMap<MapFunction, Pick<Selection, 'select' | 'relations'>>();

/** The `select` and `relations` that load just what mapping `entity` to `dto` reads. */
export function projection<Entity>(
  mapper: Mapper,
  entity: Class<Entity>,
  dto: Class,
): Projection<Entity> {
  const router = mapper.engine.create;
  const selection = cached(selections, router.between(entity, dto), () => {
    const metadata = new TypeOrmMetadata();
    const isKnown = lineage(entity).some((owner) => metadata.tables(owner).length > 0);
    if (!isKnown) return selectionOfFlat(router.plan(entity, dto), mapper.engine.planner.schema);
    const root = new Selection(metadata, entity);
    // Each row is mapped by its own class, which in a shared table may have a mapping of its own.
    for (const type of [entity, ...metadata.childrenOf(entity)])
      addPair(router.plan(type, dto), root, []);
    return root;
  });
  return { select: selection.select(), relations: selection.relations() } as Projection<Entity>;
}

/** A class whose `EntitySchema` the mapper was not shown has only its plan to go by. That serves for plain columns beside an `id`. */
function selectionOfFlat(
  { source, body }: PairPlan,
  schema: Schema,
): Pick<Selection, 'select' | 'relations'> {
  const paths = body.fields.flatMap(({ read, needs, when }) =>
    (needs ?? (when ? [[]] : [])).concat(read.kind === 'path' ? [read.path] : needs ? [] : [[]]),
  );
  const isColumn = ([field, inner]: readonly Field[]): boolean =>
    !!field && !inner && !field.isAccessor && heldClasses(field.type).length === 0;
  const isFlat =
    paths.every(isColumn) &&
    body.construction.kind !== 'factory' &&
    body.before.length + body.after.length + body.subtypes.length === 0 &&
    body.fields.every(({ value }) =>
      flattenValue(value).every((part) => part.kind !== 'dynamic' && part.kind !== 'list'),
    );
  if (!isFlat || !schema.of(source).fields.has('id')) {
    throw misconfigured(
      'INVALID_CONFIGURATION',
      `projection() needs a class with TypeORM's @Entity(), and ${nameOf(source)} has none. If it has an EntitySchema, list that in the mapper's classes option.`,
    );
  }
  const names = ['id', ...paths.flatMap(([field]) => field?.name ?? [])];
  return {
    select: () => Object.fromEntries(names.map((name) => [name, true])),
    relations: () => ({}),
  };
}

function addPair(pair: PairPlan, selection: Selection, ancestors: readonly PairPlan[]): void {
  if (ancestors.includes(pair)) {
    throw misconfigured(
      'CYCLE',
      `${pairName(pair)} contains itself, so no list of relations can load it. Use a DTO of fixed depth, or a tree repository.`,
    );
  }
  const { fields, subtypes, construction, before, after } = pair.body;
  const needs = construction.kind === 'factory' ? construction.needs : [];
  for (const path of needs ?? []) follow(path, selection)?.addColumns();
  if (!needs || before.length > 0 || after.length > 0) selection.addWhole();
  const inside = [...ancestors, pair];
  for (const field of fields) addField(field, selection, inside);
  for (const { pair: subtype, tag = {} } of subtypes) {
    for (const name of Object.keys(tag)) selection.addField(name);
    if (subtype !== pair) addPair(subtype, selection, inside);
  }
}

function addField(field: FieldPlan, selection: Selection, ancestors: readonly PairPlan[]): void {
  const { read, needs, when, conversion, convert, value } = field;
  const getsSource =
    read.kind === 'function' || when !== undefined || conversion?.method?.on === 'source';
  if (getsSource && !needs) selection.addWhole();
  const parts = flattenValue(value);
  const isMappedOn = parts.some((part) => part.kind === 'dynamic');
  for (const needed of (needs ?? []).map((path) => follow(path, selection))) {
    // What a function returns may be a relation that it needs, and is then mapped by its class.
    if (isMappedOn) needed?.addWhole();
    else needed?.addColumns();
  }
  const inner = read.kind === 'path' ? follow(read.path, selection) : undefined;
  if (!inner) return;
  if (
    isMappedOn ||
    convert ||
    conversion ||
    parts.some((part) => part.kind === 'call' && !part.isOurs)
  )
    inner.addWhole();
  for (const part of parts) {
    for (const pair of pairsOf(part)) addPair(pair, inner, ancestors);
    if (!['object', 'list', 'one-or-many', 'choice'].includes(part.kind)) inner.addColumns();
  }
}

/** Loads what a path passes through. Returns the selection at its end, if that is no column. */
function follow(path: readonly Field[], start: Selection): Selection | undefined {
  let selection = start;
  for (const [index, step] of path.entries()) {
    // The length of a relation takes its rows' keys and nothing more.
    if (path[index - 1]?.type.kind === 'list' && !step.writable && step.name === 'length')
      return undefined;
    if (step.get !== undefined) selection.addWhole();
    const child = selection.child(step.name);
    if (!child) {
      selection.addField(step.name);
      return undefined;
    }
    selection = child;
  }
  return selection;
}
