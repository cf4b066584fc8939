import type {
  DataSource,
  Driver,
  EntityMetadata,
  FindManyOptions,
  ObjectLiteral,
  QueryRunner,
  Repository,
  SelectQueryBuilder,
} from 'typeorm';
import { copyOfWhere } from './where.js';

export type Builder = SelectQueryBuilder<ObjectLiteral>;

/** Where the rows of one call come from. All its queries take one connection, and so one replica. */
export class Source {
  readonly driver: Driver;
  readonly runner: QueryRunner;
  /** That of a transaction, which lazy relations take too. */
  readonly givenRunner: QueryRunner | undefined;

  constructor(
    private readonly repository: Repository<ObjectLiteral>,
    readonly withDeleted: boolean,
  ) {
    const dataSource = dataSourceOf(repository);
    this.driver = dataSource.driver;
    this.givenRunner = repository.queryRunner ?? repository.manager.queryRunner;
    this.runner =
      this.givenRunner ??
      dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads?.() ?? 'slave');
  }

  /** A query of an entity's table, which leaves out soft-deleted rows unless the caller wants them. */
  query({ target, name }: EntityMetadata, where?: FindManyOptions['where']): Builder {
    return this.repository.manager
      .createQueryBuilder<ObjectLiteral>(target, name, this.runner)
      .setFindOptions({
        where: copyOfWhere(where),
        withDeleted: this.withDeleted,
        loadEagerRelations: false,
      });
  }

  async release(): Promise<void> {
    if (!this.givenRunner) await this.runner.release();
  }
}

export function dataSourceOf({ manager }: Repository<ObjectLiteral>): DataSource {
  // TypeORM 0.3 calls it a connection.
  const { dataSource, connection } = manager as unknown as Record<string, DataSource | undefined>;
  return (dataSource ?? connection) as DataSource;
}
