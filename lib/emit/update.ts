import type { PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import { joined, js, type Part } from './code.js';
import { FieldCode } from './fields/field-code.js';
import { lowerField } from './fields/steps.js';
import type { Frame } from './frame.js';
import { computeAll, emitHooks, variableFor, writeAll } from './phases.js';
import { forNew } from './variant.js';

/** Every value is read and converted before any is written. */
export function emitUpdate(pair: PairPlan, frame: Frame): Part {
  const fields = pair.body.fields.map(
    (plan) =>
      new FieldCode(
        lowerField(plan, frame.variant),
        variableFor(pathText(plan.write), frame),
        frame,
      ),
  );
  // After one sure read, V8 checks the destination's shape once and not before every write.
  const writes = js`destination.constructor;
    ${undoable(writeAll(fields), fields)}
    ${emitHooks(pair.body.after, frame)}
    return destination;`;
  return [
    frame.variant.async ? js`let pending;` : js`let current;`,
    (pair.tracked || frame.variant.tracked) && js`trail.destination = destination;`,
    emitHooks(pair.body.before, frame),
    computeAll(fields, frame),
    emitOtherRow(pair, fields, frame),
    frame.variant.operation === 'update'
      ? writes
      : js`return ${frame.unit.call(
          'stage',
          js`destination`,
          js`() => {
      ${frame.suspendable(frame.locating(writes, pairName(pair)))}
    }`,
        )};`,
  ];
}

/** A conversion that runs among the writes can fail halfway, so there the fields are put back. */
function undoable(writes: Part, fields: readonly FieldCode[]): Part {
  if (!fields.some((field) => field.field.lateSteps.length > 0)) return writes;
  const steps = fields.flatMap((field) => field.undo() ?? []);
  return js`${steps.map((step) => step.save)}
    try {
      ${writes}
    } catch (error) {
      ${steps.map((step) => step.restore)}
      throw error;
    }`;
}

/** A nested entity that is given another key is another row, so it is made anew. */
function emitOtherRow(
  pair: PairPlan,
  fields: readonly FieldCode[],
  { unit, variant }: Frame,
): Part {
  const tests =
    variant.operation === 'stage' ? fields.flatMap((field) => field.namesOtherRow() ?? []) : [];
  return (
    tests.length > 0 &&
    js`if (${joined(tests, js` || `)}) return (at = "", ${unit.pair(pair, forNew(variant))}(source, context, entered));`
  );
}
