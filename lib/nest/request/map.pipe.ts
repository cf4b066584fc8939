import {
  type ArgumentMetadata,
  Inject,
  mixin,
  Optional,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { requireOptions } from '../../config/arguments.js';
import { MappingError } from '../../errors/errors.js';
import type { Engine } from '../../mapper/engine.js';
import { cached } from '../../runtime/cached.js';
import { type Bag, type Class, nameOf } from '../../runtime/class.js';
import { invalid, isThenable } from '../../runtime/failures.js';
import { mapEach } from '../../runtime/promises.js';
import { JMapperHost } from '../jmapper-host.js';
import { RouteEnhancer } from '../route-enhancer.js';
import { type RequestSpec, requestSpecs, unwrapArray } from '../routes.js';
import { AppPipes } from './app-pipes.js';
import { changesOf } from './changes.js';
import { currentCall, sentValue } from './current-call.js';
import { Intake } from './intake.js';
import { acceptPipes } from './pipe-handover.js';
import { type Argument, hasSchema } from './pipe-run.js';
import { compileRequest, type MapRequest } from './request-mapping.js';
import { isValidationPipe } from './validation-pipes.js';

/** The options of `MapPipe`. */
export interface MapPipeOptions {
  /** For PATCH: give a plain object with only what the client sent, and no defaults. */
  readonly partial?: boolean;
}

/** A pipe that reads its input into `dto` and maps that to `target`, for `@Args` and `@Payload`. */
export function MapPipe(
  dto: Class | readonly [Class],
  target: Class,
  options: MapPipeOptions = {},
): Type<PipeTransform> {
  requireOptions(options, 'MapPipe');
  return createPipe({
    options,
    ...unwrapArray(dto),
    target,
    partial: options.partial ?? false,
    hasSchema: false,
  });
}

export function createPipe(spec: RequestSpec): Type<PipeTransform> {
  class MappingPipe extends RouteEnhancer implements PipeTransform {
    readonly #compiled = new WeakMap<Engine, { intake: Intake; map: MapRequest }>();

    constructor(
      @Optional() @Inject(JMapperHost) host: JMapperHost | undefined,
      @Optional() @Inject(AppPipes) private readonly appPipes: AppPipes,
    ) {
      super(host);
    }

    /** Only another pipe calls this, after Nest has run the app's with the parameter's declared type. */
    async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
      const { host } = this;
      const call = currentCall();
      const pipes = await this.appPipes.of(call);
      const isValidated =
        hasSchema(spec, metadata) || (!spec.isArray && metadata.metatype === spec.dto);
      const original = spec.partial ? (sentValue(call, metadata) ?? {}) : undefined;
      return this.#map(
        value,
        { metadata, pipes: isValidated ? [] : pipes, isOwn: () => false },
        host,
        original,
      );
    }

    runWithPipes(
      value: unknown,
      metadata: ArgumentMetadata,
      pipes: readonly PipeTransform[],
    ): Promise<unknown> {
      const { host } = this;
      if (spec.hasSchema && pipes.every(isValidationPipe))
        host.warnOnce({
          code: 'UNCHECKED_ROUTE',
          message: `A route gives ${nameOf(spec.dto)} a schema, and has no pipe that runs one. Add StandardSchemaValidationPipe.`,
        });
      const own = host.pipesBeside(spec);
      const isOwn = (pipe: PipeTransform): boolean =>
        own.includes(pipe) || own.includes(pipe.constructor);
      return this.#map(value, { metadata, pipes, isOwn }, host);
    }

    async #map(
      value: unknown,
      argument: Omit<Argument, 'read'>,
      host: JMapperHost,
      original?: unknown,
    ): Promise<unknown> {
      const { engine } = host;
      const call = currentCall();
      const fail = (error: unknown): Promise<never> => {
        if (error instanceof MappingError && error.code === 'UNTYPED_FIELD') {
          const message = `A request was refused for sending an object. ${error.failure.fix ?? ''}`;
          host.warnOnce({ code: error.code, message });
        }
        return host.errors.rejectRequest(
          error,
          argument.metadata.data ?? spec.at ?? spec.part ?? 'input',
          argument.pipes,
        );
      };
      try {
        const { intake, map } = cached(this.#compiled, engine, () => ({
          map: compileRequest(spec, engine),
          intake: new Intake(spec, engine),
        }));
        const input = await intake.take(value, argument, call, original);
        // An optional argument stays out; a missing body is an empty one, as for ValidationPipe.
        if (!spec.part && (input === undefined || input === null)) return input;
        if (spec.isArray && !Array.isArray(input)) throw invalid('an array', input);
        const given = host.contextOf(call);
        const context = isThenable(given) ? await given : given;
        if (spec.isArray) return await mapEach(input as unknown[], (item) => map(item, context));
        const made = map(input === undefined ? {} : input, context);
        const mapped = isThenable(made) ? await made : made;
        return spec.isChanges ? changesOf(mapped as Bag, spec, { engine, context, fail }) : mapped;
      } catch (error) {
        return fail(error);
      }
    }
  }
  acceptPipes(MappingPipe);
  requestSpecs.add(MappingPipe, spec);
  return mixin(MappingPipe);
}
