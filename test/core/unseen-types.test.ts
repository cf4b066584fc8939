import { PartialType } from '@nestjs/mapped-types';
import { ApiProperty } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsEmail, IsEnum } from 'class-validator';
import { JMapType, Mapping, NotMapped } from 'nestjs-jmapper/core';
import {
  namedShape,
  optional,
  recordClass,
  unknownType,
  valueType,
} from 'nestjs-jmapper/generated';
import { describe, expect, it } from 'vitest';
import { failureOf, mapperWith, typesOf, warningsOf } from '../support/mapping.js';

class Row {
  id = 1;
  email = 'ada@example.com';
}

describe('without the generated file', () => {
  // A `declare` field emits what any field does below ES2022.
  class Old {
    @IsEmail() declare email: string;
  }
  class Older extends Old {}

  it('one warning names the classes that were compiled below ES2022', () => {
    expect(warningsOf((api) => [api.mapping(Row, Old), api.mapping(Row, Older)])).toEqual([
      expect.stringMatching(/^HIDDEN_FIELDS Old, Older: compiled below ES2022.*npx jmapper types/),
    ]);
  });

  it('none names a mapped type, a class with class fields, or one that api.types describes', () => {
    class Create {
      @IsEmail() email: string;
    }
    class Update extends PartialType(Create) {}
    class Narrowed extends Old {
      id: number;
    }
    expect(
      warningsOf((api) => [
        api.mapping(Row, Update),
        api.mapping(Row, Narrowed),
        api.types(Old, { email: String }).mapping(Row, Old),
      ]),
    ).toEqual([]);
  });

  class Customer {
    name: string;
    constructor(readonly email: string) {
      if (!email) throw new RangeError('email');
    }
  }

  it('a constructor that throws is a warning while it hides a field', () => {
    const customers = (api) => api.mapping(Row, Customer).ignoreSource('id');
    const hidden = [expect.stringMatching(/^HIDDEN_FIELDS Customer: the constructor throws/)];
    expect(warningsOf((api) => customers(api).construct((it) => new Customer(it.email)))).toEqual(
      hidden,
    );
    expect(warningsOf((api) => customers(api).constructorArgs('email'))).toEqual(hidden);
    expect(
      warningsOf((api) => customers(api).constructorArgs('email', 'name').field('name', 'email')),
    ).toEqual([]);
  });

  it("the names in constructorArgs are that class's fields as a source too", () => {
    const mapper = mapperWith((api) =>
      api.mapping(Row, Customer).constructorArgs('email').reverse().ignore('id'),
    );
    expect(mapper.map(new Customer('bo@example.com'), Row).email).toBe('bo@example.com');
  });

  it('one warning names the fields whose defaults show that they need converting', () => {
    class Dto {
      id = '';
      email = false;
    }
    expect(warningsOf((api) => api.mapping(Row, Dto))).toEqual([
      expect.stringMatching(/^UNCONVERTED_FIELD Dto.id \(string, from number\), Dto.email/),
    ]);
    expect(
      warningsOf((api) =>
        api
          .types(Dto, { id: String })
          .mapping(Row, Dto)
          .field('email', 'email', { convert: Boolean }),
      ),
    ).toEqual([]);
  });

  it('one warning names the fields of a @Mapping class that have no type, listed or first met on a call', () => {
    @Mapping()
    class Member {
      id: number;
      born: Date;
      @JMapType(() => String) email: string;
      @NotMapped() cache: unknown;
    }
    const text = /^(UNCONVERTED_FIELD )?Member.id, Member.born: /;
    expect(warningsOf(() => {}, { classes: [Member] })).toEqual([expect.stringMatching(text)]);
    const told: string[] = [];
    mapperWith(() => {}, { onWarning: (it) => told.push(it.message) }).map(new Row(), Member);
    expect(told).toEqual([expect.stringMatching(text)]);
  });
});

describe('recorded types', () => {
  class RowDto {
    id: number;
  }

  it('never widen what @Type or Swagger has narrowed, or else warn', () => {
    class View {
      @Type(() => RowDto) typed: Row[];
      @ApiProperty({ type: [RowDto] }) loose: object[];
      @ApiProperty({ type: [RowDto] }) wider: Row[];
    }
    recordClass(
      () => View,
      () => ({ typed: [Row], loose: [Object], wider: [Row] }) as const,
    );
    expect(typesOf(View)).toEqual({ typed: 'RowDto[]', loose: 'RowDto[]', wider: 'Row[]' });
    expect(warningsOf((api) => api.mapping(Object, View))).toEqual([
      expect.stringMatching(/^CONFLICTING_TYPES View.wider: .*also has email/),
    ]);
  });

  it('let no mapped class pass as a value', () => {
    class Holder {
      held: unknown;
    }
    recordClass(
      () => Holder,
      () => ({ held: valueType }),
    );
    const mapper = mapperWith((api) => [api.mapping(Object, Holder), api.mapping(Row, RowDto)]);
    expect(failureOf(() => mapper.map({ held: new Row() }, Holder)).path).toBe('held');
  });

  it("rank after ours and before other libraries', which add what they can", () => {
    const Size = { Small: 'S' };
    class Part {
      name: string;
    }
    class Kit {
      @JMapType(() => Number) ours: unknown;
      @Type(() => Number) theirs: string;
      @IsEnum(Size) size: string;
      @IsEmail() open: any;
      @Type(() => Part) loose: object;
    }
    recordClass(
      () => Kit,
      () => ({ ours: String, theirs: String, size: String, open: unknownType, loose: Object }),
    );
    expect(typesOf(Kit)).toEqual({
      ours: 'number',
      theirs: 'string',
      size: 'enum { Small }',
      open: 'string',
      loose: 'one or many Part',
    });
  });

  it('let a value with methods pass as it is, and an optional field stay unfilled', () => {
    class From {
      at: unknown;
      row = new Row();
    }
    class To extends From {}
    recordClass(
      () => From,
      () => ({ at: valueType, row: Row }),
    );
    recordClass(
      () => To,
      () => ({
        at: valueType,
        row: namedShape('Brief', () => ({ id: String, note: optional(String) })),
      }),
    );
    const mapper = mapperWith((api) => api.mapping(From, To));
    const at = new Intl.Locale('en');
    const result = mapper.map({ at, row: new Row() }, To);
    expect([result.at === at, result.row]).toStrictEqual([true, { id: '1' }]);
    expect(failureOf(() => mapper.map({ at: { hash: 'secret' } }, To)).code).toBe('INVALID_VALUE');
  });
});
