import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, tsc } from './commands.js';

/**
 * Makes one module of each page's `ts` blocks. A line `x; // => y` asserts that x equals y,
 * and `x; // throws CODE` that it fails with that code.
 */
function moduleOf(page: string): string {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```ts\n(.*?)^```$/gms)].map(
    (match) => match[1],
  );
  const code = blocks
    .join('\n')
    .replace(/^(\S.*);\s\/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
    .replace(
      /^(\S.*);\s\/\/ throws (\w+)$/gm,
      "expect(() => $1).toThrow(expect.objectContaining({ code: '$2' }));",
    );
  if (/\/\/ (=>|throws)/.test(code)) throw new Error(`${page} has a result that is not checked`);
  return `import { expect } from 'vitest';\n${code}\nexport {};\n`;
}

/** Compiles the pages' examples strictly, against the built package. */
export function compileExamples(pages: string[], folder: string, paths: object = {}) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const fileOf = (page: string, ending: string) => join(folder, basename(page, '.md') + ending);
  for (const page of pages) writeFileSync(fileOf(page, '.ts'), moduleOf(page));
  const config = {
    extends: join(ROOT, 'tsconfig.json'),
    compilerOptions: { paths, rootDir: '.', outDir: '.' },
    include: ['*.ts'],
    exclude: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  return { result: tsc('--project', folder), run: (page: string) => import(fileOf(page, '.js')) };
}
