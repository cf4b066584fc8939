// A route that returns 100 rows, under a bounded load from a second process.
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { ClassSerializerInterceptor, UseInterceptors } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { MapResponse } from 'nestjs-jmapper';
import { answer } from '../measure.js';
import { serve } from '../serve.js';
import { WORKLOADS } from '../workloads.js';

const [adapter, contender] = process.argv.slice(2);
const workload = WORKLOADS.flat();
const pages = Array.from({ length: 8 }, (_, page) =>
  Array.from({ length: 100 }, (_, row) => workload.make(page * 100 + row)),
);
let requests = 0;
const nextPage = () => pages[requests++ % pages.length];

const CONTENDERS = {
  'hand-written': () => [async () => nextPage().map(workload.byHand), []],
  'empty interceptor': () => [
    async () => nextPage().map(workload.byHand),
    [UseInterceptors({ intercept: (_, next) => next.handle() })],
  ],
  ours: () => [async () => nextPage(), [MapResponse([workload.Dto])]],
  ClassSerializerInterceptor() {
    Exclude()(workload.Source.prototype, 'passwordHash');
    return [async () => nextPage(), [UseInterceptors(ClassSerializerInterceptor)]];
  },
};
const { url, close } = await serve(adapter, workload, ...CONTENDERS[contender]());

async function load(seconds) {
  const autocannon = createRequire(import.meta.url).resolve('autocannon/autocannon.js');
  const { stdout } = await promisify(execFile)(process.execPath, [
    autocannon,
    '--json',
    '--connections',
    '10',
    '--duration',
    `${seconds}`,
    url,
  ]);
  const result = JSON.parse(stdout);
  if (result.errors > 0 || result.non2xx > 0) throw new Error(`${contender} failed some requests`);
  return result.requests.max;
}

await answer({
  outputs: async () => (await fetch(url)).json(),
  figures: async () => ({ perSecond: await load(4) }),
});
await close();
