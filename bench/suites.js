// Each suite yields rows of { work, unit, times, target, chart }. Ours is measured against the first of the times.
import { findPostgres, startPostgres } from '../scripts/postgres.js';
import { compare } from './compare.js';
import { WORKLOADS } from './workloads.js';

const HAND = 'hand-written';
const PEERS = ['AutoMapper', 'class-transformer'];
const ADAPTERS = ['Express', 'Fastify'];

/** Targets for the base's time divided by ours. */
const asFast = (factor) => ({ text: `${factor} times as fast`, isMet: (speed) => speed >= factor });
const asSlow = (factor) => ({
  text: `at most ${factor} times the time`,
  isMet: (speed) => 1 / speed <= factor,
});

export const SUITES = {
  async *responses() {
    for (const adapter of ADAPTERS) {
      yield {
        work: `${adapter} route, 100 rows with two dates`,
        unit: 'µs of CPU',
        times: await compare('responses', `${adapter} 2`, [HAND, 'ours', ...PEERS]),
        target: asFast(1.3),
        chart: adapter === 'Express',
      };
      yield {
        work: `${adapter} route, 100 rows with no dates`,
        unit: 'µs of CPU',
        times: await compare('responses', `${adapter} 0`, [HAND, 'ours']),
        target: asFast(0.95),
      };
    }
  },

  async *requests() {
    const parts = { body: '@MapBody, 20 lines', query: '@MapQuery, 4 fields' };
    for (const adapter of ADAPTERS)
      for (const [part, work] of Object.entries(parts))
        yield {
          work: `${adapter} ${work}`,
          unit: 'µs of CPU',
          times: await compare('requests', `${adapter} ${part}`, [HAND, 'ours']),
          target: asFast(0.95),
        };
  },

  async *queries() {
    if (!findPostgres())
      return console.error('Skipped the suite queries: PostgreSQL is not installed.');
    const { url, stop } = await startPostgres();
    try {
      yield {
        work: 'findAs, 100 orders with a customer and 5 lines',
        unit: 'ms',
        times: await compare('queries', `${url}/postgres`, [HAND, 'ours', 'projection']),
        target: asFast(3),
        chart: true,
      };
    } finally {
      stop();
    }
  },

  async *objects() {
    for (const work of Object.keys(WORKLOADS))
      yield {
        work: `mapperFor, ${work}`,
        unit: 'ns',
        times: await compare('objects', work, [HAND, 'ours', 'mapArray', ...PEERS]),
        target: asSlow(1.25),
        chart: work === 'nested',
      };
  },

  async *dispatch() {
    for (const call of ['map', 'mapInto'])
      yield {
        work: `${call}, 20 of 200 mappings`,
        unit: 'ns',
        times: await compare('dispatch', call, [HAND, 'ours', ...PEERS]),
      };
  },

  async *'start-up'() {
    yield {
      work: 'Start-up, 500 mappings',
      unit: 'ms',
      times: await compare('start-up', '500', ['AutoMapper', 'ours'], { samples: 1, rounds: 15 }),
      target: asSlow(1.5),
    };
  },

  async *types() {
    yield {
      work: 'jmapper types, 500 classes',
      unit: 'ms',
      times: await compare('types', '500', ['tsc', 'ours'], { samples: 1 }),
      target: asSlow(1.5),
    };
  },
};
