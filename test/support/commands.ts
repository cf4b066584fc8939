import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** Runs a Node script, and returns its exit status with all that it printed. */
export function runNode(args: string[], cwd = ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

export const tsc = (...args: string[]) =>
  runNode([join(ROOT, 'node_modules/typescript/bin/tsc'), ...args]);

export const SUCCESS = { status: 0, output: '' };
