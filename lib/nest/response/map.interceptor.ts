import {
  type CallHandler,
  type ExecutionContext,
  Inject,
  mixin,
  type NestInterceptor,
  Optional,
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
import { JMapperHost } from '../jmapper-host.js';
import { RENDER } from '../nest-metadata.js';
import { RouteEnhancer } from '../route-enhancer.js';
import { type ResponseSpec, responseSpecFor, responseSpecs, unwrapArray } from '../routes.js';
import { mapResult } from './handler-results.js';
import { around, isSerializer, needsInstances } from './other-interceptors.js';
import { ResponseMapping, type Surroundings } from './response-mapping.js';

/** The options of `@MapResponse` and `MapInterceptor`. */
export interface MapResponseOptions {
  /** The class that the handler returns. The pair is then checked at boot. */
  readonly from?: Class;
  /** Where the items are in a page object, such as `'items'`, `'edges.node'`, or `'data?'` if it may lack them. The rest is kept. */
  readonly at?: string;
}

/** An interceptor that maps a handler's result to `dto`. What it cannot map is an error. */
export function MapInterceptor(
  dto: Class | readonly [Class],
  options: MapResponseOptions = {},
): Type<NestInterceptor> {
  requireOptions(options, '@MapResponse or MapInterceptor');
  const spec: ResponseSpec = { ...unwrapArray(dto), from: options.from, at: options.at, options };

  class MappingInterceptor extends RouteEnhancer implements NestInterceptor {
    /** By controller and handler. Null where another mapping is nearer, or the route is exempt. */
    readonly #mappings = new WeakMap<
      Engine,
      WeakMap<object, WeakMap<object, ResponseMapping | null>>
    >();

    constructor(@Optional() @Inject(JMapperHost) host: JMapperHost | undefined) {
      super(host);
    }

    intercept(call: ExecutionContext, next: CallHandler): Observable<unknown> {
      const mapping = this.#mappingOf(call.getHandler(), call.getClass());
      return mapping
        ? next.handle().pipe(concatMap((result) => this.#map(result, call)))
        : next.handle();
    }

    #mappingOf(handler: object, owner: object): ResponseMapping | null {
      const { host } = this;
      const { engine } = host;
      const byOwner = cached(this.#mappings, engine, () => new WeakMap());
      return cached(
        cached(byOwner, owner, () => new WeakMap()),
        handler,
        () => {
          const nearest = responseSpecFor(handler, owner);
          // Where neither has one, this one is global.
          if (nearest !== spec && nearest !== undefined) return null;
          const { outer } = around(spec, host.interceptorsOf(handler, owner));
          return new ResponseMapping(spec, engine, {
            responseDtos: host.responseDtos,
            isSerialized: outer.some(isSerializer),
            plain: plainnessOf(handler, outer, host.plainResponses),
          });
        },
      );
    }

    #map(result: unknown, call: ExecutionContext): ObservableInput<unknown> {
      const { host } = this;
      const { errors } = host;
      // The handler may have loaded a module with more profiles.
      const mapping = this.#mappingOf(call.getHandler(), call.getClass()) as ResponseMapping;
      const fail = (error: unknown): Promise<never> => errors.rejectResponse(error);
      const map = (data: unknown): unknown => {
        const context = host.contextOf(call);
        if (isThenable(context)) adopt(data);
        return chain(context, (settled) => mapping.map(data, settled, call));
      };
      try {
        const mapped = mapResult(result, call, map, errors);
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

function plainnessOf(
  handler: object,
  outer: readonly unknown[],
  option: boolean | undefined,
): Surroundings['plain'] {
  if (option === false || Reflect.hasMetadata(RENDER, handler) || outer.some(needsInstances))
    return 'never';
  if (outer.length === 0) return 'unseen';
  return option ? 'seen' : 'never';
}
