import { Body, Param, Query } from '@nestjs/common';
import { requireOptions } from '../../config/arguments.js';
import { missingBrackets } from '../../config/decorators/metadata.js';
import { type Class, isPlainObject } from '../../runtime/class.js';
import { PARAMETER_TYPES } from '../nest-metadata.js';
import { unwrapArray } from '../routes.js';
import { createPipe, type MapPipeOptions } from './map.pipe.js';
import { SUPPORTS_SCHEMAS } from './request-mapping.js';

/** The options of `@MapBody`, `@MapQuery`, `@MapParams` and `@MapChanges`. */
export interface MapRequestOptions extends MapPipeOptions {
  /** A Standard Schema (Zod, Valibot) for Nest 12's `StandardSchemaValidationPipe` and Swagger. */
  readonly schema?: { readonly '~standard': unknown };
  /** Where the DTO is in an envelope, such as `'user'` for `{ user: { ... } }`. */
  readonly at?: string;
  /** Splits the lists of a query or a form, as `','` does for `?ids=1,2`. */
  readonly separator?: string;
}

type Dto = Class | readonly [Class];

const PARTS = {
  MapBody: ['body', Body],
  MapChanges: ['body', Body],
  MapQuery: ['query', Query],
  MapParams: ['param', Param],
} as const;

/** The request body, validated and documented as `dto`, and handed over as `target`, or else as the DTO. */
export function MapBody(
  dto: Class | readonly [Class],
  target: Class | undefined,
  options?: MapRequestOptions,
): ParameterDecorator;
export function MapBody(
  dto: Class | readonly [Class],
  options?: MapRequestOptions,
): ParameterDecorator;
export function MapBody(dto: Dto, ...rest: unknown[]): ParameterDecorator {
  return mapParameter('MapBody', dto, rest);
}

/** The query string, validated and documented as `dto`, and handed over as `target`, or else as the DTO. */
export function MapQuery(
  dto: Class,
  target: Class | undefined,
  options?: MapRequestOptions,
): ParameterDecorator;
export function MapQuery(dto: Class, options?: MapRequestOptions): ParameterDecorator;
export function MapQuery(dto: Class, ...rest: unknown[]): ParameterDecorator {
  return mapParameter('MapQuery', dto, rest);
}

/** The path's parameters, validated and documented as `dto`, and handed over as `target`, or else as the DTO. */
export function MapParams(
  dto: Class,
  target: Class | undefined,
  options?: MapRequestOptions,
): ParameterDecorator;
export function MapParams(dto: Class, options?: MapRequestOptions): ParameterDecorator;
export function MapParams(dto: Class, ...rest: unknown[]): ParameterDecorator {
  return mapParameter('MapParams', dto, rest);
}

/** The request body, validated and documented as `dto`, as `Changes` to apply to a loaded `entity`. */
export function MapChanges(
  dto: Class,
  entity: Class,
  options?: Omit<MapRequestOptions, 'partial'>,
): ParameterDecorator {
  return mapParameter('MapChanges', dto, [entity, options]);
}

function mapParameter(
  name: keyof typeof PARTS,
  type: Dto,
  rest: readonly unknown[],
): ParameterDecorator {
  // Without brackets, the third argument is the parameter's position.
  if (typeof rest[1] === 'number') throw missingBrackets(name);
  const { dto, isArray } = unwrapArray(type);
  // An undefined target is a circular import, unless it only holds the place before some options.
  const isSkipped =
    name !== 'MapChanges' && rest[0] === undefined && (rest.length === 0 || rest[1] !== undefined);
  const [target, given] = isPlainObject(rest[0])
    ? [dto, rest[0]]
    : isSkipped
      ? [dto, rest[1]]
      : rest;
  const options = (given ?? {}) as MapRequestOptions;
  requireOptions(options, `@${name}`);
  const [part, decorate] = PARTS[name];
  const isChanges = name === 'MapChanges';
  const { partial = false, schema, at, separator } = options;
  const pipe = createPipe({
    dto,
    isArray,
    part,
    options,
    at,
    separator,
    isChanges,
    target: target as Class,
    partial: partial || isChanges,
    hasSchema: schema !== undefined,
  });
  return (prototype, method, index) => {
    if (method !== undefined) {
      // Pipes and Swagger go by the declared type, which is the entity and must be the DTO.
      const types = [
        ...((Reflect.getOwnMetadata(PARAMETER_TYPES, prototype, method) ?? []) as unknown[]),
      ];
      types[index] = schema || at !== undefined ? Object : isArray ? Array : dto;
      Reflect.defineMetadata(PARAMETER_TYPES, types, prototype, method);
    }
    const decorator =
      schema && SUPPORTS_SCHEMAS
        ? decorate({ schema: schema as never, pipes: [pipe] })
        : decorate(pipe);
    decorator(prototype, method, index);
  };
}
