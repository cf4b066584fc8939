import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { isObject } from '../../runtime/class.js';
import { zodSchemaOf } from '../../schema/readers/zod.js';
import { itemError } from '../route-errors.js';
import type { RequestSpec } from '../routes.js';
import { isValidationPipe, withValidatedResult } from './validation-pipes.js';

/** One parameter of one call. */
export interface Argument {
  readonly metadata: ArgumentMetadata;
  /** The pipes before ours, in Nest's order. */
  readonly pipes: readonly PipeTransform[];
  /** Whether one is written on the parameter itself. */
  readonly isOwn: (pipe: PipeTransform) => boolean;
  /** Reads the input just before it is validated, and gives what the validators get. */
  readonly read: (value: unknown) => unknown;
}

/** Runs each pipe once, and shows it the DTO: for an array, with each item. */
export function runPipes(sent: unknown, spec: RequestSpec, argument: Argument): unknown {
  const { metadata, pipes, read } = argument;
  const isWhole = hasSchema(spec, metadata) || (!spec.isArray && metadata.metatype === spec.dto);
  // The usual app has one pipe or none, which leaves no order to work out and no promise to make.
  if (!isWhole || pipes.length > 1) return runInOrder(sent, spec, argument, isWhole);
  const [only] = withValidatedResult(pipes);
  return only ? only.transform(read(sent), metadata) : read(sent);
}

async function runInOrder(
  sent: unknown,
  spec: RequestSpec,
  { metadata, pipes, isOwn, read }: Argument,
  isWhole: boolean,
): Promise<unknown> {
  const asDto = isWhole ? metadata : { ...metadata, metatype: spec.dto as Type };
  const fits = (value: unknown): boolean =>
    isWhole || (spec.isArray ? Array.isArray(value) : isObject(value));
  if (!isWhole && !spec.part && (sent === undefined || sent === null)) {
    // An argument that is left out is no DTO. What the pipes make of it for the declared type is validated as one.
    let filled: unknown = sent;
    for (const pipe of pipes) filled = await pipe.transform(filled, metadata);
    if (filled === undefined || filled === null) return filled;
    const validators = pipes.filter((pipe) => !isOwn(pipe) || isValidationPipe(pipe));
    return runPipes(filled, spec, { metadata, pipes: validators, isOwn, read });
  }
  // Where Nest shows another type, a `ValidationPipe` has no say until the parameter's own pipes have shaped the value.
  const shapes = (pipe: PipeTransform): boolean =>
    !isWhole && isOwn(pipe) && !isValidationPipe(pipe);
  const waits = pipes.some(shapes) ? pipes.filter(isValidationPipe) : [];
  const steps = [
    ...withValidatedResult([...pipes.filter((pipe) => !waits.includes(pipe)), ...waits]),
  ];
  const readsAt = Math.max(
    isForSchema(spec, metadata) ? 0 : steps.findIndex(isValidationPipe),
    steps.findLastIndex(shapes) + 1,
  );

  let [value, isRead] = [sent, false];
  const readOnce = (): void => {
    if (isRead || !fits(value)) return;
    [value, isRead] = [read(value), true];
  };
  const passedOver: PipeTransform[] = [];
  for (const [position, pipe] of steps.entries()) {
    if (position >= readsAt) readOnce();
    if (fits(value) && !(spec.isArray && shapes(pipe))) {
      value = await (spec.isArray && !isWhole
        ? onItems(pipe, value as unknown[], asDto)
        : pipe.transform(value, asDto));
      continue;
    }
    if (!isValidationPipe(pipe)) value = await pipe.transform(value, metadata);
    if (!fits(value) && !shapes(pipe)) passedOver.push(pipe);
  }
  readOnce();
  // A validator that met the value before another pipe made it an object has not validated it.
  for (const pipe of fits(value) ? passedOver : [])
    value = await (spec.isArray
      ? onItems(pipe, value as unknown[], asDto)
      : pipe.transform(value, asDto));
  return value;
}

export function hasSchema(spec: RequestSpec, metadata: ArgumentMetadata): boolean {
  return spec.hasSchema || ('schema' in metadata && metadata.schema !== undefined);
}

/** A schema gets the input as it was sent. */
export function isForSchema(spec: RequestSpec, metadata: ArgumentMetadata): boolean {
  return hasSchema(spec, metadata) || zodSchemaOf(spec.dto) !== undefined;
}

async function onItems(
  pipe: PipeTransform,
  items: readonly unknown[],
  metadata: ArgumentMetadata,
): Promise<unknown[]> {
  const results: unknown[] = [];
  for (const item of items) {
    try {
      // What is no object is refused by the mapping, with its index.
      results.push(isObject(item) ? await pipe.transform(item, metadata) : item);
    } catch (error) {
      throw itemError(error, results.length);
    }
  }
  return results;
}
