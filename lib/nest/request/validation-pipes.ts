// What has to be known of Nest's `ValidationPipe` beyond its `transform`.
import { type ArgumentMetadata, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { cached } from '../../runtime/cached.js';
import { classOf, hasMethod, hasPrivateState, isObject, prototypeOf } from '../../runtime/class.js';
import { isIterable } from '../../runtime/collections.js';
import { isOpaque } from '../../runtime/orm-values.js';
import { chain } from '../../runtime/promises.js';

interface Settings {
  readonly isTransformEnabled?: boolean;
  readonly transformOptions?: { readonly enableImplicitConversion?: boolean };
}

const transformingViews = new WeakMap<PipeTransform, PipeTransform>();

export function isValidationPipe(pipe: PipeTransform): boolean {
  return pipe instanceof ValidationPipe;
}

export function convertsImplicitly(pipe: PipeTransform): boolean {
  return (pipe as Settings).transformOptions?.enableImplicitConversion === true;
}

/** Without `transform`, a pipe validates an instance and hands on something else. The last one is made to hand on that instance. */
export function withValidatedResult(pipes: readonly PipeTransform[]): readonly PipeTransform[] {
  const last = pipes.findLast(isValidationPipe);
  if (
    !last ||
    pipes.some((pipe) => isValidationPipe(pipe) && (pipe as Settings).isTransformEnabled)
  )
    return pipes;
  const position = pipes.lastIndexOf(last);
  const view = cached(transformingViews, last, () => transformingView(last));
  // The pipes after it were written for plain objects.
  const plainly: PipeTransform = {
    transform: (value: unknown, metadata: ArgumentMetadata) =>
      chain(view.transform(value, metadata), toPlain),
  };
  return pipes.with(
    position,
    position === pipes.length - 1 ? view : (Object.setPrototypeOf(plainly, last) as PipeTransform),
  );
}

function transformingView(pipe: PipeTransform): PipeTransform {
  // A proxy has no private fields.
  if (hasPrivateState(classOf(pipe))) return pipe;
  return new Proxy(pipe, {
    get(target, key, view): unknown {
      if (key === 'isTransformEnabled') return true;
      // The proxy of an app's `instrument` option would bind it to the pipe itself.
      const isInherited = key === 'transform' && !Object.hasOwn(target, key);
      return Reflect.get(isInherited ? (prototypeOf(target) as object) : target, key, view);
    },
  });
}

function toPlain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toPlain);
  if (
    !isObject(value) ||
    value instanceof Date ||
    isIterable(value) ||
    isOpaque(value) ||
    hasMethod(value, 'toJSON')
  )
    return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, toPlain(item)]));
}
