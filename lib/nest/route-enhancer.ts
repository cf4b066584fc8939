import type { OnModuleInit } from '@nestjs/common';
import { misconfigured } from '../errors/diagnostics.js';
import { JMapperHost } from './jmapper-host.js';

/** A pipe or interceptor of ours. It can be made without the module, so that a controller's unit test needs none. */
export class RouteEnhancer implements OnModuleInit {
  readonly #host: JMapperHost | undefined;

  constructor(host: JMapperHost | undefined) {
    this.#host = host;
  }

  protected get host(): JMapperHost {
    if (this.#host) return this.#host;
    throw misconfigured(
      'INVALID_CONFIGURATION',
      'A route is mapped, but the app has no JMapperModule. Add JMapperModule.forRoot() to the imports of its root module.',
    );
  }

  onModuleInit(): void {
    void this.host;
  }
}
