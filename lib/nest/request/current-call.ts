// A pipe cannot see the request. An interceptor can, and runs first, so it hands the call over.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { ArgumentMetadata, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { MappingError } from '../../errors/errors.js';
import { type Bag, isObject } from '../../runtime/class.js';
import { INTERCEPTORS, metadataList } from '../nest-metadata.js';

const FORM = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i;
const REQUEST_PARTS: Readonly<Record<string, string>> = {
  body: 'body',
  query: 'query',
  param: 'params',
};

const storage = new AsyncLocalStorage<ExecutionContext>();

const always: NestInterceptor = {
  intercept: (call, next) => storage.run(call, () => next.handle()),
};
/** Async context slows a process down, so JSON goes without where it can. */
const forForms: NestInterceptor = {
  intercept: (call, next) =>
    isForm(call) || storage.getStore() ? always.intercept(call, next) : next.handle(),
};

export function shareCallWithPipes(handler: object, when: 'always' | 'for forms'): void {
  const interceptors = metadataList(INTERCEPTORS, handler);
  const interceptor = when === 'always' ? always : forForms;
  if (!interceptors.includes(interceptor))
    Reflect.defineMetadata(INTERCEPTORS, [...interceptors, interceptor], handler);
}

export function isCallSharer(interceptor: unknown): boolean {
  return interceptor === always || interceptor === forForms;
}

export function currentCall(): ExecutionContext | undefined {
  return storage.getStore();
}

export function isForm(call: ExecutionContext | undefined): boolean {
  if (call?.getType() !== 'http') return false;
  return FORM.test(
    call.getArgByIndex<{ headers?: Record<string, string> }>(0).headers?.['content-type'] ?? '',
  );
}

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
