// Writes the metadata that @nestjs/swagger reads, so that it need not be installed.
import { HttpStatus, RequestMethod } from '@nestjs/common';
import { type Bag, isClass, isObject } from '../runtime/class.js';
import { HTTP_CODE, HTTP_METHOD, metadataList, SSE } from './nest-metadata.js';
import type { MappedRoute, RequestSpec, ResponseSpec } from './routes.js';

const RESPONSES = 'swagger/apiResponse';
const PARAMETERS = 'swagger/apiParameters';
const EXTRA_MODELS = 'swagger/apiExtraModels';
const SCHEMA = 'swagger/apiSchema';

export function documentRoute({ handler, requests, response }: MappedRoute): void {
  if (!Reflect.hasMetadata(HTTP_METHOD, handler)) return;
  for (const request of requests) documentArrayBody(handler, request);
  if (response && isClass(response.dto) && !Reflect.getMetadata(SSE, handler))
    documentResponse(handler, response);
}

/** A single DTO is read from the parameter's type, which for an array names no class. */
function documentArrayBody(handler: object, { part, isArray, hasSchema, dto }: RequestSpec): void {
  const parameters = metadataList(PARAMETERS, handler);
  if (
    part !== 'body' ||
    !isArray ||
    hasSchema ||
    parameters.some((it) => isObject(it) && it.in === 'body')
  )
    return;
  Reflect.defineMetadata(
    PARAMETERS,
    [...parameters, { in: 'body', type: dto, isArray, required: true }],
    handler,
  );
}

function documentResponse(handler: object, spec: ResponseSpec): void {
  const isPost = Reflect.getMetadata(HTTP_METHOD, handler) === RequestMethod.POST;
  const status = (Reflect.getMetadata(HTTP_CODE, handler) ??
    (isPost ? HttpStatus.CREATED : HttpStatus.OK)) as HttpStatus;
  const responses = (Reflect.getMetadata(RESPONSES, handler) ?? {}) as Record<
    number,
    Bag | undefined
  >;
  const own = responses[status] ?? {};
  // A type that is there may be the entity, put there by the CLI plugin. A page's type is the user's.
  const isDescribed =
    own.schema ?? own.content ?? (spec.at !== undefined && own.type && own.type !== Object);
  if (isDescribed || status === HttpStatus.NO_CONTENT) return;

  const shape =
    spec.at === undefined
      ? { type: spec.dto, isArray: spec.isArray }
      : { type: undefined, schema: pageSchema(spec, spec.at) };
  Reflect.defineMetadata(
    RESPONSES,
    { ...responses, [status]: { description: '', ...own, ...shape } },
    handler,
  );
  if (spec.at !== undefined)
    Reflect.defineMetadata(
      EXTRA_MODELS,
      [...metadataList(EXTRA_MODELS, handler), spec.dto],
      handler,
    );
}

function pageSchema({ dto, isArray }: ResponseSpec, at: string): object {
  const renamed = (Reflect.getOwnMetadata(SCHEMA, dto) as { name?: string }[] | undefined)?.at(
    -1,
  )?.name;
  const reference = { $ref: `#/components/schemas/${renamed ?? dto.name}` };
  return at.split('.').reduceRight<object>(
    (inner, name) => ({
      type: 'object',
      properties: { [name]: inner },
      required: [name],
      additionalProperties: true,
    }),
    isArray ? { type: 'array', items: reference } : reference,
  );
}
