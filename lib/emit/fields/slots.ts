import type { PairPlan } from '../../plan/plan.js';
import type { ParentRule } from '../../runtime/updates/parent.js';
import { innermost } from '../../schema/field-type.js';
import type { Field } from '../../schema/field.js';
import { readPresent } from '../access.js';
import { type Code, js, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import { isUpdate } from '../variant.js';
import { FieldCode, type Slot } from './field-code.js';
import { ParentCode, splitByParent, variableFor } from './parent-code.js';
import type { FieldSteps } from './steps.js';

/** The code for these fields, in the order of writing. All paths into one object are one slot. */
export function slotsOf(fields: readonly FieldSteps[], pair: PairPlan, frame: Frame): Slot[] {
  const [, groups] = splitByParent(fields, 0);
  return fields.flatMap((field): Slot | [] => {
    const group = groups.find((it) => it.includes(field));
    const sharing = group && sharingOf(field.to[0], pair, frame);
    const isLate = group?.some(({ lateSteps }) => lateSteps.length > 0);
    if (!sharing || (isLate && field.to.length === 1)) return fieldCodeOf(field, frame);
    if (isLate)
      return inTurn(field, new ParentCode([field], 0, { writes: sharing.writes }, frame), frame);
    return field === group.at(-1) ? new ParentCode(group, 0, sharing, frame) : [];
  });
}

/** Without waiting or staging, each field is written at once, and one variable serves them all. */
export function fieldCodeOf(
  field: FieldSteps,
  frame: Frame,
  isKept = frame.variant.async || isUpdate(frame.variant),
): FieldCode {
  const value = isKept ? variableFor(field, frame) : js`value`;
  const read = (): Code => readPresent(frame.existing, field.to, frame);
  return new FieldCode(field, value, { object: js`destination`, read }, frame);
}

/** Whether the object that a path finds in a field may be written into. */
function sharingOf(
  { name, type }: Field,
  { body }: PairPlan,
  { unit, variant }: Frame,
): Pick<ParentRule, 'writes'> {
  if (variant.operation === 'rebuild') return { writes: 'never' };
  if (isUpdate(variant)) return { writes: "unless the source's" };
  const { construction, before } = body;
  const held = innermost(type);
  const isPassedOn =
    construction.kind === 'arguments' &&
    construction.fields.includes(name) &&
    held.kind === 'class' &&
    unit.linker.schema.of(held.class).isValue;
  if (isPassedOn) return { writes: 'never' };
  const isUntouched =
    construction.kind === 'new' && before.length === 0 && variant.operation !== 'fill';
  return { writes: isUntouched ? 'always' : "unless the source's" };
}

/** A conversion that must see the writes before it has its parents found among the writes. */
function inTurn(field: FieldSteps, parent: ParentCode, frame: Frame): Slot {
  const { value } = parent.onlyLeaf;
  const read = (): Code => readPresent(frame.existing, field.to, frame);
  const code = new FieldCode(field, value, { object: js`destination`, read }, frame);
  const write = (): Part => [
    js`at = ${field.label};`,
    code.convertLate(),
    field.write !== 'none' && parent.writeAlone(),
  ];
  return {
    variables: code.variables,
    compute: () => code.compute(),
    prepare: () => undefined,
    write,
    computeAndWrite: () => [js`let ${value};`, code.compute(), write()],
  };
}
