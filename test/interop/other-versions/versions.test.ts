import { expect, it } from 'vitest';
import { loaded } from '../versions.js';

it('runs the tests of the folder above with the versions of this one', () => {
  expect(loaded).toEqual({ typeorm: '0.3', mongoose: '8', mikroOrm: '7' });
});
