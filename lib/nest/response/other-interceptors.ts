// A route's other interceptors, each as a class or an instance. They are told by name, so that none has to be installed.
import type { Warn } from '../../errors/warnings.js';
import {
  type Class,
  classOf,
  isClass,
  isObject,
  isPlainObject,
  lineage,
} from '../../runtime/class.js';
import { type ResponseSpec, responseSpecs } from '../routes.js';

/** Those that see the mapped result, and those that see the handler's. */
export function around(
  spec: ResponseSpec,
  interceptors: readonly unknown[],
): Record<'outer' | 'inner', unknown[]> {
  const specsIn = (it: unknown): readonly ResponseSpec[] => responseSpecs.own(typeOf(it));
  const position = interceptors.findLastIndex((it) => specsIn(it).includes(spec));
  const others = (part: readonly unknown[]): unknown[] =>
    part.filter((it) => specsIn(it).length === 0);
  return {
    outer: others(interceptors.slice(0, Math.max(position, 0))),
    inner: others(interceptors.slice(position + 1)),
  };
}

export function isSerializer(interceptor: unknown): boolean {
  const code = [
    ...lineage(typeOf(interceptor)),
    ...(isPlainObject(interceptor) ? [interceptor.intercept] : []),
  ];
  return code.some((type) => /instanceToPlain|classToPlain/.test(String(type)));
}

/** A serializer goes by classes, and a schema's may want real dates. */
export function needsInstances(interceptor: unknown): boolean {
  return (
    isSerializer(interceptor) ||
    lineage(typeOf(interceptor)).some((type) => type.name.endsWith('SerializerInterceptor'))
  );
}

export function warnOfCache(inner: readonly unknown[], warn: Warn): void {
  if (!inner.some((it) => lineage(typeOf(it)).some((type) => type.name === 'CacheInterceptor')))
    return;
  warn(
    'CACHED_SOURCE',
    'a CacheInterceptor is between the handler and the mapping, so it stores the unmapped result, secrets too, and may give it back without its class. ' +
      'Where every viewer sees the same, put the cache outside: on the controller, or below @MapResponse on the route. Otherwise cache in the service.',
  );
}

function typeOf(interceptor: unknown): Class {
  return isClass(interceptor) ? interceptor : isObject(interceptor) ? classOf(interceptor) : Object;
}
