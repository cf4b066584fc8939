import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

function runWorker(worker, args) {
  const script = join(import.meta.dirname, 'workers', `${worker}.js`);
  const output = execFileSync(process.execPath, ['--expose-gc', script, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output.trim().split('\n').at(-1));
}

/** Checks that the contenders agree, then runs each in fresh processes, in turns, and keeps its best time. */
export function compare(worker, work, contenders, rounds = ROUNDS) {
  const digests = contenders.map(
    (contender) => runWorker(worker, [work, contender, 'check']).digest,
  );
  const odd = contenders.filter((_, index) => digests[index] !== digests[0]);
  if (odd.length > 0)
    throw new Error(`On ${work}, ${odd.join(', ')} gave other results than ${contenders[0]}`);

  const runs = Array.from({ length: rounds }, () =>
    contenders.map((contender) => runWorker(worker, [work, contender])),
  );
  const bestOf = (index) => Math.min(...runs.map((run) => Object.values(run[index])[0]));
  return Object.fromEntries(contenders.map((contender, index) => [contender, bestOf(index)]));
}
