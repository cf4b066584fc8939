// The parts that run inside a contender's own process.
import { createHash } from 'node:crypto';
import { inspect } from 'node:util';

const SAMPLE_MS = 15;

/** Equal for equal outputs, class names included. */
function digest(outputs) {
  const text = inspect(outputs, { depth: null, maxArrayLength: null, sorted: true });
  return createHash('sha256').update(text).digest('hex');
}

/** Nanoseconds for each of the `size` objects that one `batch()` maps. */
export function timeOf(batch, size) {
  const start = performance.now();
  let batches = 0;
  do {
    batch();
    batches++;
  } while (performance.now() - start < SAMPLE_MS);
  return ((performance.now() - start) * 1e6) / batches / size;
}

/** Answers `compare`, after some samples that only warm the engine up. */
export async function answer({ outputs, sample, warmUps = 20 }) {
  for (let count = 0; count < warmUps; count++) await sample();
  const answers = { outputs: async () => digest(await outputs()), sample };
  process.on('message', async (question) => process.send(await answers[question]()));
  process.on('disconnect', () => process.exit());
  process.send('ready');
}
