import { DEFAULT_SCOPE, type PairPlan } from '../plan/plan.js';
import { openField } from '../rules/paths.js';
import type { Class } from '../runtime/class.js';
import type { RebuildRule } from '../runtime/updates/carry-over.js';
import { isShape } from '../schema/shapes.js';
import { type Code, joined, js, type Part } from './code.js';
import type { Frame } from './frame.js';
import type { Unit } from './unit.js';
import { forNew } from './variant.js';

/** Statements that give a new object's function its `destination`. */
export function emitConstruction(pair: PairPlan, args: readonly Code[], frame: Frame): Part {
  const { unit, variant } = frame;
  const { destination } = pair;
  const { construction } = pair.body;
  if (variant.operation === 'fill') return undefined;
  if (variant.operation === 'rebuild')
    return js`at = "";
      const destination = ${emitRebuilt(pair, args, frame)};`;
  if (variant.operation === 'patch' && construction.kind === 'factory' && construction.isWhole) {
    // There is no part of such an object, so a PATCH has to send all that its function reads.
    const build = js`(source) => ${unit.reference(construction.factory, 'factory')}(source, context)`;
    return js`const destination = ${unit.call('fromFactory', frame.settled(unit.call('callWithAll', build, js`source`)))};`;
  }
  if (variant.operation === 'patch') {
    const blank = variant.keepsClass
      ? unit.call('withoutDefaults', unit.call('construct', unit.class(destination)))
      : js`{}`;
    return js`const destination = ${blank};`;
  }
  if (
    isShape(destination) ||
    (construction.kind === 'new' && unit.linker.schema.of(destination).isMadePlain)
  )
    return js`const destination = {};`;
  switch (construction.kind) {
    case 'new':
      // What a route sends of a DTO that only its constructor could make is its fields.
      if (construction.risky && pair.body.isCopy && variant.sealed && !variant.request)
        return js`const destination = Object.create(${unit.class(destination)}.prototype);`;
      return js`const destination = ${construction.risky ? unit.call('construct', unit.class(destination)) : js`new ${unit.class(destination)}()`};`;
    case 'arguments':
      return js`at = "";
        const destination = new ${unit.class(destination)}(${construction.asProps ? unit.call('propsOf', unit.reference(construction.fields, 'props'), js`[${joined(args)}]`) : joined(args)});`;
    case 'factory': {
      const made = unit.call(
        'fromFactory',
        frame.settled(js`${unit.reference(construction.factory, 'factory')}(source, context)`),
      );
      const isSent = construction.isWhole && variant.sealed && !variant.request;
      return js`const destination = ${isSent ? emitSealed(made, destination, frame) : made};`;
    }
  }
}

/** What `build` gives a route is copied as any instance of its DTO would be, so that only declared fields go out. */
function emitSealed(made: Code, destination: Class, frame: Frame): Code {
  const { unit, variant } = frame;
  const node = {
    kind: 'dynamic',
    destination,
    scope: DEFAULT_SCOPE,
    origin: 'conversion',
    copies: true,
  } as const;
  const copy = unit.reference(unit.linker.dynamic(node, forNew(variant)), 'sealed');
  const names = unit.reference([...unit.linker.schema.of(destination).fields.keys()], 'names');
  return frame.settled(
    js`${copy}(${unit.call('asInstanceOf', unit.class(destination), made, names)}, context, trail)`,
  );
}

/** The same in place of `previous`, with all of that which the update does not name. */
function emitRebuilt(pair: PairPlan, args: readonly Code[], frame: Frame): Code {
  const { unit } = frame;
  const rule = rebuildRule(pair, unit);
  switch (pair.body.construction.kind) {
    case 'new':
      return unit.call('copyOf', js`previous`, unit.reference(rule.fields, 'fields'));
    case 'arguments':
      return unit.call(
        'rebuildByArguments',
        js`previous`,
        unit.reference(rule, 'rebuilding'),
        js`[${joined(args)}]`,
      );
    case 'factory':
      return frame.settled(
        unit.call(
          'rebuildByFactory',
          js`previous`,
          factoryRule(pair, unit),
          frame.source,
          js`context`,
        ),
      );
  }
}

export function factoryRule(pair: PairPlan, unit: Unit): Code {
  const rule = {
    ...rebuildRule(pair, unit),
    ...pair.body.construction,
    isOpen: pair.source === Object,
    fillsAll: pair.body.immutable,
  };
  return unit.reference(rule, 'rebuilding');
}

export function rebuildRule({ destination, body }: PairPlan, unit: Unit): RebuildRule {
  const fields = [...unit.linker.schema.of(destination).fields.values()];
  const written = body.fields.map(({ write }) => write[0]);
  const keys = fields.filter((field) => field.isKey).map((field) => field.name);
  const names = body.construction.kind === 'arguments' ? body.construction.fields : [];
  return {
    type: destination,
    fields: [...fields, ...written.filter((field) => field.get !== undefined)],
    args: names.map((name) => written.find((field) => field.name === name) ?? openField(name)),
    asProps: body.construction.kind === 'arguments' && body.construction.asProps,
    kept: [...keys, ...written.map((field) => field.name)],
    ignored: body.ignored.filter((name) => !keys.includes(name)),
  };
}
