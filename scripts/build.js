// Builds the library twice, as ES modules and as CommonJS.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
for (const project of ['lib/tsconfig.json', 'lib/tsconfig.cjs.json']) {
  execFileSync(process.execPath, [tsc, '--project', project], { stdio: 'inherit' });
}
chmodSync('dist/esm/cli/bin.js', 0o755);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
