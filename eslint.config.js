import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The pipeline, in order. A stage imports only those before it. */
const STAGES = [
  'errors',
  'runtime',
  'config',
  'schema',
  'rules',
  'plan',
  'emit',
  'mapper',
  'nest',
  'typeorm',
  'cli',
];

const importDirection = (stage, index) => ({
  files: [`lib/${stage}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...STAGES.slice(index + 1).map((later) => `${later}/`), 'core\\.js', 'index\\.js'].join('|')})`,
            message: `${stage}/ may import only earlier stages.`,
          },
          ...(stage === 'cli'
            ? []
            : [{ regex: '^typescript$', message: 'Only cli/ imports TypeScript.' }]),
          ...(stage === 'nest'
            ? []
            : [{ regex: '^(@nestjs/|rxjs|(\\.\\./)+nest/)', message: 'Only nest/ imports Nest.' }]),
        ],
      },
    ],
  },
});

export default defineConfig(
  { ignores: ['**/dist/', '**/.generated/'] },
  js.configs.recommended,
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        ['console', 'fetch', 'performance', 'process', 'URL', 'Buffer'].map((name) => [
          name,
          'readonly',
        ]),
      ),
    },
  },
  {
    files: ['lib/**/*.ts', 'sample-app/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  STAGES.map(importDirection),
  {
    files: ['test/**/*.ts', '*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
