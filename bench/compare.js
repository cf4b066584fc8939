import { fork } from 'node:child_process';
import { join } from 'node:path';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

/** A worker in a process of its own, which answers one question at a time. */
export function startWorker(script, args = []) {
  const child = fork(join(import.meta.dirname, script), args, { execArgv: ['--expose-gc'] });
  const next = () =>
    new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${script} ${args.join(' ')} has failed`));
      child.once('exit', fail).once('message', (answer) => {
        child.off('exit', fail);
        resolve(answer);
      });
    });
  return {
    ready: next(),
    ask: (question) => (child.send(question), next()),
    stop: () => child.kill(),
  };
}

const lowerQuartile = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 4)];

/**
 * Each contender's time. They take short samples in turns, so that a slow spell of the machine hits all alike.
 * Other work only ever adds time, so a round counts its lower quartile, and the best round counts.
 */
export async function compare(worker, work, contenders, { samples = 20, rounds = ROUNDS } = {}) {
  const results = [];
  for (let round = 0; round < rounds; round++) {
    const workers = [];
    try {
      for (const contender of contenders) {
        workers.push(startWorker(`workers/${worker}.js`, [work, contender]));
        await workers.at(-1).ready;
      }
      const digests = [];
      for (const each of workers) digests.push(await each.ask('outputs'));
      const odd = contenders.filter((_, index) => digests[index] !== digests[0]);
      if (odd.length > 0)
        throw new Error(`On ${work}, ${odd.join(', ')} gave other results than ${contenders[0]}`);

      const times = workers.map(() => []);
      for (let sample = 0; sample < samples; sample++)
        for (const [index, each] of workers.entries()) times[index].push(await each.ask('sample'));
      results.push(times.map(lowerQuartile));
    } finally {
      for (const each of workers) each.stop();
    }
  }
  const bestOf = (index) => Math.min(...results.map((it) => it[index]));
  return Object.fromEntries(contenders.map((contender, index) => [contender, bestOf(index)]));
}
