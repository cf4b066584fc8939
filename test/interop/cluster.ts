import { startPostgres } from '../../scripts/postgres.js';

export default async function setup() {
  const { url, stop } = await startPostgres();
  process.env.TEST_POSTGRES = url;
  return stop;
}
