// A PostgreSQL cluster of its own on a loopback port, for the interop tests and the benchmark.
import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const DEBIAN = '/usr/lib/postgresql';

/** The folder of the server's programs, if they are installed. */
export function findPostgres() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  return [
    ...versions.map((version) => join(DEBIAN, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ].find((folder) => existsSync(join(folder, 'initdb')));
}

export async function startPostgres() {
  const programs = findPostgres();
  if (!programs)
    throw new Error("PostgreSQL's initdb was not found. Install the postgresql package.");
  const data = mkdtempSync(join(tmpdir(), 'jmapper-postgres-'));
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (user) chownSync(data, user.uid, user.gid);
  const run = (program, ...args) =>
    execFileSync(join(programs, program), ['-D', data, ...args], { ...user, cwd: data });

  const port = await freePort();
  const settings = `-p ${port} -h 127.0.0.1 -k ${data} -c fsync=off -c timezone=UTC`;
  run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  run('pg_ctl', 'start', '-w', '-l', join(data, 'log'), '-o', settings);
  return {
    url: `postgres://postgres@127.0.0.1:${port}`,
    stop() {
      run('pg_ctl', 'stop', '-m', 'immediate');
      rmSync(data, { recursive: true, force: true });
    },
  };
}

async function freePort() {
  const server = createServer();
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}
