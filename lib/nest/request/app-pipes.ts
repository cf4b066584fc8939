import {
  type ArgumentMetadata,
  type ExecutionContext,
  Inject,
  Injectable,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { ApplicationConfig, ContextIdFactory, ModuleRef } from '@nestjs/core';
import { isClass } from '../../runtime/class.js';
import { metadataList, PIPES } from '../nest-metadata.js';
import { requestSpecs } from '../routes.js';

/** Runs the app's own pipes on a value that Nest did not show them as the DTO, such as an array's item. */
@Injectable()
export class AppPipes {
  constructor(
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ModuleRef) private readonly moduleRef: ModuleRef,
  ) {}

  /** The global, controller and method pipes of a call, as one function. */
  async of(
    call: ExecutionContext | undefined,
  ): Promise<(value: unknown, metadata: ArgumentMetadata) => Promise<unknown>> {
    const local = call
      ? [call.getClass(), call.getHandler()].flatMap((owner) => metadataList(PIPES, owner))
      : [];
    const perRequest = this.config.getGlobalRequestPipes().map((wrapper) => wrapper.token);
    const request = call?.getType() === 'http' ? call.getArgByIndex<object>(0) : {};
    const resolve = (token: unknown): Promise<PipeTransform> =>
      this.moduleRef.resolve(token as Type<PipeTransform>, ContextIdFactory.getByRequest(request), {
        strict: false,
      });

    const pipes = [
      ...this.config.getGlobalPipes(),
      ...(await Promise.all(perRequest.map(resolve))),
    ];
    for (const pipe of local) {
      if (!isClass(pipe)) pipes.push(pipe as PipeTransform);
      else if (requestSpecs.own(pipe).length === 0) pipes.push(await resolve(pipe));
    }
    return async (value, metadata) => {
      let result = value;
      for (const pipe of pipes) result = await pipe.transform(result, metadata);
      return result;
    };
  }
}
