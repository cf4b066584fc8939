import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsDefined, IsInt, IsOptional, IsString } from 'class-validator';
import { JMapType, NotMapped } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { typesOf } from '../support/mapping.js';

const { ApiProperty, ApiPropertyOptional } = swagger;

class Tag {
  @IsString() name: string;
}

describe('Swagger', () => {
  enum Role {
    Admin = 'admin',
  }

  it('fills in open types, and takes a copied Object for unknown', () => {
    class Dto {
      @ApiProperty() open: string | null;
      @ApiProperty({ type: String, nullable: true }) text: string | null;
      @ApiProperty({ type: 'integer' }) count: number | null;
      @ApiProperty({ type: String, format: 'date-time' }) when: Date | null;
      @ApiProperty({ type: String }) id: bigint;
      @ApiProperty({ type: [Tag] }) list: Tag[];
      @ApiPropertyOptional({ type: () => Tag, isArray: true }) lazyList?: Tag[] | null;
      @ApiProperty({ type: () => [Tag] }) lazyTuple: Tag[];
      @ApiProperty({ enum: Role }) role: Role;
      @ApiProperty({ enum: Role, isArray: true }) roles: Role[];
      @ApiProperty({ type: Object }) json: Record<string, unknown>;
      @ApiProperty({ type: 'object', additionalProperties: true }) free: Record<string, unknown>;
      @ApiProperty({ type: 'object', properties: { name: { type: 'string' } } }) inline: {
        name: string;
      };
    }
    expect(typesOf(Dto)).toEqual({
      open: 'unknown',
      text: 'string',
      count: 'number',
      when: 'unknown',
      id: 'bigint',
      list: 'Tag[]',
      lazyList: 'Tag[]',
      lazyTuple: 'Tag[]',
      role: 'enum { admin }',
      roles: 'enum { admin }[]',
      json: 'JSON',
      free: 'JSON',
      inline: 'unknown',
    });
  });

  it('carries its own fields through OmitType', () => {
    class Dto {
      @ApiProperty() id: number;
      @ApiProperty({ type: [Tag] }) tags: Tag[];
      @ApiProperty() secret: string;
    }
    class Public extends swagger.OmitType(Dto, ['secret']) {}
    expect(typesOf(Public)).toEqual({ id: 'number', tags: 'Tag[]' });
  });
});

describe.each([
  ['@nestjs/swagger', swagger],
  ['@nestjs/mapped-types', mappedTypes],
])('mapped types of %s', (_, library: any) => {
  class Base {
    @IsInt() count: number;
    @IsOptional() @Type(() => Tag) tags: Tag[];
    @IsOptional() @JMapType(() => BigInt) ours: bigint | null;
    @IsDefined() @NotMapped() hidden: string;
    @IsString() secret: string;
  }
  const all = { count: 'number', tags: 'Tag[]', ours: 'bigint', secret: 'string' };
  const derived = (base) => typesOf(class Derived extends base {});

  it('keep their fields and types, ours included', () => {
    expect(derived(library.PartialType(Base))).toEqual(all);
    expect(derived(library.PartialType(library.OmitType(Base, ['secret'])))).toEqual({
      ...all,
      secret: undefined,
    });
    expect(derived(library.PickType(Base, ['tags']))).toEqual({ tags: 'Tag[]' });
    expect(derived(library.IntersectionType(Base, Tag))).toEqual({ ...all, name: 'string' });
  });

  it('let a subclass declare a field anew', () => {
    class Derived extends library.PartialType(Base) {
      @IsString() ours: string;
    }
    expect(typesOf(Derived).ours).toBe('string');
  });
});
