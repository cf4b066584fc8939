import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Writes a schema's client to its folder in `.generated`. */
export function generatePrismaClient(schema = 'schema') {
  // Generating a client needs no schema engine, which would otherwise be downloaded.
  const env = {
    ...process.env,
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
  };
  execFileSync(
    process.execPath,
    ['node_modules/prisma/build/index.js', 'generate', `--schema=prisma/${schema}.prisma`],
    {
      cwd: join(import.meta.dirname, '..'),
      env,
    },
  );
}
