import {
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

/** Finds the app's pipes where Nest has not handed them over, since some other pipe calls ours. */
@Injectable()
export class AppPipes {
  constructor(
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ModuleRef) private readonly moduleRef: ModuleRef,
  ) {}

  /** The global, controller and method pipes of a call. */
  async of(call: ExecutionContext | undefined): Promise<PipeTransform[]> {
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
      else if (requestSpecs.inherited(pipe).length === 0) pipes.push(await resolve(pipe));
    }
    return pipes;
  }
}
