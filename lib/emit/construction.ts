import type { PairPlan } from '../plan/plan.js';
import { openField } from '../rules/paths.js';
import type { RebuildRule } from '../runtime/updates/carry-over.js';
import { isShape } from '../schema/shapes.js';
import { type Code, joined, js, type Part } from './code.js';
import type { Frame } from './frame.js';
import type { Unit } from './unit.js';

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
      return js`const destination = ${construction.risky ? unit.call('construct', unit.class(destination)) : js`new ${unit.class(destination)}()`};`;
    case 'arguments':
      return js`at = "";
        const destination = new ${unit.class(destination)}(${construction.asProps ? unit.call('propsOf', unit.reference(construction.fields, 'props'), js`[${joined(args)}]`) : joined(args)});`;
    case 'factory':
      return js`const destination = ${unit.call('fromFactory', frame.settled(js`${unit.reference(construction.factory, 'factory')}(source, context)`))};`;
  }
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

function rebuildRule({ destination, body }: PairPlan, unit: Unit): RebuildRule {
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
