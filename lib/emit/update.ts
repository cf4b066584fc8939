import type { PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import { constructorOf } from '../schema/shapes.js';
import { type Code, joined, js, type Part } from './code.js';
import { factoryRule, rebuildRule } from './construction.js';
import { FieldCode, type Slot } from './fields/field-code.js';
import { fieldCodeOf, slotsOf } from './fields/slots.js';
import { type FieldSteps, isManaged, lowerField, runsCode } from './fields/steps.js';
import type { Frame } from './frame.js';
import { computeAll, emitHooks, emitOtherRow, isOwnKey } from './phases.js';
import { emitEnter, emitFinish, emitMade } from './tracking.js';

/** All that can fail is done before anything is written. What fails among the writes is undone. */
export function emitUpdate(pair: PairPlan, frame: Frame): Part {
  const { unit, variant } = frame;
  const { before, after } = pair.body;
  const isTop = variant.operation === 'update';
  const fields = pair.body.fields
    .filter((plan) => !(isTop && plan.isForNew))
    .map((plan) => lowerField(plan, variant));
  const keys = isTop ? [] : fields.filter(isOwnKey).map((field) => fieldCodeOf(field, frame));
  const slots = slotsOf(
    fields.filter((field) => isTop || !isOwnKey(field)),
    pair,
    frame,
  );
  const all = [...keys, ...slots];

  const writes = js`${emitKeep(all, fields, frame)}
    ${all.map((slot) => emitRelease(slot, frame))}
    ${all.map((slot) => slot.write())}
    ${emitHooks(after, frame)}
    return destination;`;
  const staged = js`() => {
    ${frame.suspendable(frame.locating(writes, pairName(pair)))}
  }`;
  const needsUndo = js`${frame.undo}.isNeeded = true;`;
  return [
    variant.async ? js`let pending;` : js`let current;`,
    isTop ? emitRefusal(pair, frame) : emitReplacement(pair, fields, frame),
    emitOtherRow(keys, pair, frame),
    emitEnter(pair, frame),
    emitMade(pair, frame),
    // A subclass or an ORM's object may have setters that the plan does not know.
    mayFailToWrite(pair, fields)
      ? needsUndo
      : js`if (destination.constructor !== ${unit.class(constructorOf(pair.destination))}) ${needsUndo}`,
    isTop && fields.some(({ to }) => to.length > 1) && js`${frame.undo};`,
    before.length > 0 && [
      js`const narrow = undo.keep(destination);`,
      emitHooks(before, frame, (call) => js`undo.run(() => ${call})`),
      js`narrow();`,
    ],
    computeAll(slots, frame),
    isTop && emitThroughConstructor(pair, slots, frame),
    emitFinish(frame),
    isTop ? writes : js`return ${unit.call('stage', js`destination`, staged)};`,
  ];
}

function mayFailToWrite({ body }: PairPlan, fields: readonly FieldSteps[]): boolean {
  const mayFail = ({ lateSteps, to }: FieldSteps): boolean =>
    lateSteps.length > 0 || to.some((field) => runsCode(field) || isManaged(field.type));
  return body.before.length + body.after.length > 0 || fields.some(mayFail);
}

function emitKeep(slots: readonly Slot[], fields: readonly FieldSteps[], { unit }: Frame): Code {
  const direct = slots.filter((slot) => slot instanceof FieldCode);
  const parents = fields.filter(({ to }) => to.length > 1).map(({ to }) => to[0]);
  const written = unit.reference(
    [...direct.map(({ field }) => field.to[0]), ...parents],
    'written',
  );
  const values = joined([...direct.map(({ value }) => value), ...parents.map(() => js`true`)]);
  return js`if (undo?.isNeeded) undo.keep(destination, ${written}, [${values}]);`;
}

/** A constructor may check, trim or hash what it takes, and a write in place must not go past that. */
function emitThroughConstructor(pair: PairPlan, slots: readonly Slot[], frame: Frame): Part {
  const { construction, immutable } = pair.body;
  if (construction.kind !== 'arguments' || !immutable) return undefined;
  const { unit } = frame;
  const fields = slots.filter((slot) => slot instanceof FieldCode);
  const values = construction.fields.map(
    (name) =>
      fields.findLast(
        ({ field: { to, lateSteps } }) =>
          to[0].name === name && to[0].writable && !runsCode(to[0]) && lateSteps.length === 0,
      )?.value,
  );
  if (!values.some(Boolean)) return undefined;
  const rule = unit.reference(rebuildRule(pair, unit), 'rebuilding');
  const sent = js`[${joined(values.map((it) => it ?? js`undefined`))}]`;
  return js`at = "";
    {
      const result = ${unit.call('asConstructed', js`destination`, rule, sent)};
      ${values.map((it, index) => it && js`${it} = result[${index}];`)}
    }`;
}

function emitRelease(slot: Slot, { unit }: Frame): Part {
  if (!(slot instanceof FieldCode)) return undefined;
  const { joins } = slot.field.to[0];
  return (
    joins &&
    js`${unit.call('releaseRelation', js`destination`, joins.relation, joins.key, slot.value)};`
  );
}

/** The top object cannot be replaced, so what only its factory fills cannot change. */
function emitRefusal(pair: PairPlan, frame: Frame): Part {
  const { construction, before, after } = pair.body;
  // A hook may be what applies such an update.
  if (construction.kind !== 'factory' || before.length + after.length > 0) return undefined;
  const { unit, source } = frame;
  return js`${unit.call('requireSameInput', source, js`destination`, factoryRule(pair, unit), js`context`)};`;
}

/** A nested object is built anew if it is the source itself, is frozen, or needs its factory. */
function emitReplacement(
  pair: PairPlan,
  fields: readonly FieldSteps[],
  { unit, variant, source }: Frame,
): Part {
  const { construction, isCopy } = pair.body;
  const tests = [
    !isCopy && js`source === destination`,
    unit.call(
      'isFixed',
      js`destination`,
      unit.reference(
        fields.map(({ to }) => to[0]),
        'written',
      ),
    ),
    construction.kind === 'factory' &&
      unit.call('namesNewInput', source, js`destination`, factoryRule(pair, unit)),
  ];
  return js`${isCopy && js`if (source === destination) return destination;`}
    if (${joined(tests, js` || `)}) return ${unit.seldom(pair, { ...variant, operation: 'rebuild' })}(source, context, trail, destination);`;
}
