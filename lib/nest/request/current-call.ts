// A pipe cannot see the request. An interceptor can, and runs first, so it hands the call over.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import { INTERCEPTORS, metadataList } from '../nest-metadata.js';

const storage = new AsyncLocalStorage<ExecutionContext>();

const interceptor: NestInterceptor = {
  intercept: (context, next) => storage.run(context, () => next.handle()),
};

/** Only the handlers that need it get it, since async context slows a process down. */
export function shareCallWithPipes(handler: object): void {
  const interceptors = metadataList(INTERCEPTORS, handler);
  if (!interceptors.includes(interceptor))
    Reflect.defineMetadata(INTERCEPTORS, [...interceptors, interceptor], handler);
}

export function currentCall(): ExecutionContext | undefined {
  return storage.getStore();
}
