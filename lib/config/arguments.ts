// Checks on what plain JavaScript, or a circular import, can hand to a front end.
import { misconfigured, type Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import type { Warn } from '../errors/warnings.js';
import { type Class, isClass, isObject, nameOf } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { type Naming, NAMING_CONVENTIONS } from './model.js';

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
  const problems =
    typeof options === 'function'
      ? [notOptions(options, role)]
      : unknownOptions(options, known, role);
  for (const problem of problems) report('INVALID_CONFIGURATION', problem);
}

/** For options that 0.1 did not check, where an error would stop a working app. */
export function warnOfOptions(
  options: object,
  known: readonly string[],
  role: string,
  warn: Warn,
): void {
  for (const problem of unknownOptions(options, known, role)) warn('UNKNOWN_OPTION', problem);
}

function unknownOptions(options: object, known: readonly string[], role: string): string[] {
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const hint = didYouMean(name, known) || ` It takes: ${known.join(', ')}.`;
      return `${role} has no option '${name}'.${hint}`;
    });
}

/** A class or a function has no keys, so it would pass for empty options. */
export function requireOptions(options: unknown, role: string): void {
  if (typeof options === 'function')
    throw misconfigured('INVALID_CONFIGURATION', notOptions(options, role));
}

function notOptions(given: unknown, role: string): string {
  const what = isClass(given) ? `the class ${nameOf(given)}` : 'a function';
  return `${role} got ${what} in the place of its options. Pass an object of options there.`;
}

export function checkNaming(naming: Naming, role: string, report: Report): boolean {
  if (!isObject(naming)) {
    report('INVALID_CONFIGURATION', `${role} takes an object such as { source: 'snake_case' }.`);
    return false;
  }
  checkOptions(naming, ['source', 'destination'], role, report);
  return [naming.source, naming.destination].every((convention = 'camelCase') =>
    checkChoice(convention, NAMING_CONVENTIONS, role, report),
  );
}
