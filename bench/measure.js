// The parts that run inside a contender's own process.
import { createHash } from 'node:crypto';
import { inspect } from 'node:util';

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

/** The time for each of the `size` objects that one `batch()` maps. */
export function measure(batch, size) {
  repeatFor(WARM_UP_MS, batch);
  const samples = Array.from({ length: SAMPLES }, () => repeatFor(SAMPLE_MS, batch));
  // Other work on the machine only ever adds time, so the fastest sample is the truest.
  const nanoseconds = Math.min(
    ...samples.map(({ batches, elapsed }) => (elapsed * 1e6) / batches / size),
  );
  return { nanoseconds };
}

/** Answers `compare`: with `check`, the digest of the outputs; otherwise the figures. */
export async function answer({ outputs, figures }) {
  const result = process.argv.includes('check')
    ? { digest: digest(await outputs()) }
    : await figures();
  console.log(JSON.stringify(result));
}
