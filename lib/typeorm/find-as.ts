import type { EntityMetadata, FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import { didYouMean } from '../errors/did-you-mean.js';
import { MappingError } from '../errors/errors.js';
import { badArgument, requireClass } from '../mapper/call-arguments.js';
import type { Mapper } from '../mapper/mapper.js';
import { cached } from '../runtime/cached.js';
import { type Class, hasMethod, isObject } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { GapWatch } from './gap-watch.js';
import { Loading } from './loading.js';

/** The options of `findAs` and `findAndCountAs`. All but `context` are those of TypeORM's `find`. */
export interface FindAsOptions<Entity> extends Pick<
  FindManyOptions<Entity>,
  'where' | 'order' | 'skip' | 'take' | 'withDeleted'
> {
  /** Handed to your functions at every depth. */
  context?: unknown;
}

/** Each load but the first follows a read of something that was missing. */
const MOST_LOADS = 16;
const OPTIONS = ['where', 'order', 'skip', 'take', 'withDeleted', 'context'];

/** By the entity of one data source, the mapper and the DTO. */
const loadings = new WeakMap<EntityMetadata, WeakMap<object, WeakMap<Class, Loading>>>();

/** Loads just what `dto` shows, and gives what `mapArrayAsync` gives for the fully loaded rows. */
export async function findAs<Entity extends ObjectLiteral, Dto>(
  mapper: Mapper,
  repository: Repository<Entity>,
  dto: Class<Dto>,
  options: FindAsOptions<NoInfer<Entity>> = {},
): Promise<Dto[]> {
  const [dtos] = await findAndMap(mapper, repository, dto, options, false);
  return dtos;
}

/** The same with the number of rows that match, whatever `skip` and `take` are. */
export async function findAndCountAs<Entity extends ObjectLiteral, Dto>(
  mapper: Mapper,
  repository: Repository<Entity>,
  dto: Class<Dto>,
  options: FindAsOptions<NoInfer<Entity>> = {},
): Promise<[Dto[], number]> {
  return await findAndMap(mapper, repository, dto, options, true);
}

async function findAndMap<Dto>(
  mapper: Mapper,
  repository: Repository<ObjectLiteral>,
  dto: Class<Dto>,
  options: FindAsOptions<ObjectLiteral>,
  counts: boolean,
): Promise<[Dto[], number]> {
  checkArguments(mapper, repository, options);
  requireClass(dto, 'DTO');
  const { engine } = mapper;
  const { metadata } = repository;
  const { where, order, withDeleted, context } = options;
  const query = {
    where,
    order,
    withDeleted,
    skip: countOf(options, 'skip'),
    take: countOf(options, 'take'),
  };
  const known = cached(
    cached(loadings, metadata, () => new WeakMap()),
    engine,
    () => new WeakMap(),
  );

  for (let loads = 1; ; loads++) {
    const loading = cached(known, dto, () => Loading.of(engine, metadata, dto));
    const { entities, count = 0 } = await loading.find(repository, query, counts);
    const watch = new GapWatch();
    if (loading.gaps) watch.watch(entities, loading.gaps);
    try {
      const dtos = await mapper.mapArrayAsync(entities, dto, { context });
      // A function may have caught the error.
      if (watch.misses.size === 0) {
        watch.end();
        return [dtos, count];
      }
    } catch (error) {
      if (watch.misses.size === 0) throw error;
    }
    if (loads === MOST_LOADS) {
      known.delete(dto);
      throw tooManyLoads(watch);
    }
    for (const load of watch.misses.values()) load();
    known.set(dto, loading.widened());
  }
}

function tooManyLoads({ misses }: GapWatch): MappingError {
  return new MappingError('MAX_DEPTH', {
    path: [...misses.keys()][0],
    reason: `the mapping's functions still read what is not loaded, after ${MOST_LOADS} loads`,
    fix: 'Give them their needs. For a tree, use a tree repository and mapArrayAsync.',
  });
}

function checkArguments(mapper: Mapper, repository: unknown, options: unknown): void {
  if (
    !mapper?.engine ||
    !hasMethod(repository, 'createQueryBuilder') ||
    !('metadata' in repository)
  )
    throw badArgument(
      "findAs takes the mapper, then TypeORM's repository of the entity, then the DTO",
    );
  if (!isObject(options))
    throw badArgument(`the options must be an object, but are ${describe(options)}`);
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown === undefined) return;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: `findAs has no option '${unknown}'`,
    fix:
      didYouMean(unknown, OPTIONS).trim() ||
      `It takes ${OPTIONS.join(', ')}; the DTO decides what is loaded.`,
  });
}

/** TypeORM writes these into the SQL itself. Like `find`, it takes a query's digits too. */
function countOf(options: FindAsOptions<ObjectLiteral>, name: 'skip' | 'take'): number | undefined {
  const given: unknown = options[name] ?? undefined;
  const count = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (count === undefined || (Number.isSafeInteger(count) && (count as number) >= 0))
    return count as number | undefined;
  throw badArgument(`${name} must be a whole number, 0 or more`);
}
