import { Controller, Get } from '@nestjs/common';
import { ApiProperty, ApiSchema, getSchemaPath } from '@nestjs/swagger';
import { IsDecimal, IsInt, IsOptional, IsString, ValidateIf } from 'class-validator';
import { JMapType, MapResponse, recordOf } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { converterTo, failureOf, mapperWith, typesOf, warningsOf } from '../support/mapping.js';

const mapped = (type: any, source: object, options = {}) =>
  mapperWith((api) => api.mapping(Object, type), options).map(source, type);

describe('Swagger describes the wire, so', () => {
  it('each: true means a list, @IsDecimal() keeps its digits, and @ValidateIf types no union', () => {
    class Input {
      @ApiProperty({ type: Number }) @IsInt({ each: true }) ids: number[] | null;
      @ApiProperty({ type: 'number' }) @IsOptional() @IsDecimal() price: string | null;
      @ValidateIf((it) => typeof it.value === 'string') @IsString() value: string | number;
    }
    expect(mapped(Input, { ids: ['1'], price: '1.123456789012345678', value: 5 })).toEqual({
      ids: [1],
      price: '1.123456789012345678',
      value: 5,
    });
  });
});

describe('A dictionary', () => {
  @ApiSchema({ name: 'Member' })
  class UserDto {
    @ApiProperty() name: string;
  }
  const user = { name: 'Ada', password: 'secret' };

  it('keeps only the fields that its items describe', () => {
    class Team {
      @ApiProperty({
        type: 'object',
        additionalProperties: { type: 'object', properties: { name: { type: 'string' } } },
      })
      byRole: Record<string, UserDto>;
    }
    expect(mapped(Team, { byRole: { lead: user } })).toEqual({ byRole: { lead: { name: 'Ada' } } });
  });

  it('finds a $ref among the known classes, and else refuses its objects', () => {
    class Team {
      @ApiProperty({
        type: 'object',
        additionalProperties: { type: 'array', items: { $ref: getSchemaPath(UserDto) } },
      })
      byRole: Record<string, UserDto[]>;
    }
    const team = { byRole: { lead: [user] } };
    expect(mapped(Team, team, { classes: [UserDto] })).toEqual({
      byRole: { lead: [{ name: 'Ada' }] },
    });
    expect(failureOf(() => mapped(Team, team))).toMatchObject({
      code: 'UNTYPED_FIELD',
      path: expect.stringMatching(/^byRole/),
    });
  });

  it('or an object is no JSON where a schema beside its type names fields', () => {
    const ref = { $ref: getSchemaPath(UserDto) };
    for (const more of [
      { oneOf: [ref] },
      { allOf: [ref] },
      { additionalProperties: false },
      { patternProperties: { '.*': ref } },
    ]) {
      class Holder {
        @ApiProperty({ type: 'object', ...more } as any) held: object;
      }
      expect(failureOf(() => mapped(Holder, { held: user })).code).toBe('UNTYPED_FIELD');
    }
  });

  it('that only the plugin calls free-form is a warning, until it is declared', () => {
    class Team {
      byRole: Record<string, UserDto>;
      static _OPENAPI_METADATA_FACTORY() {
        return { byRole: { required: true, type: 'object', additionalProperties: true } };
      }
    }
    expect(warningsOf((api) => api.mapping(Object, Team))).toEqual([
      expect.stringMatching(/^FREE_FORM_FIELD Team.byRole/),
    ]);
    expect(
      warningsOf((api) => api.types(Team, { byRole: recordOf(UserDto) }).mapping(Object, Team)),
    ).toEqual([]);
  });
});

describe('Bytes', () => {
  const BYTES = Buffer.from([0, 255, 128, 65]);
  class Upload {
    @ApiProperty({ format: 'byte' }) data: string;
  }
  class File {
    @JMapType(() => Buffer) data: Buffer;
  }

  it("are base64 for format: 'byte', both ways", () => {
    const mapper = mapperWith((api) => api.mapping(Upload, File).reverse());
    expect(mapper.map({ data: 'AP+AQQ==' }, File).data).toEqual(BYTES);
    expect(mapper.map({ data: new Uint8Array(BYTES) }, Upload).data).toBe('AP+AQQ==');
    expect(failureOf(() => mapper.map({ data: 'not base64!' }, File)).path).toBe('data');
  });

  it('go out as base64 from a nullable field and from a Buffer', async () => {
    class Download {
      @ApiProperty({ type: String, format: 'byte', nullable: true }) text: string | null;
      @ApiProperty({ format: 'byte' }) bytes: Buffer;
    }
    @Controller()
    class Files {
      @Get() @MapResponse(Download) get() {
        return { text: BYTES, bytes: BYTES };
      }
    }
    const { call } = await serve(Files, { profile: (api) => api.mapping(Object, Download) });
    expect((await call('GET', '/')).body).toEqual({ text: 'AP+AQQ==', bytes: 'AP+AQQ==' });
  });

  it('are otherwise UTF-8, or an error', () => {
    expect([Buffer.from('é'), new TextEncoder().encode('é')].map(converterTo(String))).toEqual([
      'é',
      'é',
    ]);
    expect(failureOf(() => converterTo(String)(BYTES)).code).toBe('INVALID_VALUE');
  });
});

it('warns of a class whose Swagger metadata is not where it was, until its fields are declared', () => {
  class Future {
    name: string;
  }
  Reflect.defineMetadata('swagger/apiModelFields', ['name'], Future.prototype);
  expect(typesOf(Future)).toEqual({ name: 'unknown' });
  expect(warningsOf((api) => api.mapping(Object, Future))).toEqual([
    expect.stringMatching(/^UNREAD_LIBRARY Future: @nestjs\/swagger/),
  ]);
  expect(warningsOf((api) => api.types(Future, { name: String }).mapping(Object, Future))).toEqual(
    [],
  );
});
