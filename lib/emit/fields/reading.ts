// Prints a field's guards and its read.
import { pathText } from '../../rules/paths.js';
import { readField, readPath, readPresent } from '../access.js';
import { type Code, joined, js, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import type { FieldSteps, Guard } from './steps.js';

export function emitGuard(guard: Guard, { to }: FieldSteps, frame: Frame): Code {
  const { unit } = frame;
  switch (guard.kind) {
    case 'destination':
      return js`${readPresent(js`destination`, to, frame)} ${guard.isNull ? js`==` : js`!=`} null`;
    case 'needs': {
      const tests = guard.paths.map((path) =>
        unit.call('isPresent', js`source`, unit.reference(path, 'needs')),
      );
      return js`(${joined(tests, js` || `)})`;
    }
    case 'when':
      return frame.settled(js`${unit.reference(guard.call, 'when')}(source, context)`);
  }
}

/** Statements that put a field's source value into the variable `value`. */
export function emitRead({ read, isWatched, to }: FieldSteps, value: Code, frame: Frame): Part {
  const ifSent = (call: Code): Code =>
    js`${value} = ${frame.unit.call('callIfSent', call, js`source`, js`context`)};`;
  if (read.kind === 'function') {
    const call = frame.unit.reference(read.call, `resolve_${pathText(to)}`);
    return isWatched ? ifSent(call) : js`${value} = ${call}(source, context);`;
  }
  const [first] = read.path;
  const [readFirst, ...readRest] = readPath(js`source`, read.path, value, frame);
  const isGetter = isWatched && first && !first.writable;
  return [
    isGetter ? ifSent(js`(source) => ${readField(js`source`, first, frame)}`) : readFirst,
    readRest,
  ];
}
