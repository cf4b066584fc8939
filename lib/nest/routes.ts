import type { ModulesContainer } from '@nestjs/core';
import { ClassMetadata } from '../config/decorators/metadata.js';
import { type Class, isClass, lineage, nameOf } from '../runtime/class.js';
import { INTERCEPTORS, metadataList, PIPES, ROUTE_ARGS } from './nest-metadata.js';

/** What one `MapPipe` was made for. */
export interface RequestSpec {
  readonly dto: Class;
  readonly target: Class;
  readonly isArray: boolean;
  readonly partial: boolean;
  readonly hasSchema: boolean;
  /** Set by `@MapBody` and `@MapQuery`, which show the DTO to the app's pipes and to Swagger. */
  readonly part?: 'body' | 'query';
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
  readonly handler: object;
  readonly requests: readonly RequestSpec[];
  readonly response?: ResponseSpec;
}

/** The nearest `MapInterceptor` of a handler or a controller. */
export function responseSpecOf(target: object): ResponseSpec | undefined {
  return specsOf(responseSpecs, metadataList(INTERCEPTORS, target)).at(-1);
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
    const pipes = [
      ...Object.values(parameters).flatMap((it) => it.pipes ?? []),
      ...metadataList(PIPES, handler),
    ];
    const requests = specsOf(requestSpecs, pipes);
    const response = responseSpecOf(handler) ?? responseSpecOf(owner);
    return requests.length > 0 || response
      ? { name: `${nameOf(owner)}.${name}`, handler, requests, response }
      : [];
  });
}

function specsOf<Spec>(specs: ClassMetadata<Spec>, enhancers: readonly unknown[]): Spec[] {
  return enhancers.filter(isClass).flatMap((enhancer) => specs.own(enhancer));
}

/** Reads `Dto` or `[Dto]`. */
export function unwrapArray(type: Class | readonly [Class]): { dto: Class; isArray: boolean } {
  return Array.isArray(type)
    ? { dto: type[0] as Class, isArray: true }
    : { dto: type as Class, isArray: false };
}
