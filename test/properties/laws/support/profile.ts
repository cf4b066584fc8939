// The mappings of a model.
import type { JMapperAPI } from 'nestjs-jmapper/core';
import {
  argumentsOf,
  type Classes,
  failIfAsked,
  pathsOf,
  sourceName,
  sourceNames,
  spelled,
} from './classes.js';
import { shuffled } from './law.js';
import { type Field, fieldsOf, isComputed, isIgnored, type Model, type Type } from './models.js';

export interface Style {
  /** Shuffles fields, rules and mappings. */
  order: number;
  /** Wraps each of the profile's functions, so that it can be made async. */
  wrap: (run: (...args: any[]) => unknown) => (...args: any[]) => any;
}

/** What the profile's functions do. It shows if it is skipped, and if it is done twice. */
export function marked(value: unknown): unknown {
  failIfAsked(value, 'function');
  if (Array.isArray(value)) return value.map(marked);
  return typeof value === 'string' ? `${value}!` : value;
}

type Rule = [to: string, from: unknown, options: object];

function rulesOf(type: Type, field: Field, { wrap }: Style): Rule[] {
  const { name, rule } = field;
  const from = sourceName(type, field);
  const options = {
    ...(field.guard === 'when' && { when: wrap((_, context) => context?.isAdmin === true) }),
    ...(field.container === 'keyed' && { key: 'id' }),
    ...(rule === 'convert' && { convert: wrap(marked) }),
    ...(rule === 'needs' && { needs: [from] }),
  };
  if (field.kind === 'paths') {
    const paths = pathsOf(type, field).map((it): Rule => [it.to, it.from, options]);
    return field.hasWhole ? [[name, from, options], ...paths] : paths;
  }
  if (rule === 'function' || rule === 'needs')
    return [[name, wrap((source) => marked(source[from])), options]];
  return [[name, rule === 'path' ? `${from}.inner` : from, options]];
}

const isByName = (type: Type, [to, from, options]: Rule) =>
  from === spelled(type, to) && Object.keys(options).length === 0;

const isInvertible = (it: Field) =>
  !isComputed(it) && it.guard !== 'when' && it.kind !== 'object' && it.kind !== 'money';

/** The calls that declare one field: on its own mapping, or on the one that that inherits from. */
function callsFor(type: Type, field: Field, own: any, other: any, style: Style): (() => void)[] {
  const sources = sourceNames(type, field);
  const rules = rulesOf(type, field, style);
  const stated = rules.filter((it) => !isByName(type, it));
  const add = (mapping: any, list: Rule[]) => list.map((it) => () => mapping.field(...it));
  const guard = (mapping: any) => () =>
    field.guard === 'ignore' ? mapping.ignore(field.name) : mapping.ignoreSource(...sources);
  const ownGuard = isIgnored(field) ? [guard(own)] : [];

  if (type.rulesBy === 'itself') return isIgnored(field) ? ownGuard : add(own, stated);
  if (isIgnored(field) && field.inheritsGuard && type.rulesBy === 'include') return [guard(other)];
  if (type.rulesBy === 'include') return [...add(other, stated), ...ownGuard];
  if (!isInvertible(field)) {
    const leftOut = sources.map((name): Rule => [name, () => undefined, {}]);
    return [...add(other, leftOut), ...(isIgnored(field) ? ownGuard : add(own, rules))];
  }
  if (field.inheritsGuard && field.guard === 'ignore')
    return [() => other.ignoreSource(field.name)];
  if (field.inheritsGuard && field.guard === 'ignoreSource')
    return [() => other.ignore(...sources)];
  const opposite = stated.map(([to, from]): Rule => [from as string, to, {}]);
  return [...add(other, opposite), ...ownGuard];
}

function declareSubtype(api: JMapperAPI, type: Type, classes: Classes, own: any, other: any) {
  const { Source, SubSource, Dto, SubDto } = classes.of(type);
  const mapping = api.mapping(SubSource, SubDto).require('none').ignore('remark');
  if (type.subtype === 'restricted') return void mapping.include(Source, Dto);
  const isReversed = type.rulesBy === 'reverse';
  const tag = (value: string) =>
    type.subtype === 'tag'
      ? { [isReversed ? 'typeTag' : spelled(type, 'typeTag')]: value }
      : undefined;
  const add = (from, to, value: string) =>
    isReversed ? other.subtype(to, from, tag(value)) : own.subtype(from, to, tag(value));
  add(SubSource, SubDto, 'sub');
  if (type.subtype === 'tag') add(Source, Dto, 'base');
}

function declareType(api: JMapperAPI, type: Type, classes: Classes, style: Style) {
  const { Source, Dto, Template } = classes.of(type);
  const { order, wrap } = style;
  const isReversed = type.rulesBy === 'reverse';
  let other: any;
  if (isReversed) other = api.mapping(Dto, Source).require('none');
  if (type.rulesBy === 'include') other = api.mapping(Source, Template).require('none');
  const own = (isReversed ? other.reverse() : api.mapping(Source, Dto)).require('none');
  if (type.rulesBy === 'include') own.include(Source, Template);
  if (type.isSnakeCase)
    (other ?? own).naming({ [isReversed ? 'destination' : 'source']: 'snake_case' });

  const calls = fieldsOf(type).flatMap((field) => callsFor(type, field, own, other, style));
  for (const call of shuffled(calls, order)) call();

  if (type.subtype !== 'none') declareSubtype(api, type, classes, own, other);
  if (type.construction === 'arguments') own.constructorArgs(...argumentsOf(type));
  if (type.construction === 'factory') own.construct(wrap(() => new Dto()));
  if (type.hasHooks) {
    // Each writes before it fails, so that a failed update has something to put back.
    const hook = (step: string, stamp: (old: string) => string) =>
      wrap((source, destination) => {
        destination.stamp = stamp(destination.stamp);
        failIfAsked(source.code, step);
      });
    own.before(hook('before hook', () => 'before'));
    own.after(hook('after hook', (old) => `${old}, after`));
  }
  return own;
}

export function declareModel(api: JMapperAPI, model: Model, classes: Classes, style: Style) {
  const toText = ({ cents }) => (failIfAsked(cents, 'converter'), `${cents} cents`);
  api.converter(classes.Money, String, style.wrap(toText));
  for (const type of shuffled(model.types, style.order)) {
    classes.declareTypes(api, type);
    const mapping = declareType(api, type, classes, style);
    if (type === model.types[0] && model.cycles !== 'error') mapping.cycles(model.cycles);
  }
}
