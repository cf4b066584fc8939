// Installs the package as a user does, in apps outside the checkout.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ROOT } from '../support/commands.js';

export function run(cwd: string, command: string, ...args: string[]) {
  // Without what `npm test` has set, such as this folder's ignore-scripts.
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^npm_config_(ignore_scripts|legacy_peer_deps|(local_)?prefix)$|^NODE_(ENV|PATH)$/i.test(
        name,
      ),
  );
  const env = { ...Object.fromEntries(inherited), SCARF_ANALYTICS: 'false' };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export const lastJson = (output: string) => JSON.parse(output.trim().split('\n').at(-1)!);

/** A folder for one test file's apps. */
export function workplace() {
  const scratch = mkdtempSync(join(tmpdir(), 'jmapper-apps-'));
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));
  return {
    scratch,
    pack() {
      run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
      return join(
        scratch,
        readdirSync(scratch).find((file) => file.endsWith('.tgz'))!,
      );
    },
    project(name: string, manifest: object, packages: string[]) {
      const folder = join(scratch, name);
      mkdirSync(folder);
      writeFileSync(
        join(folder, 'package.json'),
        JSON.stringify({ name, private: true, ...manifest }),
      );
      run(folder, 'npm', 'install', '--prefer-offline', ...packages);
      return folder;
    },
  };
}

/** Copies a folder of `apps/` to an app's `src`. A CommonJS app imports with no file endings. */
export function copySources(from: string, app: string, type: string) {
  mkdirSync(join(app, 'src'));
  for (const file of readdirSync(join(import.meta.dirname, 'apps', from))) {
    const code = readFileSync(join(import.meta.dirname, 'apps', from, file), 'utf8');
    writeFileSync(
      join(app, 'src', file),
      type === 'module' ? code : code.replaceAll(".js';", "';"),
    );
  }
}
