import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, SUCCESS } from '../support/commands.js';
import { compileExamples } from '../support/doc-examples.js';

it('compiles and runs the recipes of docs/orms.md', async () => {
  const paths = { 'nestjs-jmapper': [join(ROOT, 'dist/esm/index.d.ts')] };
  const examples = compileExamples(
    ['docs/orms.md'],
    join(import.meta.dirname, '.generated/docs'),
    paths,
  );
  expect(examples.result).toEqual(SUCCESS);
  await examples.run('docs/orms.md');
  expect(expect.getState().assertionCalls).toBeGreaterThan(4);
});
