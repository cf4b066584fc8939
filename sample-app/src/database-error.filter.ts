import { type ArgumentsHost, Catch, ConflictException, NotFoundException } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { EntityNotFoundError, QueryFailedError } from 'typeorm';

/** A missing row is a 404, and a repeated email or SKU a 409. */
@Catch(EntityNotFoundError, QueryFailedError)
export class DatabaseErrorFilter extends BaseExceptionFilter {
  override catch(error: Error, host: ArgumentsHost): void {
    if (error instanceof EntityNotFoundError) super.catch(new NotFoundException(), host);
    else super.catch(error.message.includes('UNIQUE') ? new ConflictException() : error, host);
  }
}
