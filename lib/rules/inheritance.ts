// Rules that a mapping takes from another: by include(), as a subtype, or by reverse().
import { type ClassPair, type FieldRule, isBuilt } from '../config/model.js';
import { isSubclass } from '../runtime/class.js';
import type { Schema } from '../schema/schema.js';
import { withheld } from './guards.js';
import type { Side } from './pair.js';
import { resolvePath, splitPath } from './paths.js';
import type { Rules } from './resolved-rules.js';

/** `own` with what it leaves open taken from the others. No rule that it takes beats an `ignore` or `ignoreSource`. */
export function inheritAll(own: Rules, others: readonly Rules[], schema: Schema): Rules {
  if (others.length === 0) return own;
  const written = new Set(own.fields.map((rule) => rootOf(rule.destination)));
  const all = others.reduce((rules, other) => inherit(rules, other, written, schema), own);
  const isInherited = (rule: FieldRule): boolean => !own.fields.includes(rule);
  const readsIgnored = (rule: FieldRule): boolean => {
    const { from, needs = [] } = rule;
    // The mapping that has the rule may ignore its source too, to keep that from matching by name.
    const hasSay = (other: Rules): boolean =>
      !other.fields.includes(rule) &&
      schema.of(other.destination).fields.has(rootOf(rule.destination));
    const strangers = [own, ...others.filter(hasSay)];
    const ignored = strangers.flatMap((rules) => rules.ignoredSource);
    return (typeof from === 'string' ? [from, ...needs] : needs).some((path) =>
      isAmong(path, ignored),
    );
  };
  const overruled = all.fields.filter((rule) => isInherited(rule) && readsIgnored(rule));
  const hidden = [...own.ignored, ...others.flatMap((other) => withheld(other, schema))];
  const holds = (rule: FieldRule): boolean =>
    !overruled.includes(rule) && !(isInherited(rule) && isAmong(rule.destination, hidden));
  const fields = all.fields.filter(holds);
  const destinations = (rules: readonly FieldRule[]): string[] => rules.map((it) => it.destination);
  return {
    ...all,
    fields,
    ignored: all.ignored.filter(
      (name) => own.ignored.includes(name) || !fields.some((it) => rootOf(it.destination) === name),
    ),
    unresolved: [...(all.unresolved ?? []), ...destinations(overruled.filter(hasFunction))],
    overruled: [
      ...others.flatMap((it) => it.overruled ?? []),
      ...destinations(overruled).map(rootOf),
    ],
  };
}

function rootOf(path: string): string {
  return path.split('.')[0] ?? path;
}

/** Whether a path is one of these fields, or starts in one. */
export function isAmong(path: string, names: readonly string[]): boolean {
  return names.includes(path) || names.includes(rootOf(path));
}

function inherit(own: Rules, other: Rules, written: ReadonlySet<string>, schema: Schema): Rules {
  // A hook may write any field of its own destination, which another class must not be given.
  const takesHooks = isSubclass(own.destination, other.destination);
  const sharesConstructor =
    takesHooks &&
    other.construction?.kind === 'arguments' &&
    (own.destination === other.destination || own.destination.length === 0);
  // By name, this mapping would go past all that the other's build does, so it takes that or needs rules of its own.
  const sharesBuild =
    isBuilt(other) && own.destination === other.destination && own.fields.length === 0;
  const construction =
    own.construction ?? (sharesConstructor || sharesBuild ? other.construction : undefined);
  const exists = (side: Side, path: string): boolean =>
    canUse({ ...own, construction }, side, path, schema);
  const decided = new Set([...own.fields.map((rule) => rule.destination), ...own.ignored]);
  const applies = ({ destination, from, needs = [] }: FieldRule): boolean =>
    !decided.has(destination) &&
    !own.ignored.includes(rootOf(destination)) &&
    exists('destination', destination) &&
    (typeof from === 'string' ? [from, ...needs] : needs).every((path) => exists('source', path));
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
    flattened: [
      ...new Set([
        ...other.flattened.filter((from) =>
          typeof from === 'string'
            ? exists('source', from) && !isAmong(from, own.ignoredSource)
            : isSubclass(own.source, other.source),
        ),
        ...own.flattened,
      ]),
    ],
    unmatched: [...(other.unmatched ?? []), ...(own.unmatched ?? [])],
    unresolved: [
      ...(other.unresolved ?? []),
      ...(own.unresolved ?? []),
      ...(isBuilt(other) ? schema.of(other.destination).fields.keys() : []),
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

export function hasFunction({ from, convert, when }: FieldRule): boolean {
  return typeof from === 'function' || convert !== undefined || when !== undefined;
}

function canUse(rules: Rules & ClassPair, side: Side, path: string, schema: Schema): boolean {
  const { construction } = rules;
  if (
    side === 'destination' &&
    construction?.kind === 'arguments' &&
    construction.fields.includes(path)
  )
    return true;
  const owner = side === 'source' ? schema.sourceOf(rules) : rules.destination;
  const { fields } = schema.of(owner);
  const steps = resolvePath(
    splitPath(path, fields),
    { owner, side, fields, entersLists: true },
    (type) => schema.of(type).fields,
    () => undefined,
  );
  return steps !== undefined && (side === 'source' || steps.at(-1)?.writable === true);
}
