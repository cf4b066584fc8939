import { randomUUID } from 'node:crypto';
import pg from 'pg';

/** Runs SQL on a connection of its own. */
export async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database in the tests' cluster. */
export async function createDatabase() {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(`${process.env.TEST_POSTGRES}/postgres`, `CREATE DATABASE ${name}`);
  return `${process.env.TEST_POSTGRES}/${name}`;
}
