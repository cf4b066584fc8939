import { SetMetadata, type StreamableFile, UseInterceptors } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { missingBrackets, requireBrackets } from '../../config/decorators/metadata.js';
import { type Class, isClass } from '../../runtime/class.js';
import { HTTP_METHOD } from '../nest-metadata.js';
import { SKIPS_MAPPING } from '../routes.js';
import { MapInterceptor, type MapResponseOptions } from './map.interceptor.js';

type Nothing = null | undefined;

/** `Value` at a dotted path, which may go through lists, or itself for no path. */
type At<Path extends string, Value> = Path extends ''
  ? Value
  : Path extends `${infer Head}.${infer Rest}`
    ? { readonly [Key in Head]: At<Rest, Value> | readonly At<Rest, Value>[] | Nothing }
    : { readonly [Key in Path]: Value };

/** The same where the path may be missing. */
type MaybeAt<Path extends string, Value> = object &
  (Path extends `${infer Head}.${infer Rest}`
    ? { readonly [Key in Head]?: MaybeAt<Rest, Value> | readonly MaybeAt<Rest, Value>[] | Nothing }
    : { readonly [Key in Path]?: Value });

type Items<Source> = Source | Iterable<Source | Nothing> | Nothing;

type Data<Source, Path extends string> =
  | (Path extends `${infer Given}?` ? MaybeAt<Given, Items<Source>> : At<Path, Items<Source>>)
  | readonly (Source | Nothing)[]
  | Nothing;

type Settled<Value> =
  Value | AsyncIterable<Value> | Observable<Value | { data: Value }> | StreamableFile | void;

/** A decorator for handlers that return `Source`, in any of the wrappers that are mapped. */
export interface TypedResponseDecorator<Source, Path extends string> {
  <
    Handler extends (
      ...args: never[]
    ) => Settled<Data<Source, Path>> | PromiseLike<Settled<Data<Source, Path>>>,
  >(
    prototype: object,
    method: string | symbol,
    descriptor: TypedPropertyDescriptor<Handler>,
  ): void;
  (controller: Class): void;
}

/** Maps the result to `dto`, and has the compiler check that the handler returns `from`. */
export function MapResponse<Source, Path extends string = ''>(
  dto: Class | readonly [Class],
  options: { readonly from: Class<Source>; readonly at?: Path },
): TypedResponseDecorator<Source, Path>;
/** Maps the result of a route, or of all a controller's routes, to `dto`, and declares it to Swagger. */
export function MapResponse(
  dto: Class | readonly [Class],
  options?: MapResponseOptions,
): MethodDecorator & ClassDecorator;
export function MapResponse(
  dto: Class | readonly [Class],
  options?: MapResponseOptions,
): MethodDecorator & ClassDecorator {
  requireBrackets('MapResponse', arguments.length, 2);
  if (isClass(dto) && hasRoutes(dto)) throw missingBrackets('MapResponse');
  return UseInterceptors(MapInterceptor(dto, options));
}

/** Exempts a route from its controller's `@MapResponse`, or a controller from a global `MapInterceptor`. Its result goes out as it is. */
export function SkipMapResponse(): MethodDecorator & ClassDecorator {
  requireBrackets('SkipMapResponse', arguments.length, 0);
  return SetMetadata(SKIPS_MAPPING, true);
}

/** On a controller, the decorator without its brackets gets that in the place of its DTO. */
function hasRoutes({ prototype }: Class): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(prototype)).some(
    ({ value }: { value?: unknown }) =>
      typeof value === 'function' && Reflect.hasOwnMetadata(HTTP_METHOD, value),
  );
}
