// Finds the app's tsconfig, its TypeScript and the file to write.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type ts from 'typescript';
import { CommandError } from './command-error.js';

export interface Setup {
  /** The app's own copy. */
  readonly typescript: typeof ts;
  readonly configFile: string;
  readonly out: string;
}

const FILE_NAME = 'jmapper.types.ts';

export function findSetup(project: string | undefined, out: string | undefined): Setup {
  const given = resolve(project ?? monorepoConfig() ?? '.');
  const path = existsSync(given) && statSync(given).isDirectory() ? configIn(given) : given;
  if (!existsSync(path))
    throw new CommandError(
      `There is no ${path}. Run this in your app's folder, or give --project.`,
    );
  const configFile = realpathSync(path);
  const folder = dirname(configFile);
  const outFile =
    out === undefined
      ? join(folder, existsSync(join(folder, 'src')) ? 'src' : '', FILE_NAME)
      : resolve(out);
  if (!/(?<!\.d)\.[cm]?ts$/.test(outFile)) throw new CommandError('--out must name a .ts file.');
  return { typescript: loadTypeScript(configFile), configFile, out: outFile };
}

/** An app or a library of a Nest monorepo has no plain tsconfig.json. */
function configIn(folder: string): string {
  const files = ['tsconfig.json', 'tsconfig.app.json', 'tsconfig.lib.json'].map((it) =>
    join(folder, it),
  );
  return files.find((file) => existsSync(file)) ?? join(folder, 'tsconfig.json');
}

/** A Nest monorepo's root has no app of its own, so its default app is meant, as for `nest build`. */
function monorepoConfig(): string | undefined {
  try {
    const { monorepo, compilerOptions } = JSON.parse(readFileSync('nest-cli.json', 'utf8')) as {
      monorepo?: boolean;
      compilerOptions?: { tsConfigPath?: string };
    };
    return monorepo ? compilerOptions?.tsConfigPath : undefined;
  } catch {
    return undefined;
  }
}

function loadTypeScript(configFile: string): typeof ts {
  const fix =
    'The command needs TypeScript 5 or 6 in your app: npm install --save-dev typescript@6';
  const appRequire = createRequire(configFile);
  let version: string;
  try {
    ({ version } = appRequire('typescript/package.json') as { version: string });
  } catch {
    throw new CommandError(`TypeScript is not installed. ${fix}`);
  }
  if (!/^[56]\./.test(version))
    throw new CommandError(`TypeScript ${version} is installed. ${fix}`);
  return appRequire('typescript') as typeof ts;
}
