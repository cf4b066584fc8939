import { Expose, Type } from 'class-transformer';
import {
  IsArray,
  IsEnum,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  ValidateNested,
} from 'class-validator';
import { JMapType } from 'nestjs-jmapper/core';
import {
  Column,
  CreateDateColumn,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { describe, expect, it } from 'vitest';
import { make, mapperWith, problemsOf, typesOf } from '../support/mapping.js';

enum Role {
  Admin = 'admin',
}
class Tag {
  name: string;
}

describe('types', () => {
  it('come from api.types, then @JMapType, then @Type, then design:type', () => {
    class Dto {
      @JMapType(() => Number) @Type(() => Date) a: string;
      @JMapType(() => Number) @Type(() => Date) b: string;
      @Type(() => Date) c: string;
      @IsInt() d: string;
    }
    expect(typesOf(Dto, (api) => api.types(Dto, { a: Boolean }))).toEqual({
      a: 'boolean',
      b: 'number',
      c: 'Date',
      d: 'string',
    });
  });

  it("take @Type as an item's type, and the value tells one from many", () => {
    class Dto {
      @Type(() => Tag) list: Tag[];
      @Type(() => Tag) set: Set<Tag>;
      @Type(() => Tag) either: Tag[] | Tag | null;
    }
    expect(typesOf(Dto)).toEqual({ list: 'Tag[]', set: 'Set<Tag>', either: 'one or many Tag' });
    const mapper = mapperWith((api) => api.mapping(Object, Dto));
    const tag = make(Tag, { name: 'a' });
    expect(mapper.map({ either: [{ name: 'a', extra: 1 }] }, Dto).either).toStrictEqual([tag]);
    expect(mapper.map({ either: { name: 'a', extra: 1 } }, Dto).either).toStrictEqual(tag);
  });

  it('are filled in by class-validator', () => {
    class Dto {
      @IsOptional() @IsString() nickname: string | null;
      @IsInt({ each: true }) ids: number[];
      @IsArray() @IsEnum(Role, { each: true }) roles: Role[] | null;
      @IsEnum(Role) role: Role;
      @IsObject() settings: Record<string, unknown>;
      @IsObject() @ValidateNested() nested: Tag | null;
      @IsOptional() open: string | null;
    }
    expect(typesOf(Dto)).toEqual({
      nickname: 'string',
      ids: 'number[]',
      roles: 'enum { Admin }[]',
      role: 'enum { Admin }',
      settings: 'JSON',
      nested: 'unknown',
      open: 'unknown',
    });
  });

  it('are filled in by TypeORM, which never overrules', () => {
    @Entity()
    class Shelf {
      @PrimaryGeneratedColumn() id: number;
      @Column('decimal') price: string;
      @Column('decimal', { nullable: true }) weight: number | null;
      @Column('varchar', { nullable: true }) label: string | null;
      @Column('varchar', { transformer: { from: Number, to: String } }) code: number | null;
      @Column({ type: 'simple-enum', enum: Role }) role: Role;
      @Column('simple-json') settings: { dark: boolean };
      @Column('int', { array: true }) sizes: number[];
      @Column(() => Tag) tag: Tag | null;
      @CreateDateColumn() createdAt: Date | null;
      @ManyToOne('Shelf') parent: Shelf | null;
      @OneToMany(() => Shelf, (shelf) => shelf.parent) children: Promise<Shelf[]>;
    }
    expect(typesOf(Shelf)).toEqual({
      id: 'number',
      price: 'string',
      weight: 'unknown',
      label: 'string',
      code: 'unknown',
      role: 'enum { Admin }',
      settings: 'JSON',
      sizes: 'number[]',
      tag: 'Tag',
      createdAt: 'Date',
      parent: 'Shelf',
      children: 'Shelf[]',
    });
  });

  it('cannot be given two ways by two profiles', () => {
    expect(
      problemsOf((api) => api.types(Tag, { name: String }).types(Tag, { name: Number })),
    ).toEqual([expect.stringContaining('DUPLICATE_RULE')]);
  });
});

describe('fields', () => {
  it('are inherited, and found by any decorator where the class defines none', () => {
    class Base {
      @IsInt() id: number;
    }
    class Dto extends Base {}
    Expose()(Dto.prototype, 'exposed');
    IsString()(Dto.prototype, 'validated');
    expect(typesOf(Dto)).toEqual({ id: 'number', exposed: 'unknown', validated: 'string' });
  });

  it('include accessors; a lone getter is a source only, and a function is no field', () => {
    class Account {
      private _name = '';
      greet = () => 'hello';
      get name() {
        return this._name;
      }
      set name(name) {
        this._name = name.trim();
      }
      get initial() {
        return this._name[0];
      }
    }
    class Dto {
      initial: string;
    }
    const mapper = mapperWith((api) => {
      api.mapping(Tag, Account);
      api.mapping(Account, Dto);
    });
    expect(mapper.map(mapper.map(make(Tag, { name: ' Ada ' }), Account), Dto)).toEqual({
      initial: 'A',
    });
    expect(problemsOf((api) => api.mapping(Tag, Account).field('initial', 'name'))).toEqual([
      expect.stringContaining('READ_ONLY_FIELD'),
    ]);
  });

  it('are found in a source whose constructor throws', () => {
    class Strict {
      @IsString() name: string;
      constructor(name: string) {
        this.name = name.trim();
      }
    }
    expect(mapperWith((api) => api.mapping(Strict, Tag)).map(new Strict('a'), Tag).name).toBe('a');
  });
});
