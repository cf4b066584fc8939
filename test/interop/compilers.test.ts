// One app with no decorator on its classes, and the file of `jmapper types`, under every compiler.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { copySources, lastJson, run, workplace } from './installing.js';

const { pack, project } = workplace();
let tarball: string;
beforeAll(() => void (tarball = pack()));

const EXPECTED = {
  shown: {
    id: '7',
    createdAt: '1970-01-01T00:00:00.000Z',
    name: null,
    role: 0,
    address: { city: 'Oslo' },
    friends: { best: { email: 'bob@example.com' } },
    pets: [{ tricks: '2' }, { lives: 9 }],
  },
  changes: { age: 36, role: 1 },
  statusOfAdmin: 400,
};
const TEST = `import { writeFileSync } from 'node:fs';
import { runScenario } from './scenario';
declare const it: Function;
it('runs', async () => writeFileSync('result.json', JSON.stringify(await runScenario())), 60000);`;

const built = (command: string) => (app: string) => {
  rmSync(join(app, 'dist'), { recursive: true, force: true });
  run(app, 'npx', ...command.split(' '));
  return lastJson(run(app, process.execPath, 'dist/main.js'));
};
const tested = (command: string) => (app: string) => {
  writeFileSync(join(app, 'src/app.spec.ts'), TEST);
  run(app, 'npx', ...command.split(' '));
  rmSync(join(app, 'src/app.spec.ts'));
  return JSON.parse(readFileSync(join(app, 'result.json'), 'utf8'));
};
const nest = (major: number) =>
  ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${major}`);

describe.each([
  {
    name: 'esm-typescript6',
    type: 'module',
    module: 'nodenext',
    packages: [
      ...nest(12),
      '@nestjs/mapped-types@12',
      'typescript@6.0',
      'vitest@4',
      'esbuild@0.28',
    ],
    compilers: {
      'tsc for ES2021': built('tsc --target ES2021'),
      'tsc for ES2023': built('tsc --target ES2023'),
      esbuild: built(
        'esbuild src/main.ts --bundle --packages=external --platform=node --format=esm --outdir=dist',
      ),
      Vitest: tested('vitest run --globals src'),
    },
  },
  {
    name: 'cjs-typescript5',
    type: 'commonjs',
    module: 'commonjs',
    packages: [
      ...nest(11),
      '@nestjs/mapped-types@2',
      'typescript@5.9',
      'jest@30',
      'ts-jest@29',
      '@nestjs/cli@11',
      '@swc/core@1',
      '@swc/cli@0.7',
    ],
    compilers: {
      'tsc for ES2021': built('tsc'),
      SWC: built('nest build --builder swc'),
      'ts-jest': tested('jest --preset ts-jest src'),
    },
  },
])('$name', ({ name, type, module, packages, compilers }) => {
  let app: string;
  beforeAll(() => {
    app = project(name, { type }, [tarball, '@types/node@20', ...packages]);
    copySources('undecorated', app, type);
    const compilerOptions = {
      module,
      target: 'ES2021',
      types: ['node'],
      rootDir: type === 'module' ? 'src' : undefined,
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
    run(app, 'npx', 'jmapper', 'types');
  });

  it.each(Object.entries(compilers))('gives the right answers under %s', (_, answersOf) => {
    expect(answersOf(app)).toEqual(EXPECTED);
  });
});
