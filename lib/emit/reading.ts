import type { FieldPlan } from '../plan/plan.js';
import { pathText } from '../rules/paths.js';
import { readField, readPath, readPresent } from './access.js';
import { type Code, joined, js, type Part } from './code.js';
import type { Frame } from './frame.js';
import { isUpdate, keepsAbsent } from './variant.js';

/** What must hold for a field to be mapped at all. */
export function emitConditions(plan: FieldPlan, frame: Frame): Code[] {
  const { unit, variant } = frame;
  const conditions: Code[] = [];
  if (isUpdate(variant) && (variant.destinationFilter ?? 'all') !== 'all') {
    conditions.push(
      js`${readPresent(js`destination`, plan.write, frame)} ${variant.destinationFilter === 'null' ? js`==` : js`!=`} null`,
    );
  }
  if (plan.read.kind === 'function' && plan.needs?.length && keepsAbsent(variant)) {
    const tests = plan.needs.map((path) =>
      unit.call(
        'isPresent',
        js`source`,
        unit.reference(
          path.map((step) => step.name),
          'needs',
        ),
      ),
    );
    conditions.push(js`(${joined(tests, js` || `)})`);
  }
  if (plan.when)
    conditions.push(frame.settled(js`${unit.reference(plan.when, 'when')}(source, context)`));
  return conditions;
}

/** Statements that put a field's source value into the variable `value`. */
export function emitRead(plan: FieldPlan, value: Code, frame: Frame): Part {
  const ifSent = (call: Code): Code =>
    js`${value} = ${frame.unit.call('callIfSent', call, js`source`, js`context`)};`;
  // Only a request's source is watched: a proxy would break an entity's private fields.
  const isPatch = frame.variant.operation === 'patch' && frame.variant.sealed;
  if (plan.read.kind === 'function') {
    const call = frame.unit.reference(plan.read.call, `resolve_${pathText(plan.write)}`);
    return isPatch ? ifSent(call) : js`${value} = ${call}(source, context);`;
  }
  const [first] = plan.read.path;
  const [readFirst, ...readRest] = readPath(js`source`, plan.read.path, value, frame);
  const isGetter = isPatch && first && !first.writable;
  return [
    isGetter ? ifSent(js`(source) => ${readField(js`source`, first, frame)}`) : readFirst,
    readRest,
  ];
}
