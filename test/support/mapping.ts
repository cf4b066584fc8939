import {
  ConfigurationError,
  createMapper,
  JMapperAPI,
  MappingError,
  type MapperOptions,
  type TypeSpec,
} from 'nestjs-jmapper/core';
import { expect } from 'vitest';

export const mapperWith = (profile: (api: JMapperAPI) => unknown, options: MapperOptions = {}) =>
  createMapper({ onWarning() {}, ...options, profiles: [profile] });

export const make = <T extends object>(
  type: new () => T,
  fields: { [K in keyof T]?: unknown } = {},
): T => Object.assign(new type(), fields);

export function thrownBy(run: () => unknown): unknown {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export function failureOf(run: () => unknown): MappingError {
  const error = thrownBy(run);
  expect(error).toBeInstanceOf(MappingError);
  return error as MappingError;
}

export function configurationErrorOf(run: () => unknown): ConfigurationError {
  const error = thrownBy(run);
  expect(error).toBeInstanceOf(ConfigurationError);
  return error as ConfigurationError;
}

/** The start-up problems of a profile, each as "CODE message". */
export const problemsOf = (profile: (api: JMapperAPI) => unknown, options?: MapperOptions) =>
  configurationErrorOf(() => mapperWith(profile, options)).diagnostics.map(
    (it) => `${it.code} ${it.message}`,
  );

/** Maps one value into a field of type `to`. Undefined leaves a side's type unknown. */
export function converterTo(
  to: TypeSpec | undefined,
  from?: TypeSpec,
  more?: (api: JMapperAPI) => unknown,
) {
  class From {
    value: any;
  }
  class To {
    value: any;
  }
  const mapper = mapperWith((api) => {
    if (from) api.types(From, { value: from });
    if (to) api.types(To, { value: to });
    api.mapping(From, To);
    more?.(api);
  });
  return (value: unknown) => mapper.map(make(From, { value }), To).value;
}

/** The type that the mapper sees for each field of a class. */
export function typesOf(type: any, more?: (api: JMapperAPI) => unknown) {
  const mapper = mapperWith((api) => [api.mapping(Object, type), more?.(api)]);
  return Object.fromEntries(
    mapper.explain(Object, type).fields.map((it) => [it.destination, it.type]),
  );
}

/** The start-up warnings of a profile, each as "CODE message". */
export function warningsOf(profile: (api: JMapperAPI) => unknown, options: MapperOptions = {}) {
  const warnings: string[] = [];
  mapperWith(profile, { ...options, onWarning: (it) => warnings.push(`${it.code} ${it.message}`) });
  return warnings;
}

/** How many rejections a call leaves unhandled. The call itself may fail. */
export async function unhandledIn(run: () => unknown): Promise<number> {
  const listeners = process.listeners('unhandledRejection');
  let count = 0;
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', () => count++);
  try {
    await Promise.resolve()
      .then(run)
      .catch(() => {});
    await new Promise((done) => setTimeout(done, 15));
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
  return count;
}
