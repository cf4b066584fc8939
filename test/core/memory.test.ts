import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runNode } from '../support/commands.js';

it("lets go of classes that are made for one query, as by Sequelize's scope()", () => {
  const { status, output } = runNode([
    '--expose-gc',
    join(import.meta.dirname, 'short-lived-classes.js'),
  ]);
  expect([status, output]).toEqual([0, expect.stringMatching(/^\d+\n$/)]);
  // Of 200. The first that a destination meets is kept, and the engine may hold the last few.
  expect(Number(output)).toBeLessThan(20);
});
