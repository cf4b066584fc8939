import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../support/commands.js';
import { copySources, lastJson, run, workplace } from './installing.js';

const { scratch, pack, project } = workplace();
const nodes: Record<string, string> = {};
let tarball: string;

beforeAll(() => {
  tarball = pack();
  for (const version of ['20', '22', '24']) {
    nodes[version] = process.versions.node.startsWith(`${version}.`)
      ? process.execPath
      : join(project(`node${version}`, {}, [`node@${version}`]), 'node_modules/node/bin/node');
    expect(run(scratch, nodes[version], '--version')).toMatch(`v${version}.`);
  }
});

describe('the package', () => {
  let bare: string;
  const installed = (folder: string) => join(folder, 'node_modules/nestjs-jmapper');
  beforeAll(() => {
    bare = project('bare', {}, [tarball]);
    cpSync(join(import.meta.dirname, 'apps/core.mjs'), join(bare, 'core.mjs'));
  });

  it('passes publint and arethetypeswrong', () => {
    const tool = (name: string, ...args: string[]) =>
      run(import.meta.dirname, join(import.meta.dirname, 'node_modules/.bin', name), ...args);
    expect(tool('publint', 'run', tarball, '--strict')).not.toMatch(/Errors|Warnings/);
    expect(tool('attw', tarball, '--exclude-entrypoints', 'jmapper.xsd')).toContain(
      'No problems found',
    );
  });

  it.each(['20', '22', '24'])(
    'runs its core on Node %s with no Nest and no other library installed',
    (version) => {
      expect(
        ['@nestjs', 'rxjs', 'typeorm', 'class-transformer', 'typescript'].filter((name) =>
          existsSync(join(bare, 'node_modules', name)),
        ),
      ).toEqual([]);
      expect(lastJson(run(bare, nodes[version]!, 'core.mjs'))).toEqual({
        results: [{ b: 1 }, { b: 1 }],
        isOneCopy: true,
        projection: 'function',
      });
    },
  );

  it('installs from a git URL with the very files of the tarball', () => {
    const repository = join(scratch, 'repository');
    const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
      .trim()
      .split('\n');
    for (const file of files.filter((it) => existsSync(join(ROOT, it))))
      cpSync(join(ROOT, file), join(repository, file));
    run(repository, 'git', 'init', '--quiet');
    run(repository, 'git', 'add', '.');
    run(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '--quiet',
      '--message',
      'Snapshot',
    );
    const fromGit = project('from-git', {}, [`git+${pathToFileURL(repository).href}`]);

    const contents = (folder: string) =>
      (readdirSync(installed(folder), { recursive: true }) as string[])
        .filter((file) => /\.\w+$/.test(file))
        .sort()
        .map((file) => [file, readFileSync(join(installed(folder), file), 'utf8')]);
    expect(contents(bare).length).toBeGreaterThan(100);
    expect(contents(fromGit)).toEqual(contents(bare));
  });
});

const SHARED = [
  'class-validator@0.15',
  'class-transformer@0.5',
  '@types/node@20',
  '@nestjs/cli@11',
];
const nest = (major: number) =>
  ['common', 'core', 'platform-express', 'swagger'].map((name) => `@nestjs/${name}@${major}`);
const expected = (hasPlugin: boolean) => ({
  echo: [
    { note: 'none', owner: 'u1', isPaid: false, lines: [{ quantity: 2, size: 'S', cost: 5 }] },
  ],
  view: { owner: 'u1', lines: [{ quantity: '2' }] },
  patch: { lines: [{ quantity: 2, size: 'S' }] },
  invalid: expect.objectContaining({
    statusCode: 400,
    message: ['[0].lines.0.quantity must be a string'],
  }),
  unconvertible: expect.objectContaining({
    statusCode: 400,
    message: [expect.stringMatching(/^lines\[0\]\.quantity: /)],
  }),
  plugin: hasPlugin && { isPaid: 'false', lines: [{ quantity: '1' }] },
  swagger: ['schemas/OrderInput', 'schemas/OrderDto'],
});

describe.each([
  {
    name: 'nest12-esm',
    type: 'module',
    packages: [...nest(12), 'typescript@6.0'],
    module: 'nodenext',
    target: 'ES2023',
    cli: { plugins: ['@nestjs/swagger'] },
  },
  {
    name: 'nest11-cjs',
    type: 'commonjs',
    packages: [...nest(11), 'typescript@5.9', 'jest@30', 'ts-jest@29', '@types/jest@30'],
    module: 'commonjs',
    target: 'ES2021',
    cli: { plugins: ['@nestjs/swagger'] },
  },
  {
    name: 'nest12-swc',
    type: 'commonjs',
    packages: [...nest(12), 'typescript@6.0', '@swc/core@1', '@swc/cli@0.7'],
    module: 'nodenext',
    target: 'ES2023',
    cli: { builder: 'swc' },
  },
])('an app: $name', ({ name, type, packages, module, target, cli }) => {
  let app: string;
  beforeAll(() => {
    app = project(name, { type }, [tarball, ...SHARED, ...packages]);
    copySources('src', app, type);
    const compilerOptions = {
      module,
      target,
      rootDir: 'builder' in cli ? undefined : 'src',
      outDir: 'dist',
      strict: true,
      skipLibCheck: true,
      esModuleInterop: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    writeFileSync(
      join(app, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['src'] }),
    );
    writeFileSync(
      join(app, 'nest-cli.json'),
      JSON.stringify({ sourceRoot: 'src', compilerOptions: cli }),
    );
    run(app, 'npx', 'nest', 'build');
  });

  it.each(['20', '22', '24'])('maps its routes on Node %s', (version) => {
    expect(lastJson(run(app, nodes[version]!, 'dist/main.js'))).toEqual(expected('plugins' in cli));
  });

  if (packages.includes('jest@30')) {
    it.each(['20', '22', '24'])('maps them under Jest on Node %s', (version) => {
      const test =
        "it('runs', async () => require('node:fs').writeFileSync('jest.json', JSON.stringify(await require('./scenario').runScenario())), 60000);";
      writeFileSync(join(app, 'src/app.spec.ts'), test);
      rmSync(join(app, 'jest.json'), { force: true });
      run(app, nodes[version]!, 'node_modules/jest/bin/jest.js', '--preset', 'ts-jest', 'src');
      expect(JSON.parse(readFileSync(join(app, 'jest.json'), 'utf8'))).toEqual(expected(false));
    });
  }
});
