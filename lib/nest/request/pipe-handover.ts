// Nest runs a parameter's pipes in one place, for HTTP, microservices, gateways and GraphQL. There the pipes
// before one of ours are handed to it. So the list and its order are Nest's own, and no other parameter is touched.
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { ExternalContextCreator } from '@nestjs/core';
import { type Bag, type Class, hasMethod, prototypeOf } from '../../runtime/class.js';
import { isThenable } from '../../runtime/failures.js';

interface OwnPipe {
  /** Runs `before` and then the mapping. */
  runWithPipes(
    value: unknown,
    metadata: ArgumentMetadata,
    before: readonly PipeTransform[],
  ): Promise<unknown>;
}

interface PipesConsumer {
  applyPipes(
    this: PipesConsumer,
    value: unknown,
    metadata: ArgumentMetadata,
    pipes: readonly PipeTransform[],
  ): Promise<unknown>;
}

/** It is kept on the `transform` function, so that a subclass which overrides that is called as any pipe is. */
const RUN_WITH_PIPES = Symbol.for('nestjs-jmapper:run-with-pipes');

export function acceptPipes(type: Class<OwnPipe & PipeTransform>): void {
  Reflect.set(Reflect.get(type.prototype, 'transform'), RUN_WITH_PIPES, true);
}

/** False if this version of Nest runs its pipes in another way. */
export function handOverPipes(creator: ExternalContextCreator): boolean {
  const prototype = prototypeOf(Reflect.get(creator, 'pipesConsumer') ?? {});
  if (!hasMethod(prototype, 'applyPipes')) return false;
  if (RUN_WITH_PIPES in prototype) return true;
  const applyPipes = prototype.applyPipes as PipesConsumer['applyPipes'];
  const consumer: PipesConsumer = {
    applyPipes(value, metadata, pipes) {
      const index = pipes.findIndex(isOwnPipe);
      const pipe = pipes[index] as OwnPipe | undefined;
      if (!pipe) return applyPipes.call(this, value, metadata, pipes);
      const run = (settled: unknown): Promise<unknown> =>
        pipe.runWithPipes(settled, metadata, pipes.slice(0, index));
      const mapped = isThenable(value) ? Promise.resolve(value).then(run) : run(value);
      const after = pipes.slice(index + 1);
      return after.length > 0 ? this.applyPipes(mapped, metadata, after) : mapped;
    },
  };
  Object.assign(prototype, consumer, { [RUN_WITH_PIPES]: true });
  return true;
}

/** Asks the prototype, since an app's `instrument` option puts a proxy around each pipe, which wraps its methods. */
function isOwnPipe(pipe: object): boolean {
  const method = prototypeOf(pipe)?.transform as Bag | undefined;
  return method?.[RUN_WITH_PIPES] === true && !Object.hasOwn(pipe, 'transform');
}
