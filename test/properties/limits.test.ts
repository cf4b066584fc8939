import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';

it('converts or clearly refuses oversized input, with a heap of 64 MB', () => {
  const args = ['--max-old-space-size=64', join(import.meta.dirname, 'limits.js')];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    'deep objects': 'MAX_DEPTH',
    'deep JSON': 'MAX_DEPTH',
    'deep arrays': 'MAX_DEPTH',
    'long digits for a number': 'INVALID_VALUE',
    'a long fraction': 'done',
    'long digits for a bigint': 'INVALID_VALUE',
    'long spaces for a boolean': 'INVALID_VALUE',
    'a long date': 'INVALID_VALUE',
    'long text for an enum': 'INVALID_VALUE',
    'a long key': 'INVALID_VALUE',
    'XML over 10 MB': 'INVALID_XML',
    'deep XML': 'INVALID_XML',
    'XML entities': 'INVALID_XML',
    'a long tag': 'INVALID_XML',
    'many long tags': 'done',
    'many open comments': 'INVALID_XML',
    'many comments': 'done',
    'many ampersands': 'INVALID_XML',
    'a long class name': 'done',
    'a body of open comments': 'INVALID_BODY',
    'a body of spaces': 'done',
  });
});

it('reads or briefly refuses any XML under the size limit, with a heap of 256 MB', () => {
  const args = ['--max-old-space-size=256', join(import.meta.dirname, 'large-xml.js')];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    'many classes': 'read',
    'empty classes': 'read',
    'one large class': 'refused',
    'a repeated mistake': 'refused',
    'unknown elements': 'refused',
    'many exclusions': 'refused',
    'many patterns': 'read',
    'many conversions': 'read',
    'many lines': 'read',
    'many references': 'read',
    'many sections': 'read',
    'many comments in a body': 'read',
  });
});
