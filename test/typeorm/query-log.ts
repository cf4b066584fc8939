/** A TypeORM logger that keeps the text of each query. */
export function loggerInto(queries: string[]) {
  const silent = () => {};
  return {
    logQuery: (query: string) => queries.push(query),
    logQueryError: silent,
    logQuerySlow: silent,
    logSchemaBuild: silent,
    logMigration: silent,
    log: silent,
  };
}
