import { BadRequestException, HttpException, type PipeTransform } from '@nestjs/common';
import type { ErrorCode } from '../errors/codes.js';
import { MappingError } from '../errors/errors.js';
import { classOf, isObject, lineage } from '../runtime/class.js';
import { isValidationPipe } from './request/validation-pipes.js';

const BAD_INPUT: ReadonlySet<ErrorCode> = new Set([
  'INVALID_VALUE',
  'MAX_DEPTH',
  'UNKNOWN_SUBTYPE',
  'UNTYPED_FIELD',
]);

type Factory = (problems: unknown[]) => unknown;

/** Decides what a route throws for a `MappingError`. */
export class RouteErrors {
  constructor(private readonly exceptionFactory?: (error: MappingError) => unknown) {}

  /** An `HttpException` from the user's function passes unchanged. Nest makes a 500 of anything else. */
  async rejectResponse(error: unknown): Promise<never> {
    throw error instanceof MappingError
      ? ((await this.exceptionFactory?.(error)) ?? httpCauseOf(error) ?? error)
      : error;
  }

  /** Bad input takes the form of the route's validation errors. The fix is for developers and stays in the cause. */
  async rejectRequest(
    error: unknown,
    subject: string,
    pipes: readonly PipeTransform[],
  ): Promise<never> {
    if (!(error instanceof MappingError) || !BAD_INPUT.has(error.code) || httpCauseOf(error))
      return this.rejectResponse(error);
    throw (
      (await this.exceptionFactory?.(error)) ??
      (await badInput(error, error.path || subject, pipes))
    );
  }
}

function httpCauseOf({ cause }: MappingError): HttpException | undefined {
  return cause instanceof HttpException ? cause : undefined;
}

async function badInput(
  error: MappingError,
  property: string,
  pipes: readonly PipeTransform[],
): Promise<unknown> {
  const { reason } = error.failure;
  const message = `${property}: ${reason}`;
  const isForSchemas = (pipe: PipeTransform): boolean =>
    lineage(classOf(pipe)).some((it) => it.name === 'StandardSchemaValidationPipe');
  const pipe = pipes.findLast(isValidationPipe) ?? pipes.findLast(isForSchemas);
  if (!pipe)
    return new BadRequestException([message], { cause: error, description: 'Bad Request' });
  const problem = isValidationPipe(pipe)
    ? Object.defineProperty(
        { property, constraints: { isConvertible: message }, children: [] },
        'toString',
        { value: () => message },
      )
    : { path: [property], message: reason };
  const exception = await (pipe as unknown as { exceptionFactory: Factory }).exceptionFactory([
    problem,
  ]);
  if (exception instanceof HttpException) exception.cause ??= error;
  return exception;
}

/** Says which item of an array body a validation error is about. */
export function itemError(error: unknown, index: number): unknown {
  const response = error instanceof HttpException ? error.getResponse() : undefined;
  if (isObject(response) && Array.isArray(response.message))
    response.message = response.message.map((it: unknown) =>
      typeof it === 'string' ? `[${index}].${it}` : it,
    );
  return error;
}
