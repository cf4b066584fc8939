// Writes the metadata that @nestjs/swagger reads, so that it need not be installed.
import { HttpStatus, RequestMethod } from '@nestjs/common';
import { type Bag, type Class, isClass, isObject } from '../runtime/class.js';
import { hasPluginMetadata, schemaNameOf } from '../schema/readers/swagger.js';
import { HTTP_CODE, HTTP_METHOD, metadataList, REDIRECT, SSE } from './nest-metadata.js';
import { type MappedRoute, parseAt, type RequestSpec, type ResponseSpec } from './routes.js';

const RESPONSES = 'swagger/apiResponse';
const PARAMETERS = 'swagger/apiParameters';
const EXTRA_MODELS = 'swagger/apiExtraModels';

/** The responses that were written here, which another app or a subclass's handler may meet again. */
const ours = new WeakSet<object>();

export function documentRoute({ handler, owner, requests, response }: MappedRoute): void {
  if (!Reflect.hasMetadata(HTTP_METHOD, handler)) return;
  for (const request of requests) documentBody(handler, request);
  const isExempt =
    Reflect.getMetadata(SSE, handler) === true || Reflect.hasMetadata(REDIRECT, handler);
  if (response && isClass(response.dto) && !isExempt) documentResponse(handler, owner, response);
}

/** A single DTO is read from the parameter's type, which for an array or an envelope names no class. */
function documentBody(handler: object, spec: RequestSpec): void {
  const { part, isArray, hasSchema, dto, at } = spec;
  const parameters = metadataList(PARAMETERS, handler);
  const isDescribed = hasSchema || parameters.some((it) => isObject(it) && it.in === 'body');
  if (part !== 'body' || isDescribed || !isClass(dto) || (!isArray && typeof at !== 'string'))
    return;
  // Swagger wants a type beside a schema, and then drops it.
  const shape =
    at === undefined
      ? { type: dto, isArray }
      : { type: String, schema: wrapped(handler, spec, at, {}) };
  Reflect.defineMetadata(
    PARAMETERS,
    [...parameters, { in: 'body', required: true, ...shape }],
    handler,
  );
}

function documentResponse(handler: object, owner: Class, spec: ResponseSpec): void {
  const isPost = Reflect.getMetadata(HTTP_METHOD, handler) === RequestMethod.POST;
  const status = (Reflect.getMetadata(HTTP_CODE, handler) ??
    (isPost ? HttpStatus.CREATED : HttpStatus.OK)) as HttpStatus;
  const responsesOf = (target: object): Record<number, Bag | undefined> =>
    (Reflect.getMetadata(RESPONSES, target) ?? {}) as Record<number, Bag | undefined>;
  const responses = responsesOf(handler);
  const own = responses[status] ?? {};
  const describes = ({ type, schema, content }: Bag = {}): boolean =>
    (type ?? schema ?? content) !== undefined;
  const isExplicit = describes(own) && !ours.has(own) && !isInferred(own, handler, spec);
  if (isExplicit || describes(responsesOf(owner)[status]) || status === HttpStatus.NO_CONTENT)
    return;

  const shape =
    spec.at === undefined
      ? {
          type: spec.dto,
          isArray: spec.isArray || (own.isArray === true && !ours.has(own)),
          schema: undefined,
        }
      : {
          type: undefined,
          schema: wrapped(handler, spec, spec.at, { additionalProperties: true }),
        };
  const entries = Object.entries({ description: '', ...own, ...shape });
  const response = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  ours.add(response);
  Reflect.defineMetadata(RESPONSES, { ...responses, [status]: response }, handler);
}

/** The CLI plugin writes the handler's return type, which is the entity. It does so before any other decorator, and with no words. */
function isInferred(
  { type, isArray, description }: Bag,
  handler: object,
  { dto, from, at }: ResponseSpec,
): boolean {
  const isFirst = Reflect.getOwnMetadataKeys(handler)[0] === RESPONSES;
  if (!isFirst || description || type === dto) return false;
  if (type === Object || type === from) return true;
  // A page's own class is the user's description of it.
  return (
    (at === undefined || isArray === true) && (hasPluginMetadata(type) || hasPluginMetadata(dto))
  );
}

/** The schema of a DTO inside an envelope or a page. */
function wrapped(
  handler: object,
  { dto, isArray }: RequestSpec | ResponseSpec,
  at: string,
  more: object,
): object {
  Reflect.defineMetadata(EXTRA_MODELS, [...metadataList(EXTRA_MODELS, handler), dto], handler);
  const reference = { $ref: `#/components/schemas/${schemaNameOf(dto)}` };
  const { path, isOptional } = parseAt(at);
  return path.reduceRight<object>(
    (inner, name) => ({
      type: 'object',
      properties: { [name]: inner },
      ...(!isOptional && { required: [name] }),
      ...more,
    }),
    isArray ? { type: 'array', items: reference } : reference,
  );
}
