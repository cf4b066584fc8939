import { badArgument } from '../../mapper/call-arguments.js';
import { Engine } from '../../mapper/engine.js';
import { type Bag, isObject } from '../../runtime/class.js';
import { describe, isThenable } from '../../runtime/failures.js';
import type { RequestSpec } from '../routes.js';

/** What a client sent to change an entity, as `@MapChanges` hands it over. */
export interface Changes<Entity> {
  /** Updates and returns a loaded entity, by the mapping's rules. Bad input is a 400, and then nothing has changed. */
  applyTo<Loaded extends Entity>(entity: Loaded): Promise<Loaded>;
}

interface Call {
  readonly engine: Engine;
  readonly context: unknown;
  readonly fail: (error: unknown) => Promise<never>;
}

export function changesOf(
  dto: Bag,
  spec: RequestSpec,
  { engine, context, fail }: Call,
): Changes<unknown> {
  return {
    async applyTo(entity) {
      try {
        if (!isObject(entity) || isThenable(entity))
          throw badArgument(
            `applyTo takes a loaded entity, but got ${isThenable(entity) ? 'a promise' : describe(entity)}`,
          );
        const router = engine.router({
          operation: 'update',
          async: true,
          sealed: true,
          request: true,
        });
        await router
          .finder(spec.target, spec.dto)(dto, entity)
          .run(dto, context, undefined, entity);
        return entity;
      } catch (error) {
        return fail(error);
      }
    },
  };
}
