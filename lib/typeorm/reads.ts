// What a mapping reads of its entities, found by a walk over its plan.
import { misconfigured } from '../errors/diagnostics.js';
import type { DynamicPlan, FieldPlan, PairPlan } from '../plan/plan.js';
import { flattenValue, pairsOf } from '../plan/reach.js';
import { pairName } from '../rules/pair.js';
import type { Class } from '../runtime/class.js';
import type { Field } from '../schema/field.js';
import type { Members } from './members.js';
import { Selection } from './selection.js';

/** Finds the mapping that an entity takes in a field whose type the mapper does not know. */
export type FindPair = (value: DynamicPlan, entity: Class) => PairPlan | undefined;

interface Walk {
  readonly ancestors: readonly PairPlan[];
  readonly findPair?: FindPair;
}

/** In a shared table, each class of row may have a mapping of its own. */
export function selectionOf(
  members: Members,
  pairs: readonly PairPlan[],
  findPair?: FindPair,
): Selection {
  const root = new Selection(members);
  for (const pair of pairs) addPair(pair, root, { ancestors: [], findPair });
  return root;
}

function addPair(pair: PairPlan, selection: Selection, walk: Walk): void {
  if (walk.ancestors.includes(pair)) {
    throw misconfigured(
      'CYCLE',
      `${pairName(pair)} contains itself, so no list of relations can load it. Use a DTO of fixed depth, or a tree repository.`,
    );
  }
  const { fields, subtypes, construction, before, after } = pair.body;
  const needs = construction.kind === 'factory' ? construction.needs : [];
  for (const path of needs ?? []) follow(path, selection)?.addColumns();
  if (construction.kind === 'factory') selection.showToCode();
  if (!needs || before.length > 0 || after.length > 0) selection.addWhole();
  const inside = { ...walk, ancestors: [...walk.ancestors, pair] };
  for (const field of fields) addField(field, selection, inside);
  for (const { pair: subtype, tag = {} } of subtypes) {
    for (const name of Object.keys(tag)) selection.addField(name);
    if (subtype !== pair) addPair(subtype, selection, inside);
  }
}

function addField(field: FieldPlan, selection: Selection, walk: Walk): void {
  const { read, needs, when, conversion, convert, value } = field;
  const getsSource =
    read.kind === 'function' || when !== undefined || conversion?.method?.on === 'source';
  if (getsSource) selection.showToCode();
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
    const found = part.kind === 'dynamic' ? walk.findPair?.(part, inner.members.type) : undefined;
    for (const pair of found ? [found] : pairsOf(part)) addPair(pair, inner, walk);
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
