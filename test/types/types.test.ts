import { expect, it } from 'vitest';
import { SUCCESS, tsc } from '../support/commands.js';

it('makes wrong field names, paths and result types compile errors', () => {
  expect(tsc('--project', import.meta.dirname)).toEqual(SUCCESS);
});
