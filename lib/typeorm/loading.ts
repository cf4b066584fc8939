// What `findAs` loads of one entity for one DTO, and in which way.
import type { EntityMetadata, FindManyOptions, ObjectLiteral, Repository } from 'typeorm';
import type { Engine } from '../mapper/engine.js';
import type { PairPlan } from '../plan/plan.js';
import { questionAt } from '../plan/values/object.js';
import { type Class, isClass, prototypeOf } from '../runtime/class.js';
import { findEntities } from './entity-find.js';
import { membersOf } from './members.js';
import { termsOf } from './ordering.js';
import { findRaw, type Found, type Query } from './raw-find.js';
import { type FindPair, selectionOf } from './reads.js';
import type { Gaps, Selection } from './selection.js';
import { dataSourceOf } from './source.js';
import { isHeardBy, isPlainTable, type Table, tableOf, tablesIn } from './tables.js';

export class Loading {
  readonly gaps: Gaps | undefined;
  readonly #table: Table;
  readonly #tables: readonly Table[];
  readonly #isPlain: boolean;

  constructor(
    private readonly metadata: EntityMetadata,
    private readonly selection: Selection,
  ) {
    this.gaps = selection.gaps();
    this.#table = tableOf(metadata, selection.select(false), selection.relations());
    this.#tables = tablesIn(this.#table);
    this.#isPlain = selection.isNamed && this.#tables.every(isPlainTable);
  }

  static of(engine: Engine, metadata: EntityMetadata, dto: Class): Loading {
    const planOf = ({ target }: EntityMetadata): PairPlan =>
      engine.create.plan(isClass(target) ? target : Object, dto);
    const findPair: FindPair = (value, type) => {
      const choice = engine.planner.planChoice(questionAt(value, { type }), value.scope);
      if (typeof choice === 'string') return undefined;
      return typeof choice === 'function' ? choice() : choice.ways.source();
    };
    const pairs = [metadata, ...metadata.childEntityMetadatas].map(planOf);
    const selection = selectionOf(membersOf(metadata), pairs, findPair);
    selection.addForListeners();
    return new Loading(metadata, selection);
  }

  /** The same, after some of its gaps have been filled. */
  widened(): Loading {
    return new Loading(this.metadata, this.selection);
  }

  async find(
    repository: Repository<ObjectLiteral>,
    query: Query & Pick<FindManyOptions, 'order'>,
    counts: boolean,
  ): Promise<Found> {
    const terms = termsOf(query.order ?? {}, this.metadata);
    const { subscribers } = dataSourceOf(repository);
    const isHeard = subscribers.some((it) => this.#tables.some((table) => isHeardBy(it, table)));
    const isCustom = hasOwnFind(repository);
    const isRaw = this.#isPlain && !isHeard && !isCustom;
    const found = isRaw ? await findRaw(repository, this.#table, query, terms, counts) : undefined;
    if (found) return found;
    // A subscriber may read any column, a custom repository does its own counting, and with no key TypeORM tells rows apart by their values.
    const isAll = isHeard || (isCustom && counts) || this.metadata.primaryColumns.length === 0;
    const loaded = {
      select: isAll ? {} : this.selection.select(),
      relations: this.selection.relations(),
    };
    return findEntities(repository, loaded, query, terms, counts);
  }
}

/** A custom repository may add a tenant's condition there, and must not be passed by. */
function hasOwnFind(repository: object): boolean {
  let count = 0;
  for (let it: object | null = repository; it; it = prototypeOf(it))
    count += ['find', 'findAndCount'].filter((name) => Object.hasOwn(it, name)).length;
  return count !== 2;
}
