import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runNode, SUCCESS } from '../support/commands.js';
import { BIN, project } from './project.js';

const dto = (fields: string) => `export class Dto { ${fields} }`;
const FILES = {
  'src/dto.ts': dto('id!: number; name!: string'),
  'src/main.ts': `
    import './jmapper.types.js';
    import { createMapper } from 'nestjs-jmapper/core';
    import { Dto } from './dto.js';
    const warnings: string[] = [];
    createMapper({ profiles: [(api) => api.mapping(Object, Dto)], onWarning: (it) => warnings.push(it.message) });
    console.log(JSON.stringify(warnings));`,
};
const failure = (text: string) => ({ status: 2, output: expect.stringContaining(text) });

describe('a stale file', () => {
  it('fails to compile, fails --check and warns at start-up, and the command mends it', () => {
    const app = project('stale', FILES, { target: 'ES2022' });
    expect(app.jmapper('types', '--check')).toEqual({
      status: 1,
      output: expect.stringContaining('is missing'),
    });
    expect(existsSync(join(app.folder, 'src/jmapper.types.ts'))).toBe(false);
    app.jmapper('types');
    const before = app.read();

    app.write('src/dto.ts', dto('id!: number'));
    expect(app.compile().output).toContain('the field name is gone. Run: npx jmapper types');
    app.write('src/dto.ts', dto('id!: number; name!: string; age?: number'));
    expect(app.compile().output).toContain('the field age is new. Run: npx jmapper types');
    expect(app.run()).toEqual([expect.stringMatching(/^Dto: .*jmapper.types.ts lacks/)]);
    expect([app.jmapper('types', '--check').status, app.read()]).toEqual([1, before]);

    app.write('src/jmapper.types.ts', `<<<<<<< ours\n${before}`);
    app.write('src/wrong.ts', "export const wrong: number = 'text';");
    expect(app.jmapper('types')).toEqual({
      status: 0,
      output: 'Wrote src/jmapper.types.ts, with 1 class.\n',
    });
    app.write('src/wrong.ts', 'export {};');
    expect([app.compile(), app.run()]).toEqual([SUCCESS, []]);
  });

  it('is written again by --watch', async () => {
    const app = project('watch', FILES);
    const child = spawn(process.execPath, [BIN, 'types', '--watch', '--out', 'src/deep/types.ts'], {
      cwd: app.folder,
    });
    const until = (text: string) =>
      vi.waitFor(() => expect(app.read('src/deep/types.ts')).toContain(text), { timeout: 60_000 });
    try {
      await until("from '../dto.js'");
      app.write('src/dto.ts', dto('id!: string'));
      await until('id: String');
    } finally {
      child.kill();
    }
  });
});

describe('the command', () => {
  it('explains itself, and refuses what it does not know', () => {
    const app = project('usage', FILES);
    expect(app.jmapper('--help')).toEqual({
      status: 0,
      output: expect.stringMatching(/--project[^]*--out[^]*--check[^]*--watch/),
    });
    expect(app.jmapper()).toEqual(failure('Usage'));
    expect(app.jmapper('types', '--chek')).toEqual(failure('--chek'));
    expect(app.jmapper('types', '--check', '--watch')).toEqual(failure('not both'));
    expect(app.jmapper('types', '--out', 'types.json')).toEqual(failure('.ts file'));
    expect(app.jmapper('types', '--out', 'src/dto.ts')).toEqual(
      failure('was not written by this command'),
    );
    expect(app.read('src/dto.ts')).toBe(FILES['src/dto.ts']);
  });

  it('leaves the old file for a tsconfig that is missing or broken', () => {
    const app = project('broken', FILES);
    app.jmapper('types');
    const before = app.read();
    expect(app.jmapper('types', '--project', 'none.json')).toEqual(failure('There is no'));
    for (const text of [
      '{ "compilerOptions": ',
      '{ "extends": "./none.json" }',
      '{ "compilerOptions": { "target": "ES1" } }',
    ]) {
      app.write('tsconfig.json', text);
      expect(app.jmapper('types'), text).toEqual(failure('cannot be used'));
    }
    app.write('tsconfig.json', '{ "files": [], "references": [{ "path": "./app" }] }');
    expect(app.jmapper('types')).toEqual(failure('no files of its own'));
    expect(app.read()).toBe(before);
  });

  it.each(['4.9.5', '7.1.2'])('refuses TypeScript %s', (version) => {
    const app = project('version', {
      ...FILES,
      'node_modules/typescript/package.json': JSON.stringify({ version }),
    });
    expect(app.jmapper('types')).toEqual(failure(`TypeScript ${version} is installed`));
  });

  it("asks for the app's own TypeScript, and does not use another", () => {
    const folder = mkdtempSync(join(tmpdir(), 'jmapper-bare-'));
    writeFileSync(join(folder, 'tsconfig.json'), '{}');
    vi.stubEnv('NODE_PATH', '');
    expect(runNode([BIN, 'types'], folder)).toEqual(failure('TypeScript is not installed'));
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
});
