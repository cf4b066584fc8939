import { Inject, Injectable } from '@nestjs/common';
import type { Engine } from '../mapper/engine.js';
import { Mapper } from '../mapper/mapper.js';
import { JMapperHost } from './jmapper-host.js';

/** The app's `Mapper`, with every profile of every module. It works from `onModuleInit` on. */
@Injectable()
export class MapperService extends Mapper {
  readonly #host: JMapperHost;

  /** @internal */
  constructor(@Inject(JMapperHost) host: JMapperHost) {
    super();
    this.#host = host;
    host.mapper = this;
  }

  /** @internal */
  get engine(): Engine {
    return this.#host.engine;
  }
}
