import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const lib = (file: string): string => fileURLToPath(new URL(`lib/${file}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^nestjs-jmapper$/, replacement: lib('index.ts') },
      { find: /^nestjs-jmapper\/core$/, replacement: lib('core.ts') },
      { find: /^nestjs-jmapper\/generated$/, replacement: lib('generated.ts') },
      { find: /^nestjs-jmapper\/typeorm$/, replacement: lib('typeorm/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/interop/**'],
    globalSetup: 'test/support/build.ts',
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
