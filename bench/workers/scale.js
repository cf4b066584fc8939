// Time and memory for a long array, and memory for a long stream.
import { createMapper, MapResponse } from 'nestjs-jmapper';
import { jmapperApi } from '../libraries.js';
import { serve } from '../serve.js';
import { WORKLOADS } from '../workloads.js';

const [kind, count] = [process.argv[2], Number(process.argv[3])];
const workload = WORKLOADS.flat();

function liveBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const mapper = createMapper({ profiles: [jmapperApi([workload])] });

function array(mapAll) {
  const inputs = Array.from({ length: count }, (_, index) => workload.make(index));
  const runs = Array.from({ length: 7 }, () => {
    const before = liveBytes();
    const start = performance.now();
    const outputs = mapAll(inputs);
    const milliseconds = performance.now() - start;
    return { milliseconds, bytes: liveBytes() - before, length: outputs.length };
  });
  if (runs.some((run) => run.length !== count)) throw new Error('Items are missing');
  return {
    milliseconds: Math.min(...runs.map((run) => run.milliseconds)),
    bytes: Math.max(...runs.map((run) => run.bytes)),
  };
}

async function stream() {
  let bytes = 0;
  async function* rows() {
    for (let index = 0; index < count; index++) {
      if (index % (count / 10) === 0) bytes = Math.max(bytes, liveBytes());
      yield workload.make(index);
    }
  }
  const { url, close } = await serve('Express', workload, rows, [MapResponse([workload.Dto])]);
  let lines = 0;
  for await (const chunk of (await fetch(url)).body)
    for (const byte of chunk) if (byte === 10) lines++;
  await close();
  if (lines !== count) throw new Error('Items are missing');
  return { bytes };
}

const KINDS = {
  array: () => array((inputs) => mapper.mapArray(inputs, workload.Dto)),
  'hand-written': () => array((inputs) => inputs.map(workload.byHand)),
  stream,
};
console.log(JSON.stringify(await KINDS[kind]()));
