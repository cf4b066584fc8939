import { defineConfig } from 'vitest/config';
import root from '../../vitest.config.js';

export default defineConfig({
  resolve: root.resolve,
  // Packing rebuilds dist, which the docs test reads.
  test: {
    include: ['*.test.ts', 'round-trips/*.test.ts'],
    globalSetup: 'cluster.ts',
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
