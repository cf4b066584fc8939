import { expect, it } from 'vitest';
import { loaded } from './versions.js';

it('runs with the versions that other-versions does not have', () => {
  expect(loaded).toEqual({ typeorm: '1', mongoose: '9', mikroOrm: '6' });
});
