import { Scope } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { ClassMetadata } from '../config/decorators/metadata.js';
import type { Report } from '../errors/diagnostics.js';
import { classOf, isClass, isObject } from '../runtime/class.js';

export function providersOf(modules: ModulesContainer): InstanceWrapper<unknown>[] {
  return [...modules.values()].flatMap((module) => [...module.providers.values()]);
}

/** False while Nest is still making providers, at boot or for a lazy-loaded module. */
export function isSettled(modules: ModulesContainer): boolean {
  return providersOf(modules).every(
    (provider) =>
      provider.getInstanceByContextId(STATIC_CONTEXT).isResolved ||
      // These are made later, for each request or each consumer.
      (provider.scope ?? Scope.DEFAULT) !== Scope.DEFAULT ||
      // So is one that injects them: Nest finishes with it, but leaves it unresolved.
      (provider.settlementSignal !== undefined &&
        Reflect.get(provider.settlementSignal, 'completed') === true),
  );
}

/** The providers that are marked or listed, and the listed things that are no providers. */
export function findMarked(
  providers: readonly InstanceWrapper<unknown>[],
  marks: ClassMetadata<unknown>,
  listed: ReadonlyMap<unknown, unknown>,
  report: Report,
): unknown[] {
  const isMarked = (type: unknown): boolean => isClass(type) && marks.inherited(type).length > 0;
  // One class that several modules provide or list counts once.
  const found = new Map(listed);
  for (const provider of providers) {
    const { token, metatype, instance } = provider;
    const types = [token, metatype, isObject(instance) ? classOf(instance) : undefined];
    if (!listed.has(token) && !types.some(isMarked)) continue;
    if (provider.isDependencyTreeStatic() && !provider.isTransient) {
      found.set(isClass(token) ? token : instance, instance);
    } else {
      report(
        'INVALID_CONFIGURATION',
        `${String(provider.name)} is request-scoped or transient, or injects something request-scoped, but mappings are ` +
          'compiled once. Make it a singleton, and pass request data with forRoot({ context }).',
      );
    }
  }
  return [...new Set(found.values())].filter((instance) => instance !== undefined);
}
