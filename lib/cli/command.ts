import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { CommandError } from './command-error.js';
import { FIRST_LINE, generate, type Generated } from './generate.js';
import { loadProject, watchProject } from './project.js';
import { findSetup } from './setup.js';

const HELP = `Usage: jmapper types [options]

Writes the TypeScript types of the classes that you map into one file, so that the mapper knows
them at run time. Commit that file, and import it once: import './jmapper.types.js';
It reads your code with your own TypeScript, and runs none of it.

Options:
  -p, --project <path>  The tsconfig, or its folder. Default: tsconfig.json
  -o, --out <path>      The file to write. Default: src/jmapper.types.ts beside the tsconfig
      --check           Write nothing, and exit with 1 if the file would change
      --watch           Write the file again whenever the types change
  -h, --help            Show this text

Exit codes: 0 done, 1 the file is stale (--check), 2 the command could not run.`;

const OPTIONS = {
  project: { type: 'string', short: 'p' },
  out: { type: 'string', short: 'o' },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Returns the exit code. */
export function runCommand(args: string[]): number {
  try {
    return run(args);
  } catch (error) {
    const isOfUse = error instanceof CommandError || (error instanceof Error && 'code' in error);
    console.error('jmapper:', isOfUse ? error.message : error);
    return 2;
  }
}

function run(args: string[]): number {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return (console.log(HELP), 0);
  if (positionals.join(' ') !== 'types')
    throw new CommandError(`The one command is 'types'.\n\n${HELP}`);
  if (values.check && values.watch) throw new CommandError('Give --check or --watch, not both.');

  const setup = findSetup(values.project, values.out);
  requireOurs(setup.out);
  if (values.watch)
    return (watchProject(setup, (project) => write(generate(project), setup.out)), 0);
  const generated = generate(loadProject(setup));
  return values.check ? check(generated, setup.out) : (write(generated, setup.out), 0);
}

function check({ text }: Generated, out: string): number {
  if (read(out) === text) return (console.log(`${shown(out)} is up to date.`), 0);
  console.error(
    `${shown(out)} is ${existsSync(out) ? 'stale' : 'missing'}. Run: npx jmapper types`,
  );
  return 1;
}

function write({ text, classCount, notes }: Generated, out: string): void {
  const isChanged = read(out) !== text;
  if (isChanged) {
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text);
  }
  const count = classCount === 1 ? '1 class' : `${classCount} classes`;
  console.log(
    isChanged
      ? `Wrote ${shown(out)}, with ${count}.`
      : `${shown(out)} is up to date, with ${count}.`,
  );
  for (const note of notes) console.log(`  ${note}`);
}

/** A slip in --out must not cost anyone a file. One with a merge conflict has its head further down. */
function requireOurs(out: string): void {
  const text = read(out) ?? '';
  if (text.trim() !== '' && !text.includes(FIRST_LINE))
    throw new CommandError(
      `${shown(out)} was not written by this command. Give --out another file.`,
    );
}

/** Git may have checked it out with Windows line ends. */
function read(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : undefined;
}

function shown(file: string): string {
  return relative(process.cwd(), file);
}
