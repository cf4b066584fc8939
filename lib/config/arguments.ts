// Checks on what plain JavaScript, or a circular import, can hand to a front end.
import type { Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { type Class, isClass } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';

export function checkClass(value: unknown, role: string, report: Report): value is Class {
  if (isClass(value)) return true;
  const hint = value === undefined ? ' A circular import is the usual cause.' : '';
  report('INVALID_CONFIGURATION', `${role} must be a class, but is ${describe(value)}.${hint}`);
  return false;
}

export function checkFunction(value: unknown, role: string, report: Report): boolean {
  if (typeof value === 'function') return true;
  report('INVALID_CONFIGURATION', `${role} must be a function, but is ${describe(value)}.`);
  return false;
}

export function checkChoice(
  value: unknown,
  choices: readonly string[],
  role: string,
  report: Report,
): boolean {
  if (typeof value === 'string' && choices.includes(value)) return true;
  const hint = typeof value === 'string' ? didYouMean(value, choices) : '';
  report('INVALID_CONFIGURATION', `${role} must be one of: ${choices.join(', ')}.${hint}`);
  return false;
}

export function checkOptions(
  options: object,
  known: readonly string[],
  role: string,
  report: Report,
): void {
  for (const name of Object.keys(options).filter((key) => !known.includes(key))) {
    const hint = didYouMean(name, known) || ` It takes: ${known.join(', ')}.`;
    report('INVALID_CONFIGURATION', `${role} has no option '${name}'.${hint}`);
  }
}
