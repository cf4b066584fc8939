import { Body, Query } from '@nestjs/common';
import { requireOptions } from '../../config/arguments.js';
import { missingBrackets } from '../../config/decorators/metadata.js';
import type { Class } from '../../runtime/class.js';
import { PARAMETER_TYPES } from '../nest-metadata.js';
import { unwrapArray } from '../routes.js';
import { createPipe, type MapPipeOptions } from './map.pipe.js';
import { SUPPORTS_SCHEMAS } from './request-mapping.js';

/** The options of `@MapBody` and `@MapQuery`. */
export interface MapRequestOptions extends MapPipeOptions {
  /** A Standard Schema (Zod, Valibot) for Nest 12's `StandardSchemaValidationPipe` and Swagger. */
  readonly schema?: { readonly '~standard': unknown };
}

/** The request body, validated and documented as `dto`, and handed over as `target`. */
export function MapBody(
  dto: Class | readonly [Class],
  target: Class,
  options?: MapRequestOptions,
): ParameterDecorator {
  return mapParameter('body', dto, target, options);
}

/** The query string, validated and documented as `dto`, and handed over as `target`. */
export function MapQuery(
  dto: Class,
  target: Class,
  options?: MapRequestOptions,
): ParameterDecorator {
  return mapParameter('query', dto, target, options);
}

function mapParameter(
  part: 'body' | 'query',
  type: Class | readonly [Class],
  target: Class,
  options: MapRequestOptions = {},
): ParameterDecorator {
  const name = part === 'body' ? 'MapBody' : 'MapQuery';
  // Without brackets, the options are the parameter's position.
  if (typeof options === 'number') throw missingBrackets(name);
  requireOptions(options, `@${name}`);
  const { partial = false, schema } = options;
  const { dto, isArray } = unwrapArray(type);
  const pipe = createPipe({
    dto,
    isArray,
    target,
    partial,
    part,
    options,
    hasSchema: schema !== undefined,
  });
  const decorate = part === 'body' ? Body : Query;
  return (prototype, method, index) => {
    if (method !== undefined) {
      // Pipes and Swagger go by the declared type, which is the entity and must be the DTO.
      const types = [
        ...((Reflect.getOwnMetadata(PARAMETER_TYPES, prototype, method) ?? []) as unknown[]),
      ];
      types[index] = schema ? Object : isArray ? Array : dto;
      Reflect.defineMetadata(PARAMETER_TYPES, types, prototype, method);
    }
    const decorator =
      schema && SUPPORTS_SCHEMAS
        ? decorate({ schema: schema as never, pipes: [pipe] })
        : decorate(pipe);
    decorator(prototype, method, index);
  };
}
