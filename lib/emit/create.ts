import type { FieldPlan, PairPlan } from '../plan/plan.js';
import { flattenValue } from '../plan/reach.js';
import { pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import { joined, js, type Part } from './code.js';
import { emitConstruction } from './construction.js';
import type { Slot } from './fields/field-code.js';
import { fieldCodeOf, slotsOf } from './fields/slots.js';
import { type FieldSteps, lowerField } from './fields/steps.js';
import type { Frame } from './frame.js';
import { computeAll, emitHooks, emitOtherRow, isOwnKey } from './phases.js';
import { emitEnter, emitFinish, emitMade, signals } from './tracking.js';

export function emitCreate(pair: PairPlan, frame: Frame): Part {
  const { construction, before, after } = pair.body;
  const { operation, async } = frame.variant;
  const passesArguments =
    construction.kind === 'arguments' && operation !== 'patch' && operation !== 'fill';
  const names = passesArguments ? construction.fields : [];
  const fields = pair.body.fields.map((plan) => lowerField(plan, frame.variant));
  const isRebuild = operation === 'rebuild';
  const isArgument = ({ to }: FieldSteps): boolean => names.includes(pathText(to));
  const isKey = (field: FieldSteps): boolean => isRebuild && isOwnKey(field);

  const early = fields
    .filter((it) => isArgument(it) || isKey(it))
    .map((it) => fieldCodeOf(it, frame, true));
  const args = names.flatMap(
    (name) => early.findLast(({ field }) => pathText(field.to) === name) ?? [],
  );
  const keys = early.filter(({ field }) => isKey(field));
  const rest = slotsOf(
    fields.filter((it) => !isArgument(it) && !isKey(it)),
    pair,
    frame,
  );
  const start = [
    async ? js`let pending;` : js`let value${isRebuild && js`, current`};`,
    emitOtherRow(keys, pair, frame),
    emitEnter(pair, frame),
    computeAll(
      args.filter((it) => !keys.includes(it)),
      frame,
    ),
    emitConstruction(
      pair,
      args.map((field) => field.value),
      frame,
    ),
    emitMade(pair, frame),
  ];
  if (async && waitsOnlyAtEnd(pair, frame)) return [start, emitWritesWhenReady(pair, rest, frame)];
  return [
    start,
    emitHooks(before, frame),
    keys.map((key) => !args.includes(key) && key.write()),
    async
      ? [computeAll(rest, frame), rest.map((slot) => slot.write())]
      : rest.map((slot) => slot.computeAndWrite()),
    emitHooks(after, frame),
    emitFinish(frame),
    js`return ${isRebuild ? frame.unit.call('refreeze', js`destination, previous`) : js`destination`};`,
  ];
}

/** Most pairs wait at one point at most, for their fields' values, and so need no generator. */
export function waitsOnlyAtEnd({ body }: PairPlan, frame: Frame): boolean {
  const isSimple = ({ when, conversion, write, value }: FieldPlan): boolean =>
    !when &&
    !conversion &&
    write.length === 1 &&
    !flattenValue(value).some((part) => part.kind === 'list' && part.container === 'managed');
  const hasHooks = body.before.length > 0 || body.after.length > 0;
  return (
    frame.variant.operation === 'create' &&
    !signals(frame) &&
    body.construction.kind === 'new' &&
    !hasHooks &&
    body.fields.every(isSimple)
  );
}

function emitWritesWhenReady(pair: PairPlan, fields: readonly Slot[], frame: Frame): Part {
  if (fields.length === 0) return js`return destination;`;
  const { unit } = frame;
  const values = joined(fields.flatMap((field) => field.variables));
  const write = unit.helper(
    'write',
    (name) => js`function ${name}(destination, ${values}) {
      ${frame.locating(js`${fields.map((field) => field.write())}`, pairName(pair))}
      return destination;
    }`,
  );
  return js`let ${values};
    ${fields.map((field) => field.compute())}
    at = "";
    return pending ? ${unit.call('writeWhenReady', write, js`destination`, js`[${values}]`, pairName(pair))} : ${write}(destination, ${values});`;
}
