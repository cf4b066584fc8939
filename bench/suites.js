// Each suite runs its contenders and returns rows of { work, figure, ratio, target }.
import { compare, runWorker } from './compare.js';
import { WORKLOADS } from './workloads.js';

const HAND = 'hand-written';
const PEERS = { AutoMapper: 10, 'class-transformer': 100 };
const atMost = (limit) => ({ text: `at most ${limit}`, isMet: (ratio) => ratio <= limit });
const atLeast = (limit) => ({ text: `at least ${limit}`, isMet: (ratio) => ratio >= limit });
const versus = (ours, theirs, unit, digits = 0) =>
  `${ours.toFixed(digits)} vs ${theirs.toFixed(digits)} ${unit}`;

function against(work, ours, theirs, figure, unit, target, digits) {
  return {
    work,
    figure: versus(ours[figure], theirs[figure], unit, digits),
    ratio: ours[figure] / theirs[figure],
    target,
  };
}

function peerRows(work, ours, results) {
  return Object.entries(PEERS).map(([peer, factor]) =>
    against(
      `${work}: ${peer}'s time to ours`,
      results[peer],
      ours,
      'nanoseconds',
      'ns',
      atLeast(factor),
    ),
  );
}

export const SUITES = {
  objects(chart) {
    const calls = ['mapperFor', 'mapArray', 'getDestination'];
    return Object.keys(WORKLOADS).flatMap((work) => {
      const results = compare('objects', work, [HAND, ...calls, ...Object.keys(PEERS)]);
      chart.push({
        work,
        times: {
          [HAND]: results[HAND].nanoseconds,
          'nestjs-jmapper': results.mapperFor.nanoseconds,
          ...Object.fromEntries(
            Object.keys(PEERS).map((peer) => [peer, results[peer].nanoseconds]),
          ),
        },
      });
      const worst = (figure) =>
        results[calls.toSorted((a, b) => results[b][figure] - results[a][figure])[0]];
      return [
        ...calls.map((call) =>
          against(
            `${work}: ${call} time to hand-written`,
            results[call],
            results[HAND],
            'nanoseconds',
            'ns',
            atMost(1.2),
            1,
          ),
        ),
        against(
          `${work}: allocation, worst of the three`,
          worst('bytes'),
          results[HAND],
          'bytes',
          'B',
          atMost(1.2),
        ),
        ...peerRows(work, worst('nanoseconds'), results),
      ];
    });
  },

  dispatch: () =>
    ['map', 'mapInto'].flatMap((call) => {
      const results = compare('dispatch', call, [HAND, 'ours', ...Object.keys(PEERS)]);
      const work = `${call}, 20 of 200 mappings`;
      return [
        against(
          `${work}: time to hand-written`,
          results.ours,
          results[HAND],
          'nanoseconds',
          'ns',
          atMost(2),
          1,
        ),
        ...peerRows(work, results.ours, results),
      ];
    }),

  http: () =>
    ['Express', 'Fastify'].flatMap((adapter) => {
      const results = compare('http', adapter, [
        HAND,
        'empty interceptor',
        'ours',
        'ClassSerializerInterceptor',
      ]);
      return [
        against(
          `${adapter}: a hand-mapped route with an empty interceptor to one without`,
          results['empty interceptor'],
          results[HAND],
          'perSecond',
          '/s',
        ),
        against(
          `${adapter}: requests to a hand-mapped route's`,
          results.ours,
          results[HAND],
          'perSecond',
          '/s',
          atLeast(0.9),
        ),
        against(
          `${adapter}: requests to ClassSerializerInterceptor's`,
          results.ours,
          results.ClassSerializerInterceptor,
          'perSecond',
          '/s',
          atLeast(3),
        ),
      ];
    }),

  projection() {
    const results = compare('projection', 'sqljs', [HAND, 'ours']);
    return [
      against(
        "TypeORM list: load-all time to projection's",
        results[HAND],
        results.ours,
        'milliseconds',
        'ms',
        atLeast(3),
        1,
      ),
    ];
  },

  'start-up'() {
    const small = compare('start-up', '500', ['ours', 'AutoMapper']);
    const large = compare('start-up', '5000', ['ours']);
    return [
      against(
        "start-up, 500 mappings: time to AutoMapper's",
        small.ours,
        small.AutoMapper,
        'milliseconds',
        'ms',
        atMost(1),
      ),
      against(
        'start-up: 5,000 mappings to 500',
        large.ours,
        small.ours,
        'milliseconds',
        'ms',
        atMost(12),
      ),
    ];
  },

  types() {
    const { ours, tsc } = compare('types', '500', ['tsc', 'ours']);
    return [
      against(
        "jmapper types, 500 classes: time to tsc --noEmit's",
        ours,
        tsc,
        'milliseconds',
        'ms',
        atMost(1.5),
      ),
    ];
  },

  scale() {
    const run = (kind, count) => {
      const { milliseconds, bytes } = runWorker('scale', [kind, `${count}`]);
      return { milliseconds, megabytes: bytes / 1e6 };
    };
    const [small, large] = [run('array', 1e5), run('array', 1e6)];
    return [
      against(
        'hand-written: time for 1,000,000 items to 100,000',
        run(HAND, 1e6),
        run(HAND, 1e5),
        'milliseconds',
        'ms',
        undefined,
        1,
      ),
      against(
        'mapArray: time for 1,000,000 items to 100,000',
        large,
        small,
        'milliseconds',
        'ms',
        atMost(12),
        1,
      ),
      against(
        'mapArray: memory for 1,000,000 items to 100,000',
        large,
        small,
        'megabytes',
        'MB',
        atMost(12),
        1,
      ),
      against(
        'async iterable: heap for 1,000,000 items to 100,000',
        run('stream', 1e6),
        run('stream', 1e5),
        'megabytes',
        'MB',
        atMost(1.2),
        1,
      ),
    ];
  },
};
