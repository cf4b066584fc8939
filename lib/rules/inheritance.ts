// Rules that a mapping takes from another: by include(), as a subtype, or by reverse().
import { type ClassPair, emptyRules, type FieldRule, type MappingRules } from '../config/model.js';
import { isSubclass } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { findByName, findFlattened } from './naming.js';
import type { Side } from './pair.js';
import { resolvePath, splitPath } from './paths.js';

/** A mapping's own rules and those that it inherits. */
export interface Rules extends MappingRules {
  /** Source fields that must not match by name, though nothing accounts for them yet. */
  readonly unmatched?: readonly string[];
  /** Destination fields whose inherited function cannot run here. By name they would skip what it does. */
  readonly unresolved?: readonly string[];
}

/** `own` with what it leaves open taken from `other`, for the fields that exist in `own`. */
export function inherit(own: Rules, other: Rules, schema: Schema): Rules {
  // A hook may write any field of its own destination, which another class must not be given.
  const takesHooks = isSubclass(own.destination, other.destination);
  const sharesConstructor =
    takesHooks &&
    other.construction?.kind === 'arguments' &&
    (own.destination === other.destination || own.destination.length === 0);
  const construction = own.construction ?? (sharesConstructor ? other.construction : undefined);
  const exists = (side: Side, path: string): boolean =>
    canUse({ ...own, construction }, side, path, schema);
  const decided = new Set([...own.fields.map((rule) => rule.destination), ...own.ignored]);
  const applies = ({ destination, from, needs = [] }: FieldRule): boolean =>
    !decided.has(destination) &&
    !own.ignored.includes(destination.split('.')[0] ?? '') &&
    exists('destination', destination) &&
    (typeof from === 'string' ? [from, ...needs] : needs).every((path) => exists('source', path));
  const written = new Set(own.fields.map((rule) => rule.destination.split('.')[0]));
  return {
    ...own,
    fields: [...other.fields.filter(applies), ...own.fields],
    ignored: [
      ...other.ignored.filter((name) => !written.has(name) && exists('destination', name)),
      ...own.ignored,
    ],
    ignoredSource: [
      ...other.ignoredSource.filter((name) => exists('source', name)),
      ...own.ignoredSource,
    ],
    unmatched: [...(other.unmatched ?? []), ...(own.unmatched ?? [])],
    unresolved: [
      ...(other.unresolved ?? []),
      ...(own.unresolved ?? []),
      ...other.fields
        .filter((rule) => hasFunction(rule) && !applies(rule))
        .map((rule) => rule.destination),
    ],
    construction,
    before: [...new Set([...(takesHooks ? other.before : []), ...own.before])],
    after: [...new Set([...(takesHooks ? other.after : []), ...own.after])],
    require: own.require ?? other.require,
    naming: own.naming ?? other.naming,
    cycles: own.cycles ?? other.cycles,
  };
}

/** The rules of the opposite direction. What a function made is left for `require` to report. */
export function invert(forward: Rules, schema: Schema): Rules {
  const moves = [...forward.fields, ...flattenedFields(forward, schema)];
  const inverted = new Map<string, FieldRule>();
  for (const { destination, from, key } of moves.filter((rule) => !hasFunction(rule))) {
    if (typeof from !== 'string' || inverted.has(from)) continue;
    inverted.set(from, { destination: from, from: destination, key });
  }
  return {
    ...emptyRules({ source: forward.destination, destination: forward.source }),
    fields: [...inverted.values()],
    ignored: forward.ignoredSource,
    ignoredSource: forward.ignored,
    unmatched: forward.fields.map((rule) => rule.destination),
    naming: { source: forward.naming?.destination, destination: forward.naming?.source },
    cycles: forward.cycles,
  };
}

function hasFunction({ from, convert, when }: FieldRule): boolean {
  return typeof from === 'function' || convert !== undefined || when !== undefined;
}

function flattenedFields(rules: Rules, schema: Schema): FieldRule[] {
  const { fields } = schema.of(rules.source);
  const decided = new Set([...rules.fields.map((rule) => rule.destination), ...rules.ignored]);
  return [...schema.of(rules.destination).fields.keys()].flatMap((destination) => {
    if (decided.has(destination) || findByName(destination, fields, rules.naming ?? {})) return [];
    const path = findFlattened(destination, fields, schema);
    return path ? { destination, from: path.join('.') } : [];
  });
}

function canUse(rules: Rules & ClassPair, side: Side, path: string, schema: Schema): boolean {
  const { construction } = rules;
  if (
    side === 'destination' &&
    construction?.kind === 'arguments' &&
    construction.fields.includes(path)
  )
    return true;
  const { fields } = schema.of(rules[side]);
  const steps = resolvePath(
    splitPath(path, fields),
    { owner: rules[side], side, fields, entersLists: true },
    (type) => schema.of(type).fields,
    () => undefined,
  );
  return steps !== undefined && (side === 'source' || steps.at(-1)?.writable === true);
}
