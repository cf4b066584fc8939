import type { PairPlan } from '../plan/plan.js';
import { openField } from '../rules/paths.js';
import type { RebuildRule } from '../runtime/updates/rebuild.js';
import { type Code, joined, js, type Part } from './code.js';
import type { Frame } from './frame.js';

/** Statements that give a new object's function its `destination`. */
export function emitConstruction(pair: PairPlan, args: readonly Code[], frame: Frame): Part {
  const { unit, variant } = frame;
  const { destination } = pair;
  const { construction } = pair.body;
  if (variant.operation === 'fill') return undefined;
  if (variant.operation === 'rebuild')
    return js`at = "";
      const destination = ${emitRebuilt(pair, args, frame)};`;
  if (variant.operation === 'patch') {
    const blank = variant.keepsClass
      ? unit.call('withoutDefaults', unit.call('construct', unit.class(destination)))
      : js`{}`;
    return js`const destination = ${blank};`;
  }
  switch (construction.kind) {
    case 'new':
      return js`const destination = ${construction.risky ? unit.call('construct', unit.class(destination)) : js`new ${unit.class(destination)}()`};`;
    case 'arguments':
      return js`at = "";
        const destination = new ${unit.class(destination)}(${joined(args)});`;
    case 'factory':
      return js`const destination = ${unit.call('fromFactory', frame.settled(js`${unit.reference(construction.factory, 'factory')}(source, context)`))};`;
  }
}

/** The same in place of `previous`, with all of that which the update does not name. */
function emitRebuilt(
  { source, destination, body }: PairPlan,
  args: readonly Code[],
  frame: Frame,
): Code {
  const { unit } = frame;
  const { construction } = body;
  const fields = [...unit.linker.schema.of(destination).fields.values()];
  if (construction.kind === 'new')
    return unit.call('copyOf', js`previous`, unit.reference(fields, 'fields'));

  const written = body.fields.map(({ write }) => write[0]);
  const keys = fields.filter((field) => field.isKey).map((field) => field.name);
  const names = construction.kind === 'arguments' ? construction.fields : [];
  const rule: RebuildRule = {
    type: destination,
    fields: [...fields, ...written.filter((field) => field.get !== undefined)],
    args: names.map((name) => written.find((field) => field.name === name) ?? openField(name)),
    kept: [...keys, ...written.map((field) => field.name)],
    ignored: body.ignored.filter((name) => !keys.includes(name)),
  };
  if (construction.kind === 'arguments')
    return unit.call(
      'rebuildByArguments',
      js`previous`,
      unit.reference(rule, 'rebuilding'),
      js`[${joined(args)}]`,
    );
  const withFactory = unit.reference(
    { ...rule, ...construction, isOpen: source === Object },
    'rebuilding',
  );
  return frame.settled(
    unit.call('rebuildByFactory', js`previous`, withFactory, js`source, context`),
  );
}
