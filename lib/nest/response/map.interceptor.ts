import {
  type CallHandler,
  type ExecutionContext,
  Inject,
  mixin,
  type NestInterceptor,
  type Type,
} from '@nestjs/common';
import { concatMap, type Observable, type ObservableInput } from 'rxjs';
import { requireOptions } from '../../config/arguments.js';
import type { Engine } from '../../mapper/engine.js';
import { cached } from '../../runtime/cached.js';
import type { Class } from '../../runtime/class.js';
import { isThenable } from '../../runtime/failures.js';
import { chain } from '../../runtime/promises.js';
import { adopt } from '../../runtime/rejections.js';
import { responseError } from '../http-errors.js';
import { JMapperHost } from '../jmapper-host.js';
import { type ResponseSpec, responseSpecOf, responseSpecs, unwrapArray } from '../routes.js';
import { mapResult } from './handler-results.js';
import { ResponseMapping } from './response-mapping.js';

/** The options of `@MapResponse` and `MapInterceptor`. */
export interface MapResponseOptions {
  /** The class that the handler returns. The pair is then checked at boot. */
  readonly from?: Class;
  /** Where the items are in a page object, such as `'items'`. The plain rest is kept. */
  readonly at?: string;
}

/** An interceptor that maps a handler's result to `dto`. What it cannot map is an error. */
export function MapInterceptor(
  dto: Class | readonly [Class],
  options: MapResponseOptions = {},
): Type<NestInterceptor> {
  requireOptions(options, '@MapResponse or MapInterceptor');
  const spec: ResponseSpec = { ...unwrapArray(dto), from: options.from, at: options.at, options };

  class MappingInterceptor implements NestInterceptor {
    readonly #mappings = new WeakMap<Engine, ResponseMapping>();
    readonly #specs = new WeakMap<object, ResponseSpec | null>();

    constructor(@Inject(JMapperHost) private readonly host: JMapperHost) {}

    intercept(call: ExecutionContext, next: CallHandler): Observable<unknown> {
      const specOf = (owner: object): ResponseSpec | null =>
        cached(this.#specs, owner, () => responseSpecOf(owner) ?? null);
      // The route's mapping wins over the controller's.
      const nearest = specOf(call.getHandler()) ?? specOf(call.getClass()) ?? spec;
      return nearest === spec
        ? next.handle().pipe(concatMap((result) => this.#map(result, call)))
        : next.handle();
    }

    #map(result: unknown, call: ExecutionContext): ObservableInput<unknown> {
      const { engine } = this.host;
      const mapping = cached(this.#mappings, engine, () => new ResponseMapping(spec, engine));
      const fail = (error: unknown): never => {
        throw responseError(error);
      };
      try {
        const mapped = mapResult(result, call, (data) => {
          const context = this.host.contextOf(call);
          if (isThenable(context)) adopt(data);
          return chain(context, (settled) => mapping.map(data, settled));
        });
        return mapped !== result && isThenable(mapped) ? mapped.then(undefined, fail) : [mapped];
      } catch (error) {
        adopt(result);
        return fail(error);
      }
    }
  }
  responseSpecs.add(MappingInterceptor, spec);
  return mixin(MappingInterceptor);
}
