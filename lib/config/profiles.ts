import type { Diagnostics } from '../errors/diagnostics.js';
import { hasMethod, isClass, nameOf } from '../runtime/class.js';
import { describe, isThenable } from '../runtime/failures.js';
import { ignoreRejection } from '../runtime/rejections.js';
import { JMapperAPI } from './fluent/jmapper-api.js';
import type { Config } from './model.js';

/** An object that declares mappings. In Nest, mark its class with `@Profile()`. */
export interface MappingProfile {
  configure(api: JMapperAPI): void;
}

/** The ways to give mappings to a mapper. */
export type ProfileSource = JMapperAPI | MappingProfile | ((api: JMapperAPI) => unknown);

export function readProfile(profile: ProfileSource, diagnostics: Diagnostics): Partial<Config> {
  const { report } = diagnostics;
  if (profile instanceof JMapperAPI) return profile.toConfig(diagnostics);
  const api = new JMapperAPI();
  let result: unknown;
  if (isProfileClass(profile)) {
    report(
      'INVALID_CONFIGURATION',
      `${nameOf(profile)} is a class. Outside Nest, pass an instance of it.`,
    );
  } else if (typeof profile === 'function') {
    result = profile(api);
  } else if (hasMethod(profile, 'configure')) {
    result = (profile as { configure(api: JMapperAPI): unknown }).configure(api);
  } else {
    report(
      'INVALID_CONFIGURATION',
      `A profile needs a configure(api) method, but ${describe(profile)} has none.`,
    );
  }
  if (isThenable(result)) {
    ignoreRejection(result);
    report(
      'INVALID_CONFIGURATION',
      'A profile returned a promise. Declare its mappings synchronously.',
    );
  }
  return api.toConfig(diagnostics);
}

export function isProfileClass(value: unknown): value is new (...args: never[]) => MappingProfile {
  return isClass(value) && hasMethod(value.prototype, 'configure');
}
