// Prints a field's guards and its read.
import { pathText } from '../../rules/paths.js';
import { readPath, readPresent } from '../access.js';
import { type Code, joined, js, literal, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import { type FieldSteps, type Guard, runsCode } from './steps.js';

export function emitGuard(guard: Guard, { to, isWatched }: FieldSteps, frame: Frame): Code {
  const { unit } = frame;
  switch (guard.kind) {
    case 'destination':
      return js`${readPresent(frame.existing, to, frame)} ${guard.isNull ? js`==` : js`!=`} null`;
    case 'present': {
      const tests = guard.paths.map((path) =>
        unit.call('isPresent', js`source`, unit.reference(path, 'needs'), literal(guard.skipsNull)),
      );
      return js`(${joined(tests, js` || `)})`;
    }
    case 'needs':
      return js`(${unit.call('hasNeeds', js`source`, unit.reference(guard.paths, 'needs'))}${guard.orNone && js` || true`})`;
    case 'when':
      return frame.settled(
        emitUserCall(unit.reference(guard.call, 'when'), frame.source, isWatched, frame),
      );
  }
}

/** A call of one of the user's functions, which all take the context second. */
export function emitUserCall(
  call: Code,
  argument: Code,
  isWatched: boolean,
  { unit }: Frame,
): Code {
  return isWatched
    ? unit.call('callIfSent', call, argument, js`context`)
    : js`${call}(${argument}, context)`;
}

/** Statements that put a field's source value into the variable `value`. */
export function emitRead({ read, isWatched, to }: FieldSteps, value: Code, frame: Frame): Part {
  if (read.kind === 'function') {
    const call = frame.unit.reference(read.call, `resolve_${pathText(to)}`);
    if (read.flattened && !isWatched)
      return js`${value} = ${call}(${frame.source}, context, flattened);`;
    return js`${value} = ${emitUserCall(call, frame.source, isWatched, frame)};`;
  }
  if (!isWatched || !read.path.some(runsCode)) return readPath(js`source`, read.path, value, frame);
  const getter = js`(source) => {
    let value;
    ${readPath(js`source`, read.path, js`value`, frame)}
    return value;
  }`;
  return js`${value} = ${emitUserCall(getter, js`source`, true, frame)};`;
}
