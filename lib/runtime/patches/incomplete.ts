import { MappingError } from '../../errors/errors.js';

const MOST_NAMES = 5;

/** Asks the sender for the fields that a function or a constructor cannot do without. */
export function incomplete(missing: Iterable<string>, cause?: unknown): MappingError {
  const names = [...new Set(missing)].slice(0, MOST_NAMES).join(', ');
  return new MappingError('INVALID_VALUE', {
    reason: `it is made from several fields, so send ${names} too`,
    cause,
  });
}
