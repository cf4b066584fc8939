// A ValidationPipe fills in a DTO's defaults, which a PATCH must not write over stored values.
import type { ArgumentMetadata, ExecutionContext } from '@nestjs/common';
import { MappingError } from '../../errors/errors.js';
import {
  type Bag,
  classOf,
  isObject,
  isPlainObject,
  lineage,
  setKey,
} from '../../runtime/class.js';
import { isIterable } from '../../runtime/collections.js';
import type { Schema } from '../../schema/schema.js';

const REQUEST_PARTS: Readonly<Record<string, string>> = {
  body: 'body',
  query: 'query',
  param: 'params',
};

/** The argument as the client sent it, before any pipe. */
export function sentValue(
  call: ExecutionContext | undefined,
  { type, data }: ArgumentMetadata,
): unknown {
  if (!call || type === 'custom') {
    throw new MappingError('INVALID_CONFIGURATION', {
      reason: 'a partial mapping cannot see what the client sent here',
      fix: 'Put MapPipe on a @Body, @Query, @Args or @Payload parameter of a handler that runs interceptors.',
    });
  }
  const kind: string = call.getType();
  const whole =
    kind === 'http'
      ? call.getArgByIndex<Bag>(0)[REQUEST_PARTS[type] ?? type]
      : call.getArgByIndex<unknown>(kind === 'rpc' ? 0 : 1);
  return data && isObject(whole) ? whole[data] : whole;
}

/** The validated value, without the fields that the client did not send, at every depth. */
export function onlySent(validated: unknown, sent: unknown, schema: Schema): unknown {
  if (validated === sent || !isObject(validated)) return validated;
  if (Array.isArray(sent) && (Array.isArray(validated) || validated instanceof Set)) {
    return [...(validated as Iterable<unknown>)].map((item, index) =>
      onlySent(item, sent[index], schema),
    );
  }
  if (validated instanceof Map && isPlainObject(sent)) {
    return new Map(
      [...(validated as Map<string, unknown>)].map(([key, item]) => [
        key,
        onlySent(item, sent[key], schema),
      ]),
    );
  }
  const type = classOf(validated);
  if (!isPlainObject(sent) || isIterable(validated) || schema.of(type).isValue) return validated;

  const result: Bag = {};
  for (const name of new Set([...Object.keys(validated), ...schema.of(type).fields.keys()])) {
    const exposed = lineage(type).map((owner) => schema.transformer.exposedName(owner, name));
    const sentName = [...exposed, name].find((it) => it !== undefined && Object.hasOwn(sent, it));
    if (sentName !== undefined)
      setKey(result, name, onlySent(validated[name], sent[sentName], schema));
  }
  return result;
}
