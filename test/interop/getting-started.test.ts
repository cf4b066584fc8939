// Follows docs/getting-started.md, from `nest new` on, with the packed package.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ROOT } from '../support/commands.js';
import { run, workplace } from './installing.js';

const PAGE = readFileSync(join(ROOT, 'docs/getting-started.md'), 'utf8');
const FILES = [...PAGE.matchAll(/^```ts\n\/\/ (\S+)\n(.*?)^```$/gms)];
const { scratch, pack } = workplace();
beforeAll(() => void pack());

it.each(['12', '11'])('gives a working app in Nest %s', (major) => {
  const command = (start: string) =>
    PAGE.split('\n')
      .find((line) => line.startsWith(start))!
      .replaceAll('@12', `@${major}`)
      .replace('notes', `notes${major}`)
      .split(' ')
      .filter((word) => major === '12' || word !== '--no-observe')
      .slice(1);
  run(
    scratch,
    'npx',
    '--yes',
    ...command('npx @nestjs/cli'),
    '--skip-git',
    '--skip-install',
    '--package-manager',
    'npm',
  );
  const app = join(scratch, `notes${major}`);
  run(app, 'npm', ...command('npm install'), '--prefer-offline');
  for (const [, file, code] of FILES) {
    mkdirSync(dirname(join(app, file!)), { recursive: true });
    writeFileSync(join(app, file!), major === '12' ? code! : code!.replaceAll(".js';", "';"));
  }

  expect(run(app, 'npx', ...command('npx jmapper'))).not.toMatch(/skip|unknown/i);
  run(app, 'npm', 'run', 'build');
  run(
    app,
    'npm',
    'run',
    'test:e2e',
    '--',
    major === '12' ? '--reporter=json' : '--json',
    '--outputFile=report.json',
  );
  expect(JSON.parse(readFileSync(join(app, 'report.json'), 'utf8'))).toMatchObject({
    numPassedTests: 4,
    success: true,
  });
});
