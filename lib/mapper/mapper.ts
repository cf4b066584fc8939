import { type Class, isObject } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { adoptingOnFailure } from '../runtime/rejections.js';
import { badArgument, checkCallOptions, itemsOf, updateVariant } from './call-arguments.js';
import { Engine } from './engine.js';
import { explain, type Explanation } from './explain.js';
import type { MapOptions, MapperOptions } from './options.js';

/** `Destination`, or null or undefined where the source may be. */
export type Mapped<Source, Destination> = 0 extends 1 & Source
  ? Destination
  : Source extends null | undefined
    ? Source
    : Destination;

/** Maps objects with the mappings that it was made with. */
export abstract class Mapper {
  /** @internal */
  abstract readonly engine: Engine;

  /** A new instance of a class, or of the one that a `@Mapping` name picks. Null and undefined come back as they are. */
  map<Source, Destination>(
    source: Source,
    destination: Class<Destination> | string,
    options?: MapOptions,
  ): Mapped<Source, Destination>;
  map(source: unknown, destination: Class | string, options?: MapOptions): unknown {
    if (options !== undefined) checkCallOptions(options, this.engine.isStrict);
    return this.engine.create.map(source, destination, options?.from, options?.context);
  }

  /** A new array. Each item is judged by itself. */
  mapArray<Source, Destination>(
    sources: Iterable<Source>,
    destination: Class<Destination> | string,
    options?: MapOptions,
  ): Mapped<Source, Destination>[];
  mapArray(sources: Iterable<unknown>, destination: Class | string, options?: MapOptions): unknown {
    checkCallOptions(options, this.engine.isStrict);
    return this.engine.create.mapAll(
      itemsOf(sources),
      destination,
      options?.from,
      options?.context,
    );
  }

  /** Updates and returns `destination`. Absent keeps, null clears, and a bad value changes nothing. */
  mapInto<Destination extends object>(
    source: unknown,
    destination: Destination,
    options?: MapOptions,
  ): Destination {
    this.#update(source, destination, options, false);
    return destination;
  }

  /** Like `map`, and awaits what your functions return. */
  mapAsync<Source, Destination>(
    source: Source,
    destination: Class<Destination> | string,
    options?: MapOptions,
  ): Promise<Mapped<Awaited<Source>, Destination>>;
  async mapAsync(
    source: unknown,
    destination: Class | string,
    options?: MapOptions,
  ): Promise<unknown> {
    const settled = await source;
    return adoptingOnFailure(settled, () => {
      checkCallOptions(options, this.engine.isStrict);
      return this.engine.createAsync.map(settled, destination, options?.from, options?.context);
    });
  }

  /** Like `mapArray`, and awaits what your functions return, for all items at once. */
  mapArrayAsync<Source, Destination>(
    sources: Iterable<Source>,
    destination: Class<Destination> | string,
    options?: MapOptions,
  ): Promise<Mapped<Awaited<Source>, Destination>[]>;
  async mapArrayAsync(
    sources: Iterable<unknown>,
    destination: Class | string,
    options?: MapOptions,
  ): Promise<unknown> {
    return await adoptingOnFailure(sources, () => {
      checkCallOptions(options, this.engine.isStrict);
      return this.engine.createAsync.mapAll(
        itemsOf(sources),
        destination,
        options?.from,
        options?.context,
      );
    });
  }

  /** Like `mapInto`, and awaits what your functions return. */
  async mapIntoAsync<Destination extends object>(
    source: unknown,
    destination: Destination,
    options?: MapOptions,
  ): Promise<Destination> {
    const settled = await source;
    await adoptingOnFailure(settled, () => this.#update(settled, destination, options, true));
    return destination;
  }

  /** The compiled function itself. It is safe to hand to `Array.prototype.map`. */
  mapperFor<Source = object, Destination = unknown>(
    source: ObjectConstructor,
    destination: Class<Destination>,
  ): (source: Source) => Destination;
  mapperFor<Source, Destination>(
    source: Class<Source>,
    destination: Class<Destination>,
  ): (source: Source) => Destination;
  mapperFor(source: Class, destination: Class): (source: unknown) => unknown {
    return this.engine.router({ operation: 'create', unary: true }).between(source, destination);
  }

  /** Where each field comes from, the generated code, and any warnings. */
  explain(source: Class, destination: Class): Explanation {
    const { create, compiler } = this.engine;
    const plan = create.plan(source, destination);
    return explain(plan, compiler.source(plan));
  }

  #update(
    source: unknown,
    destination: object,
    options: MapOptions | undefined,
    async: boolean,
  ): unknown {
    if (!isObject(destination))
      throw badArgument(`the destination must be an object, but is ${describe(destination)}`);
    const { engine } = this;
    if (options !== undefined) checkCallOptions(options, this.engine.isStrict);
    const isUsual = !async && options?.collections === undefined && options?.nulls === undefined;
    const router = isUsual ? engine.update : engine.router(updateVariant(options, async));
    return router.mapInto(source, destination, options?.from, options?.context);
  }
}

class StandaloneMapper extends Mapper {
  readonly engine: Engine;

  constructor(options: MapperOptions) {
    super();
    this.engine = new Engine(options, { mapper: () => this });
  }
}

/** Makes a mapper without Nest. It plans every mapping now, and throws all problems in one error. */
export function createMapper(options: MapperOptions = {}): Mapper {
  return new StandaloneMapper(options);
}
