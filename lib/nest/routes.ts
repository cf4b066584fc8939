import type { ModulesContainer } from '@nestjs/core';
import { ClassMetadata } from '../config/decorators/metadata.js';
import { type Class, isClass, lineage, nameOf, prototypeOf } from '../runtime/class.js';
import { INTERCEPTORS, metadataList, PIPES, ROUTE_ARGS } from './nest-metadata.js';

/** What one `MapPipe` was made for. */
export interface RequestSpec {
  readonly dto: Class;
  readonly target: Class;
  readonly isArray: boolean;
  readonly partial: boolean;
  readonly hasSchema: boolean;
  /** Set by the parameter decorators, which show the DTO to Swagger. */
  readonly part?: 'body' | 'query' | 'param';
  readonly at?: string;
  readonly separator?: string;
  /** The handler gets `Changes` for the target. */
  readonly isChanges?: boolean;
  /** As given, to be checked at boot. */
  readonly options: object;
}

/** What one `MapInterceptor` was made for. */
export interface ResponseSpec {
  readonly dto: Class;
  readonly isArray: boolean;
  readonly from?: Class;
  readonly at?: string;
  /** As given, since `{ from: undefined }` is a circular import and not a missing option. */
  readonly options: object;
}

export const requestSpecs = new ClassMetadata<RequestSpec>('request');
export const responseSpecs = new ClassMetadata<ResponseSpec>('response');

/** A handler that maps its input or its result. */
export interface MappedRoute {
  /** Such as `UsersController.create`. */
  readonly name: string;
  readonly owner: Class;
  readonly method: string;
  readonly handler: object;
  /** The pipes of each parameter, as they are written there. */
  readonly parameterPipes: readonly (readonly unknown[])[];
  readonly requests: readonly RequestSpec[];
  readonly response?: ResponseSpec;
}

/** The nearest `MapInterceptor` of a handler or a controller. */
export function responseSpecOf(target: object): ResponseSpec | undefined {
  return specsOf(responseSpecs, metadataList(INTERCEPTORS, target)).at(-1);
}

export const SKIPS_MAPPING = Symbol.for('nestjs-jmapper:skip-response');

/** The route's own mapping, else its controller's. Null where the route is exempt from that, and from any global one. */
export function responseSpecFor(handler: object, owner: object): ResponseSpec | null | undefined {
  const own = responseSpecOf(handler);
  if (own ?? Reflect.hasMetadata(SKIPS_MAPPING, handler)) return own ?? null;
  const spec = responseSpecOf(owner);
  // A controller's own mapping beats an exemption that it inherits.
  const exempt = lineage(owner as Class).find((type) =>
    Reflect.hasOwnMetadata(SKIPS_MAPPING, type),
  );
  return exempt && spec === responseSpecOf(prototypeOf(exempt) ?? {}) ? null : spec;
}

/** Providers are searched too, since GraphQL resolvers and gateways are providers. */
export function findRoutes(modules: ModulesContainer): MappedRoute[] {
  const wrappers = [...modules.values()].flatMap((module) => [
    ...module.controllers.values(),
    ...module.providers.values(),
  ]);
  const owners = new Set(wrappers.map((wrapper): unknown => wrapper.metatype).filter(isClass));
  return [...owners].flatMap(routesOf);
}

function routesOf(owner: Class): MappedRoute[] {
  const methods = new Map<string, unknown>();
  for (const { prototype } of lineage(owner).reverse()) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (name !== 'constructor')
        methods.set(name, Object.getOwnPropertyDescriptor(prototype, name)?.value);
    }
  }
  return [...methods].flatMap(([name, handler]) => {
    if (typeof handler !== 'function') return [];
    const parameters = (Reflect.getMetadata(ROUTE_ARGS, owner, name) ?? {}) as Record<
      string,
      { pipes?: unknown[] }
    >;
    const parameterPipes = Object.values(parameters).map((it) => it.pipes ?? []);
    const requests = specsOf(requestSpecs, [
      ...parameterPipes.flat(),
      ...metadataList(PIPES, handler),
    ]);
    const response = responseSpecFor(handler, owner) ?? undefined;
    return requests.length > 0 || response
      ? {
          name: `${nameOf(owner)}.${name}`,
          owner,
          method: name,
          handler,
          parameterPipes,
          requests,
          response,
        }
      : [];
  });
}

export function specsOf<Spec>(specs: ClassMetadata<Spec>, enhancers: readonly unknown[]): Spec[] {
  return enhancers.filter(isClass).flatMap((enhancer) => specs.inherited(enhancer));
}

/** Reads `Dto` or `[Dto]`. */
export function unwrapArray(type: Class | readonly [Class]): { dto: Class; isArray: boolean } {
  return Array.isArray(type)
    ? { dto: type[0] as Class, isArray: true }
    : { dto: type as Class, isArray: false };
}

/** Reads `'edges.node'` or `'data?'`. */
export function parseAt(at: string): { path: string[]; isOptional: boolean } {
  return { path: at.replace(/\?$/, '').split('.'), isOptional: at.endsWith('?') };
}
