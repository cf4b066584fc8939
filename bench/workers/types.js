// `jmapper types` against `tsc --noEmit`, on a Nest project with a file for each entity and its DTO.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answer } from '../measure.js';

const [count, contender] = process.argv.slice(2);
const ROOT = join(import.meta.dirname, '../..');
const folder = join(import.meta.dirname, '../.generated/types');
const COMMANDS = {
  ours: [join(ROOT, 'dist/esm/cli/bin.js'), 'types'],
  tsc: [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit'],
};

const fileOf = (index) => `
import { IsString } from 'class-validator';
import { type JMapperAPI, Profile } from 'nestjs-jmapper';
import type { Model${index >> 1} as Parent, Dto${index >> 1} as ParentDto } from './model${index >> 1}.js';
export class Model${index} {
  id!: number; name!: string; note!: string | null; createdAt!: Date; state!: 'on' | 'off';
  address!: { city: string; zip?: number }; parent?: Parent; others!: Parent[];
}
export class Dto${index} {
  id!: string; @IsString() name!: string; note!: string | null; createdAt!: string; state!: string;
  address!: { city: string }; parent?: ParentDto; others!: ParentDto[];
}
@Profile()
export class Profile${index} {
  configure(api: JMapperAPI): void { api.mapping(Model${index}, Dto${index}); }
}`;

rmSync(folder, { recursive: true, force: true });
mkdirSync(join(folder, 'src'), { recursive: true });
for (let index = 0; index < count / 2; index++)
  writeFileSync(join(folder, `src/model${index}.ts`), fileOf(index));
const compilerOptions = {
  target: 'ES2023',
  module: 'nodenext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
};
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

const began = performance.now();
execFileSync(process.execPath, COMMANDS[contender], { cwd: folder });
const milliseconds = performance.now() - began;

const classesSeen = () =>
  contender === 'ours'
    ? readFileSync(join(folder, 'src/jmapper.types.ts'), 'utf8').match(/recordClass\(/g).length
    : Number(count);
await answer({ outputs: classesSeen, sample: () => milliseconds });
