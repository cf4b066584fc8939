import type { EntityMetadata, FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import { didYouMean } from '../errors/did-you-mean.js';
import { MappingError } from '../errors/errors.js';
import { badArgument, requireClass } from '../mapper/call-arguments.js';
import type { Mapper } from '../mapper/mapper.js';
import type { PairPlan } from '../plan/plan.js';
import { questionAt } from '../plan/values/object.js';
import { cached } from '../runtime/cached.js';
import { type Class, hasMethod, isClass, isObject, prototypeOf } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { findEntities } from './entity-find.js';
import { membersOf } from './members.js';
import { termsOf } from './ordering.js';
import { findRaw, type Found } from './raw-find.js';
import { type FindPair, selectionOf } from './reads.js';
import { Selection } from './selection.js';
import { dataSourceOf } from './source.js';
import { isHeardBy, isPlainTable, type Table, tableOf, tablesIn } from './tables.js';

/** The options of `findAs` and `findAndCountAs`. All but `context` are those of TypeORM's `find`. */
export interface FindAsOptions<Entity> extends Pick<
  FindManyOptions<Entity>,
  'where' | 'order' | 'skip' | 'take' | 'withDeleted'
> {
  /** Handed to your functions at every depth. */
  context?: unknown;
}

interface Loading {
  readonly selection: Selection;
  readonly table: Table;
  readonly tables: readonly Table[];
  readonly isPlain: boolean;
}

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
  const { entities } = await find(
    mapper,
    repository as Repository<ObjectLiteral>,
    dto,
    options,
    false,
  );
  return mapper.mapArrayAsync(entities, dto, { context: options.context });
}

/** The same with the number of rows that match, whatever `skip` and `take` are. */
export async function findAndCountAs<Entity extends ObjectLiteral, Dto>(
  mapper: Mapper,
  repository: Repository<Entity>,
  dto: Class<Dto>,
  options: FindAsOptions<NoInfer<Entity>> = {},
): Promise<[Dto[], number]> {
  const { entities, count = 0 } = await find(
    mapper,
    repository as Repository<ObjectLiteral>,
    dto,
    options,
    true,
  );
  return [await mapper.mapArrayAsync(entities, dto, { context: options.context }), count];
}

async function find(
  mapper: Mapper,
  repository: Repository<ObjectLiteral>,
  dto: Class,
  options: FindAsOptions<ObjectLiteral>,
  counts: boolean,
): Promise<Found> {
  checkArguments(mapper, repository, options);
  const { where, order, withDeleted } = options;
  const query = {
    where,
    withDeleted,
    skip: countOf(options, 'skip'),
    take: countOf(options, 'take'),
  };
  const terms = termsOf(order ?? {}, repository.metadata);
  const { selection, table, tables, isPlain } = loadingOf(mapper, repository.metadata, dto);
  const { subscribers } = dataSourceOf(repository);
  const isHeard = subscribers.some((it) => tables.some((each) => isHeardBy(it, each)));
  const isCustom = hasOwnFind(repository);
  const isRaw = isPlain && !isHeard && !isCustom;
  const found = isRaw ? await findRaw(repository, table, query, terms, counts) : undefined;
  if (found) return found;
  // A subscriber may read any column, and a custom repository has to do its own counting.
  const loaded = {
    select: isHeard || (isCustom && counts) ? {} : selection.select(),
    relations: selection.relations(),
  };
  return findEntities(repository, loaded, { ...query, order }, terms, counts);
}

function loadingOf({ engine }: Mapper, metadata: EntityMetadata, dto: Class): Loading {
  const planOf = ({ target }: EntityMetadata): PairPlan =>
    engine.create.plan(isClass(target) ? target : Object, dto);
  requireClass(dto, 'DTO');
  const byMapper = cached(
    cached(loadings, metadata, () => new WeakMap()),
    engine,
    () => new WeakMap(),
  );
  return cached(byMapper, dto, () => {
    const findPair: FindPair = (value, type) => {
      const choice = engine.planner.planChoice(questionAt(value, { type }), value.scope);
      if (typeof choice === 'string') return undefined;
      return typeof choice === 'function' ? choice() : choice.ways.source();
    };
    const pairs = [metadata, ...metadata.childEntityMetadatas].map(planOf);
    const selection = selectionOf(membersOf(metadata), pairs, findPair);
    const table = tableOf(metadata, selection.select(false), selection.relations());
    const tables = tablesIn(table);
    return { selection, table, tables, isPlain: selection.isExact && tables.every(isPlainTable) };
  });
}

/** A custom repository may add a tenant's condition there, and must not be passed by. */
function hasOwnFind(repository: object): boolean {
  let count = 0;
  for (let it: object | null = repository; it; it = prototypeOf(it))
    count += ['find', 'findAndCount'].filter((name) => Object.hasOwn(it, name)).length;
  return count !== 2;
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
