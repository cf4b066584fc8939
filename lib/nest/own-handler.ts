import type { UserFunction } from '../config/user-function.js';
import { prototypeOf } from '../runtime/class.js';
import { HTTP_METHOD } from './nest-metadata.js';
import { type MappedRoute, responseSpecOf } from './routes.js';

/** Swagger keeps a route's response on its handler, so one that a mapped controller inherits gets a copy of its own. */
export function withOwnHandler(route: MappedRoute): MappedRoute {
  const { owner, method, handler, response } = route;
  const prototype = owner.prototype as object;
  const isInherited =
    !Object.hasOwn(prototype, method) && Reflect.hasMetadata(HTTP_METHOD, handler);
  if (!isInherited || !response || responseSpecOf(handler)) return route;

  const { [method]: own } = {
    [method](this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(
        Reflect.get(prototypeOf(prototype) as object, method) as UserFunction,
        this,
        args,
      );
    },
  };
  const copy = Object.assign(own as object, handler);
  for (const key of Reflect.getOwnMetadataKeys(handler))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, handler), copy);
  Object.defineProperty(prototype, method, { value: copy, writable: true, configurable: true });
  return { ...route, handler: copy };
}
