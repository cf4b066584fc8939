import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, runNode, tsc } from '../support/commands.js';

export const BIN = join(ROOT, 'dist/esm/cli/bin.js');

const OPTIONS = {
  target: 'ES2021',
  module: 'nodenext',
  types: ['node'],
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir: '.',
  outDir: 'out',
};

/** An app in a folder of this package, where it finds the built library by its name. */
export function project(
  name: string,
  files: Record<string, string>,
  options: object = {},
  parent = import.meta.dirname,
) {
  const folder = join(parent, '.generated', name);
  const write = (file: string, text: string) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  };
  rmSync(folder, { recursive: true, force: true });
  write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: { ...OPTIONS, ...options }, exclude: ['out'] }),
  );
  for (const [file, text] of Object.entries(files)) write(file, text);
  return {
    folder,
    write,
    read: (file = 'src/jmapper.types.ts') => readFileSync(join(folder, file), 'utf8'),
    jmapper: (...args: string[]) => runNode([BIN, ...args], folder),
    compile: () => tsc('--project', folder),
    /** What the compiled app prints as JSON. */
    run() {
      const { status, output } = runNode(['out/src/main.js'], folder);
      if (status !== 0) throw new Error(output);
      return JSON.parse(output);
    },
  };
}
