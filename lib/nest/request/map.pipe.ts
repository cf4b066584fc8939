import {
  type ArgumentMetadata,
  Inject,
  mixin,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { requireOptions } from '../../config/arguments.js';
import { MappingError } from '../../errors/errors.js';
import type { Engine } from '../../mapper/engine.js';
import { cached } from '../../runtime/cached.js';
import { type Class, isObject } from '../../runtime/class.js';
import { invalid } from '../../runtime/failures.js';
import { mapEach } from '../../runtime/promises.js';
import { itemError, requestError } from '../http-errors.js';
import { JMapperHost } from '../jmapper-host.js';
import { type RequestSpec, requestSpecs, unwrapArray } from '../routes.js';
import { AppPipes } from './app-pipes.js';
import { currentCall } from './current-call.js';
import { compileRequest, type MapRequest } from './request-mapping.js';
import { onlySent, sentValue } from './sent-fields.js';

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
  class MappingPipe implements PipeTransform {
    readonly #compiled = new WeakMap<Engine, MapRequest>();

    constructor(
      @Inject(JMapperHost) private readonly host: JMapperHost,
      @Inject(AppPipes) private readonly appPipes: AppPipes,
    ) {}

    async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
      // An optional argument stays out; a missing body is an empty one, as for ValidationPipe.
      if (!spec.part && (value === undefined || value === null)) return value;
      try {
        return await this.#map(value === undefined && !spec.isArray ? {} : value, metadata);
      } catch (error) {
        if (error instanceof MappingError && error.code === 'UNTYPED_FIELD') {
          const message = `A request was refused for sending an object. ${error.failure.fix ?? ''}`;
          this.host.warnOnce({ code: error.code, message });
        }
        throw requestError(error, metadata.data ?? spec.part ?? 'input');
      }
    }

    async #map(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
      if (spec.isArray && !Array.isArray(value)) throw invalid('an array', value);
      const { engine } = this.host;
      const call = currentCall();
      const isValidated =
        spec.hasSchema ||
        ('schema' in metadata && metadata.schema !== undefined) ||
        (!spec.isArray && metadata.metatype === spec.dto);
      let input = isValidated ? value : await this.#validate(value, metadata);
      if (spec.partial)
        input = onlySent(input, sentValue(call, metadata) ?? {}, engine.planner.schema);

      const map = cached(this.#compiled, engine, () => compileRequest(spec, engine));
      const context = await this.host.contextOf(call);
      return spec.isArray
        ? mapEach(input as unknown[], (item) => map(item, context))
        : map(input, context);
    }

    async #validate(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
      const validate = await this.appPipes.of(currentCall());
      const asDto = { ...metadata, metatype: spec.dto as Type };
      if (!spec.isArray) return validate(value, asDto);
      const items: unknown[] = [];
      for (const item of value as unknown[]) {
        try {
          // What is no object is refused by the mapping, with its index.
          items.push(isObject(item) ? await validate(item, asDto) : item);
        } catch (error) {
          throw itemError(error, items.length);
        }
      }
      return items;
    }
  }
  requestSpecs.add(MappingPipe, spec);
  return mixin(MappingPipe);
}
