import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { typesOf } from '../../support/mapping.js';

// The rest of Swagger 11 does not load beside Nest 12.
const { ApiProperty } = createRequire(createRequire(import.meta.url).resolve('swagger11'))(
  './decorators/api-property.decorator.js',
);

it('tells a type that was written from one that Swagger 11 copied', () => {
  class Prefs {
    @ApiProperty({ type: Object }) written: object;
    @ApiProperty({ type: [Object] }) list: object[];
    @ApiProperty() copied: { secret: string };
    @ApiProperty({ type: [String], nullable: true }) tags: string[] | null;
    @ApiProperty({ type: 'object', additionalProperties: true }) open: object;
  }
  expect(typesOf(Prefs)).toEqual({
    written: 'JSON',
    list: 'JSON[]',
    copied: 'unknown',
    tags: 'string[]',
    open: 'JSON',
  });
});
