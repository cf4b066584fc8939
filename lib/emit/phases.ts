// The phases that creating and updating share: hooks, computing all fields, writing all fields.
import type { UserFunction } from '../config/user-function.js';
import { type Code, joined, js, type Part } from './code.js';
import type { FieldCode } from './fields/field-code.js';
import type { Frame } from './frame.js';

export function variableFor(field: string, { unit }: Frame): Code {
  return unit.names.next(`${field}Value`);
}

/** Starts every field before waiting for any, so that they run concurrently. */
export function computeAll(fields: readonly FieldCode[], frame: Frame): Part {
  if (fields.length === 0) return undefined;
  const values = joined(fields.map((field) => field.value));
  return [
    js`let ${values};`,
    fields.map((field) => field.compute()),
    frame.variant.async &&
      js`if (pending) {
      at = "";
      pending = undefined;
      [${values}] = yield Promise.all([${values}]);
    }`,
  ];
}

export function writeAll(fields: readonly FieldCode[]): Part {
  return fields.map((field) => [js`at = ${field.field.label};`, field.write()]);
}

export function emitHooks(hooks: readonly UserFunction[], frame: Frame): Part {
  const calls = hooks.map(
    (hook) =>
      js`${frame.settled(js`${frame.unit.reference(hook, 'hook')}(source, destination, context)`)};`,
  );
  return hooks.length > 0 && [js`at = "";`, calls];
}
