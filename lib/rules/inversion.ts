// What reverse() makes of a mapping's rules.
import {
  type ClassPair,
  emptyRules,
  type FieldRule,
  isBuilt,
  type MappingRules,
  type Tag,
} from '../config/model.js';
import type { Class } from '../runtime/class.js';
import { toText } from '../runtime/scalars.js';
import { type FieldType, innermost, UNKNOWN } from '../schema/field-type.js';
import type { Schema } from '../schema/schema.js';
import type { Converters } from './converters.js';
import { holdersOf, pathsOffering } from './flattening.js';
import { hasFunction, isAmong } from './inheritance.js';
import { findByName, findFlattened, sourceSpellings } from './naming.js';
import { splitPath } from './paths.js';
import type { Rules } from './resolved-rules.js';

/** The declared mapping of a pair, if there is one. */
type FindRules = (pair: ClassPair) => MappingRules | undefined;

/** The rules of the opposite direction. What a function made is left for `require` to report. */
export function invert(forward: Rules, schema: Schema, find: FindRules): Rules {
  const moves = isBuilt(forward) ? [] : [...forward.fields, ...flattenedFields(forward, schema)];
  const inverted = new Map<string, FieldRule>();
  for (const rule of moves.filter((it) => !hasFunction(it))) {
    const { destination, from } = rule;
    if (typeof from !== 'string' || inverted.has(from) || isAmong(from, forward.ignoredSource))
      continue;
    inverted.set(from, {
      destination: from,
      from: destination,
      key: invertKey(rule, forward, schema, find),
    });
  }
  return {
    ...emptyRules({ source: forward.destination, destination: forward.source }),
    fields: [...inverted.values()],
    ignored: forward.ignoredSource,
    ignoredSource: forward.ignored,
    unmatched: isBuilt(forward)
      ? [...schema.of(forward.destination).fields.keys()]
      : forward.fields.map((rule) => rule.destination),
    naming: { source: forward.naming?.destination, destination: forward.naming?.source },
    cycles: forward.cycles,
  };
}

/** A tag names fields of the source, so the way back needs the fields that they went to. */
export function invertTag(tag: Tag, forward: Rules, schema: Schema, converters: Converters): Tag {
  const { fields } = schema.of(forward.destination);
  const naming = { source: forward.naming?.destination, destination: forward.naming?.source };
  const respell = (name: string): string =>
    forward.fields.find(({ from, convert }) => from === name && !convert)?.destination ??
    findByName(name, fields, naming)?.name ??
    sourceSpellings(name, naming)[0] ??
    name;
  const entries = Object.entries(tag).map(([name, value]) => {
    const from = schema.of(forward.source).fields.get(name)?.type ?? UNKNOWN;
    return [
      respell(name),
      convertTag(value, from, fields.get(respell(name))?.type ?? UNKNOWN, converters),
    ];
  });
  return Object.fromEntries(entries) as Tag;
}

function convertTag(
  value: unknown,
  from: FieldType,
  to: FieldType,
  converters: Converters,
): unknown {
  const member =
    from.kind === 'enum' ? [...from.members].find(([, it]) => it === value) : undefined;
  if (member && from.kind === 'enum' && to.kind === 'enum')
    return converters.counterparts(from, to)(...member) ?? value;
  if (to.kind !== 'scalar' || to.name !== 'string' || typeof value === 'string') return value;
  return member ? member[0] : toText(value);
}

/** A key names a field of the destination's items, so the way back needs the field that fed it. */
function invertKey(
  { key, from, destination }: FieldRule,
  forward: Rules,
  schema: Schema,
  find: FindRules,
): string | undefined {
  if (key === undefined || typeof from !== 'string') return key;
  const source = itemClass(forward.source, from, schema);
  const target = itemClass(forward.destination, destination, schema);
  if (!source || !target) return key;
  const items = find({ source, destination: target });
  const fed = items?.fields.find((rule) => rule.destination === key)?.from;
  if (typeof fed === 'string') return fed;
  return findByName(key, schema.of(source).fields, (items ?? forward).naming ?? {})?.name ?? key;
}

function itemClass(owner: Class, path: string, schema: Schema): Class | undefined {
  return splitPath(path, schema.of(owner).fields).reduce<Class | undefined>((holder, name) => {
    const type = innermost((holder && schema.of(holder).fields.get(name)?.type) ?? UNKNOWN);
    return type.kind === 'class' ? type.class : undefined;
  }, owner);
}

function flattenedFields(rules: Rules, schema: Schema): FieldRule[] {
  const offered = [...schema.of(rules.source).fields];
  const fields = new Map(offered.filter(([name]) => !rules.ignoredSource.includes(name)));
  const holders = holdersOf(rules, rules.source, schema, () => undefined);
  const decided = new Set([...rules.fields.map((rule) => rule.destination), ...rules.ignored]);
  return [...schema.of(rules.destination).fields.keys()].flatMap((destination) => {
    if (decided.has(destination) || findByName(destination, fields, rules.naming ?? {})) return [];
    const path =
      findFlattened(destination, fields, schema) ??
      pathsOffering(destination, holders, rules.naming ?? {})[0];
    return path ? { destination, from: path.join('.') } : [];
  });
}
