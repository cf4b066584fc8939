import type { Case, ListPlan, ValuePlan } from '../plan/plan.js';
import type { ScalarName } from '../schema/field-type.js';
import { absenceIn } from './absence.js';
import { type Code, joined, js, literal } from './code.js';
import type { Frame } from './frame.js';
import { emitLoop } from './loop.js';
import { emitNested } from './nested.js';
import { alreadyFits, hasType } from './type-tests.js';

const CONVERSIONS = {
  string: 'toText',
  number: 'toNumber',
  bigint: 'toBigInt',
  boolean: 'toBoolean',
  Date: 'toDate',
} as const;

/**
 * An expression that maps the variable `value`, which it may overwrite. With `current`, the
 * variable that holds what the destination has, it may give a staged write instead of a value.
 */
export function emitValue(plan: ValuePlan, value: Code, frame: Frame, current?: Code): Code {
  const { unit } = frame;
  const limits = (): Code =>
    unit.reference({ maxDepth: unit.linker.maxDepth, async: frame.variant.async }, 'limits');
  const intoCurrent = (contents: Code): Code => {
    if (!current) return contents;
    const settled = frame.variant.async ? js`contents` : contents;
    const staged = unit.call('stageContents', value, settled, current, js`{ ${refilling(frame)} }`);
    return frame.variant.async ? frame.sequence(contents, settled, staged) : staged;
  };
  switch (plan.kind) {
    case 'scalar':
      return js`${alreadyFits(plan, value)} ? ${value} : ${emitScalarConversion(plan.to, value, frame)}`;
    case 'member':
      return unit.call('toMember', value, unit.reference(plan.members, 'members'), plan.expected);
    case 'untyped':
      return js`${alreadyFits(plan, value)} ? ${value} : ${intoCurrent(unit.call('copyUntyped', value, plan.field, limits()))}`;
    case 'any':
      return value;
    case 'value':
      return unit.call('asValue', value, unit.reference(plan.isData, 'isData'));
    case 'json': {
      const copy = unit.call(
        'copyJson',
        value,
        limits(),
        plan.classes && unit.reference(plan.classes, 'jsonClasses'),
      );
      return plan.noteClasses
        ? unit.call('chain', copy, unit.reference(plan.noteClasses, 'noteClasses'))
        : copy;
    }
    case 'object':
    case 'dynamic':
      return emitNested(plan, value, frame, current);
    case 'list':
      return current && plan.key
        ? emitKeyedList(plan, plan.key, value, frame, current)
        : intoCurrent(emitList(plan, value, frame));
    case 'map':
      return intoCurrent(
        unit.call('mapToMap', value, itemFunction(plan.key, frame), itemFunction(plan.item, frame)),
      );
    case 'record':
      return intoCurrent(unit.call('mapToRecord', value, itemFunction(plan.item, frame)));
    case 'one-or-many':
      return js`${unit.call('isMany', value)} ? ${emitValue(plan.many, value, frame, current)} : ${emitValue(plan.one, value, frame, current)}`;
    case 'call': {
      const convert = js`${unit.reference(plan.call, 'convert')}(${unit.call('notPromise', value)}, context)`;
      const isWatched = absenceIn(frame.variant).reads === 'watched' && !plan.input;
      const call = js`${value} == null ? ${value} : ${isWatched ? unit.call('callOnSent', js`(${value}) => ${convert}`, value) : convert}`;
      const rest = frame.sequence(call, value, emitValue(plan.output, value, frame, current));
      return plan.input ? frame.sequence(emitValue(plan.input, value, frame), value, rest) : rest;
    }
    case 'choice':
      return plan.cases
        .filter(({ onlyFor }) =>
          onlyFor === 'requests'
            ? frame.variant.request
            : !onlyFor || frame.variant.operation !== 'patch',
        )
        .reduceRight(
          (rest, option) => js`${emitCase(option, value, frame, current)} : ${rest}`,
          emitValue(plan.otherwise, value, frame, current),
        );
  }
}

export function emitScalarConversion(to: ScalarName, value: Code, { unit }: Frame): Code {
  return unit.call(CONVERSIONS[to], value);
}

/** The first two thirds of a conditional expression. */
function emitCase(
  { type, test, holds, plan }: Case,
  value: Code,
  frame: Frame,
  current?: Code,
): Code {
  const { unit } = frame;
  const isPicked = test
    ? js`${unit.reference(test, 'isMember')}(${joined([value, current])})`
    : hasType(type, value, unit);
  const mapped = emitValue(plan, value, frame, current);
  return current && holds
    ? js`${isPicked} ? (${current} = ${unit.reference(holds, 'holdsMember')}(${current}) ? ${current} : undefined, ${mapped})`
    : js`${isPicked} ? ${mapped}`;
}

function refilling(frame: Frame): Code {
  return js`append: ${literal(frame.variant.append ?? false)}, undo: ${frame.undo}`;
}

function itemFunction(plan: ValuePlan, frame: Frame, existing?: Code): Code {
  const item = js`item`;
  return js`(${joined([item, existing])}) => ${frame.sequence(item, item, emitValue(plan, item, frame, existing))}`;
}

function emitList(plan: ListPlan, value: Code, frame: Frame): Code {
  const { unit } = frame;
  const item = js`item`;
  const mapItem = frame.sequence(item, item, emitValue(plan.item, item, frame));
  const items = js`${emitLoop('mapList', mapItem, frame, { dropsAbsent: true })}(${value}, context, trail)`;
  if (plan.container !== 'set') return items;
  return frame.variant.async
    ? frame.sequence(items, value, unit.call('toSet', value))
    : unit.call('toSet', items);
}

function emitKeyedList(
  plan: ListPlan,
  key: NonNullable<ListPlan['key']>,
  value: Code,
  frame: Frame,
  current: Code,
): Code {
  const { unit, variant } = frame;
  // Reading a key is no visit of its item, so it starts without the trail.
  const keyFrame = frame.with({ operation: 'patch', async: variant.async });
  const item = js`item`;
  return unit.call(
    'stageByKey',
    value,
    current,
    js`{
      key: ${key.name},
      ${refilling(frame)},
      mapKey: (item, index, trail) => ${frame.sequence(item, item, emitValue(key.read, item, keyFrame))},
      stageItem: ${itemFunction(plan.item, frame, js`existing`)},
      collect: (items) => ${plan.container === 'set' ? unit.call('toSet', js`items`) : js`items`},
    }`,
  );
}
