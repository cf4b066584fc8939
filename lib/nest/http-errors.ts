import { BadRequestException, HttpException } from '@nestjs/common';
import type { ErrorCode } from '../errors/codes.js';
import { MappingError } from '../errors/errors.js';
import { isObject } from '../runtime/class.js';

const BAD_INPUT: ReadonlySet<ErrorCode> = new Set([
  'INVALID_VALUE',
  'MAX_DEPTH',
  'UNKNOWN_SUBTYPE',
  'UNTYPED_FIELD',
]);

/** An `HttpException` from the user's function passes unchanged. Nest makes a 500 of anything else. */
export function responseError(error: unknown): unknown {
  return error instanceof MappingError && error.cause instanceof HttpException
    ? error.cause
    : error;
}

/** Bad input is a 400 in `ValidationPipe`'s shape. The fix is for developers and stays in the cause. */
export function requestError(error: unknown, subject: string): unknown {
  const isBadInput = error instanceof MappingError && BAD_INPUT.has(error.code);
  if (!isBadInput || error.cause instanceof HttpException) return responseError(error);
  const message = `${error.path || subject}: ${error.failure.reason}`;
  return new BadRequestException([message], { cause: error, description: 'Bad Request' });
}

/** Says which item of an array body a validation error is about. */
export function itemError(error: unknown, index: number): unknown {
  const response = error instanceof BadRequestException ? error.getResponse() : undefined;
  if (isObject(response) && Array.isArray(response.message)) {
    response.message = response.message.map((it: unknown) =>
      typeof it === 'string' ? `[${index}].${it}` : it,
    );
  }
  return error;
}
