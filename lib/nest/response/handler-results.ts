// The wrappers that a handler's result may come in.
import { ServerResponse } from 'node:http';
import { type ExecutionContext, HttpStatus, StreamableFile } from '@nestjs/common';
import { cached } from '../../runtime/cached.js';
import { type Bag, hasMethod, isObject } from '../../runtime/class.js';
import { invalid } from '../../runtime/failures.js';
import { chain } from '../../runtime/promises.js';
import { adopt } from '../../runtime/rejections.js';
import { isBlank } from '../../runtime/scalars.js';
import { REDIRECT, SSE } from '../nest-metadata.js';
import { RouteErrors } from '../route-errors.js';
import { responseSpecOf } from '../routes.js';

type MapData = (data: unknown) => unknown;

type HandlerKind = 'redirect' | 'events' | 'data';

const kinds = new WeakMap<object, HandlerKind>();
const EVENT_FIELDS = ['id', 'type', 'retry', 'comment'];

/** Finds the data in a result, and hands it to `map`. */
export function mapResult(
  result: unknown,
  call: ExecutionContext,
  map: MapData,
  errors: RouteErrors,
): unknown {
  if (result === null || result === undefined || result instanceof StreamableFile) return result;
  if (
    result instanceof ServerResponse ||
    (call.getType() === 'http' && result === call.getArgByIndex(1))
  )
    return result;
  if (call.getType() === 'http') {
    const handler = call.getHandler();
    // The status as it is now, since a handler may change it. What is not mapped is not passed on either.
    if (call.getArgByIndex<Bag>(1).statusCode === HttpStatus.NO_CONTENT) return adopt(result);
    if (kindOf(handler) === 'redirect')
      return isObject(result) ? { url: result.url, statusCode: result.statusCode } : undefined;
  }
  if (kindOf(call.getHandler()) === 'events') return mapEvent(result, map);
  return hasMethod(result, Symbol.asyncIterator) ? mapStream(result, map, errors) : map(result);
}

/** Remembered, since reflected metadata is slow to read on every request. */
function kindOf(handler: object): HandlerKind {
  return cached(kinds, handler, () => {
    if (Reflect.hasMetadata(REDIRECT, handler) && !responseSpecOf(handler)) return 'redirect';
    return Reflect.getMetadata(SSE, handler) ? 'events' : 'data';
  });
}

function mapEvent(event: unknown, map: MapData): unknown {
  const envelope = isObject(event) ? EVENT_FIELDS.filter((name) => name in event) : [];
  if (!isObject(event) || !('data' in event || Object.keys(event).length === envelope.length)) {
    throw invalid('an event such as { data }', event);
  }
  return chain(isBlank(event.data) ? event.data : map(event.data), (data) => ({
    ...Object.fromEntries(envelope.map((name) => [name, event[name]])),
    data,
  }));
}

/** No generator: its `return` would wait behind a pending `next`, and leave an idle source open. */
function mapStream(stream: Bag, map: MapData, errors: RouteErrors): AsyncIterableIterator<unknown> {
  let iterator: AsyncIterator<unknown> | undefined;
  const open = (): AsyncIterator<unknown> =>
    (iterator ??= (stream as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]());
  const close = async (value?: unknown): Promise<IteratorResult<unknown>> => {
    if (hasMethod(stream, 'destroy')) stream.destroy();
    await open().return?.(value);
    return { done: true, value: undefined };
  };
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      const step = await open().next();
      if (step.done) return { done: true, value: undefined };
      try {
        return { done: false, value: await map(step.value) };
      } catch (error) {
        close().catch(() => undefined);
        return errors.rejectResponse(error);
      }
    },
    return: close,
  };
}
