// Whether the server does nothing with a route's result but `JSON.stringify`. What is not recognised counts as no.
import type { ExecutionContext } from '@nestjs/common';
import { cached } from '../../runtime/cached.js';
import { type Bag, hasMethod, isObject } from '../../runtime/class.js';

const isExpressJson = new WeakMap<object, boolean>();
const fastifyKeys = new WeakMap<object, ReadonlyMap<string | undefined, symbol>>();

export function isOnlyStringified(call: ExecutionContext): boolean {
  const response = call.getArgByIndex<unknown>(1);
  if (!isObject(response)) return false;
  return hasMethod(response, 'json') ? isPlainExpress(response) : isPlainFastify(response);
}

/** Middleware may wrap `res.json`, and a `json replacer` sees each object. */
function isPlainExpress({ json, app }: Bag): boolean {
  const isOwn = cached(isExpressJson, json as object, () => String(json).includes('json replacer'));
  return (
    isOwn &&
    typeof app === 'function' &&
    !(app as unknown as Map<string, unknown>).get('json replacer')
  );
}

/** A hook, a serializer or a response schema gets the objects, and Fastify has no public way to ask for the first two. */
function isPlainFastify(reply: Bag): boolean {
  const read = (holder: unknown, description: string): unknown => {
    if (!isObject(holder)) return undefined;
    const keys = cached(
      fastifyKeys,
      holder.constructor,
      () => new Map(Object.getOwnPropertySymbols(holder).map((key) => [key.description, key])),
    );
    const key = keys.get(description);
    return key && holder[key];
  };
  const route = read(reply.request, 'fastify.context');
  return (
    isObject(route) &&
    route.preSerialization === null &&
    !(route.schema as Bag | undefined)?.response &&
    !read(route, 'fastify.replySerializerDefault') &&
    read(reply, 'fastify.reply.serializer') === null &&
    !Object.hasOwn(reply, 'send')
  );
}
