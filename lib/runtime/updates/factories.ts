// Updates of objects that a factory makes. A factory reads the source itself, so no rule says what it needs.
import { MappingError } from '../../errors/errors.js';
import { type Bag, defineKey, prototypeOf } from '../class.js';
import { fromFactory, ownValue } from '../objects.js';
import { incomplete } from '../patches/sent.js';
import { chain } from '../promises.js';
import { peekProperty, type Property } from '../properties.js';
import { toText } from '../scalars.js';
import { isSame, stateOf } from './copies.js';
import { carryOver, type RebuildRule, requireReused } from './rebuild.js';

export interface FactoryRule extends RebuildRule {
  readonly factory: (source: unknown, context: unknown) => unknown;
  /** The destination's field for each name of the source. An open source may have any other name too. */
  readonly fieldNames: ReadonlyMap<string, string>;
  readonly isOpen: boolean;
}

/** A source field for one that only the factory fills. */
export interface FactoryInput {
  readonly name: string;
  readonly field: Property;
}

/** The first input for which the source has another value than the destination. */
export function changedInput(
  source: Bag,
  destination: Bag,
  inputs: readonly FactoryInput[],
): string | undefined {
  return inputs.find(({ name, field }) => {
    const [sent, held] = [ownValue(source, name), peekProperty(destination, field)];
    return sent !== undefined && !isSame(sent, held) && !isSameText(sent, held);
  })?.name;
}

/** An object that only its factory fills may have its values repeated by an update, and no more. */
export function requireRepeat(
  source: Bag,
  destination: Bag,
  fieldNames: ReadonlyMap<string, string>,
): void {
  const inputs = [...new Set([...Object.keys(source), ...fieldNames.keys()])].map((name) => ({
    name,
    field: { name: fieldNames.get(name) ?? name, readable: true, writable: false },
  }));
  if (changedInput(source, destination, inputs) !== undefined) refuseFactoryUpdate();
}

export function refuseFactoryUpdate(name = ''): never {
  throw new MappingError('READ_ONLY_FIELD', {
    path: name,
    reason: `only its factory can fill ${name ? 'this field' : 'the destination'}, so an update cannot`,
    fix: `Map to a new instance${name ? ', or ignore(...) the field if it is derived' : ''}.`,
  });
}

/** Gives the factory the source with the old object's values for the fields that it leaves out. */
export function rebuildByFactory(
  previous: Bag,
  rule: FactoryRule,
  source: Bag,
  context: unknown,
): unknown {
  const state = stateOf(previous, rule.fields).filter(({ name }) => !name.startsWith('_'));
  const fields = new Map(rule.isOpen ? state.map((field) => [field.name, field]) : []);
  for (const [name, target] of rule.fieldNames) {
    const field = state.find((it) => it.name === target);
    if (field) fields.set(name, field);
  }
  const oldValues = (names: Iterable<[string, Property]>): Bag =>
    Object.fromEntries([...names].map(([name, field]) => [name, peekProperty(previous, field)]));
  const unsent = oldValues([...fields].filter(([name]) => source[name] === undefined));
  const { view, reads, wasListed } = overlay(source, unsent);

  return chain(rule.factory(view, context), (result) => {
    const object = fromFactory(result) as Bag;
    const [read, isListed] = [[...reads], wasListed()];
    const fieldsOf = (names: readonly string[]): Property[] =>
      names.flatMap((name) => fields.get(name) ?? []);
    const unpaired = read.filter((name) => !fields.has(name));
    // A spread reads derived fields too, which may change.
    if (!isListed) requireReused(object, previous, fieldsOf(read.filter((name) => name in unsent)));
    const given = fieldsOf(isListed ? read.filter((name) => !(name in unsent)) : read);
    const lacking = unpaired.filter((name) => source[name] === undefined);
    const isChanged = (field: Property): boolean =>
      !given.includes(field) && !isSame(peekProperty(previous, field), peekProperty(object, field));
    if (lacking.length > 0 && !isListed && state.some(isChanged)) throw incomplete(lacking);

    const makeAsBefore = (): unknown =>
      rule.factory(overlay(source, oldValues(fields)).view, context);
    const isPaired = unpaired.length === lacking.length;
    return carryOver(
      { object, given, makeAsBefore: isPaired ? makeAsBefore : undefined },
      previous,
      rule,
    );
  });
}

/** A copy of the source with other values on top, which notes what is read from it. */
function overlay(
  source: Bag,
  values: Bag,
): { view: Bag; reads: Set<string>; wasListed: () => boolean } {
  const merged = Object.create(prototypeOf(source)) as Bag;
  for (const [name, value] of Object.entries({ ...source, ...values }))
    if (value !== undefined || Object.hasOwn(source, name)) defineKey(merged, name, value);
  const reads = new Set<string>();
  let isListed = false;
  const view = new Proxy(merged, {
    get(target, key): unknown {
      // Only the source itself has its private fields.
      const value = Object.hasOwn(target, key) ? target[key] : source[key];
      if (typeof value === 'function') return key === 'constructor' ? value : value.bind(source);
      if (typeof key === 'string' && key !== 'then') reads.add(key);
      return value;
    },
    ownKeys: (target) => ((isListed = true), Reflect.ownKeys(target)),
  });
  return { view, reads, wasListed: () => isListed };
}

function isSameText(a: unknown, b: unknown): boolean {
  try {
    return toText(a) === toText(b);
  } catch {
    return false;
  }
}
