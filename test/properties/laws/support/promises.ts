import { setImmediate as nextTurn } from 'node:timers/promises';
import { chance } from './law.js';

/** Makes functions async. Some answer at once and some turns later, so results come in any order. */
export function delays(seed: number) {
  let [started, pending] = [0, 0];
  const counts = { rejections: 0 };
  async function later(run: () => unknown, turns: number) {
    pending++;
    try {
      for (let turn = 0; turn < turns; turn++) await nextTurn();
      return run();
    } catch (error) {
      counts.rejections++;
      throw error;
    } finally {
      pending--;
    }
  }
  return {
    counts,
    wrap:
      (run: (...args: any[]) => unknown) =>
      (...args: unknown[]) =>
        later(() => run(...args), Math.floor(chance(seed, `call ${started++} of all`) * 3)),
    /** Waits for the work that a failed call left behind, and for Node to report its rejections. */
    async settled() {
      do await nextTurn();
      while (pending > 0);
      await nextTurn();
    },
  };
}

/** The rejections that nothing handled while `run` ran. They are kept from the test runner. */
export async function unhandledDuring<T>(run: () => Promise<T>) {
  const unhandled: unknown[] = [];
  const others = process.listeners('unhandledRejection');
  const note = (reason: unknown) => unhandled.push(reason);
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', note);
  try {
    return { result: await run(), unhandled };
  } finally {
    process.off('unhandledRejection', note);
    for (const listener of others) process.on('unhandledRejection', listener);
  }
}
