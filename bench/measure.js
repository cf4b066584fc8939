// The parts that run inside a contender's own process.
import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { GCProfiler, getHeapStatistics } from 'node:v8';

const WARM_UP_MS = 300;
const SAMPLE_MS = 25;
const SAMPLES = 15;

/** Equal for equal outputs, class names included. */
export function digest(outputs) {
  const text = inspect(outputs, { depth: null, maxArrayLength: null, sorted: true });
  return createHash('sha256').update(text).digest('hex');
}

function repeatFor(milliseconds, batch) {
  const start = performance.now();
  let batches = 0;
  do {
    batch();
    batches++;
  } while (performance.now() - start < milliseconds);
  return { batches, elapsed: performance.now() - start };
}

/** Time and allocation for each of the `size` objects that one `batch()` maps. */
export function measure(batch, size) {
  repeatFor(WARM_UP_MS, batch);
  const samples = Array.from({ length: SAMPLES }, () => repeatFor(SAMPLE_MS, batch));
  // Other work on the machine only ever adds time, so the fastest sample is the truest.
  const nanoseconds = Math.min(
    ...samples.map(({ batches, elapsed }) => (elapsed * 1e6) / batches / size),
  );

  // What was allocated is what the heap grew by, plus what the collector freed meanwhile.
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  const { batches } = repeatFor(4 * SAMPLE_MS, batch);
  const grown = getHeapStatistics().used_heap_size - before;
  const freed = profiler
    .stop()
    .statistics.reduce(
      (sum, gc) =>
        sum + gc.beforeGC.heapStatistics.usedHeapSize - gc.afterGC.heapStatistics.usedHeapSize,
      0,
    );
  return { nanoseconds, bytes: (grown + freed) / batches / size };
}

/** Answers `compare`: with `check`, the digest of the outputs; otherwise the figures. */
export async function answer({ outputs, figures }) {
  const result = process.argv.includes('check')
    ? { digest: digest(await outputs()) }
    : await figures();
  console.log(JSON.stringify(result));
}
