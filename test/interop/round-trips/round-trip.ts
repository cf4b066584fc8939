// One resource over HTTP, the same for every ORM: request DTO, entity, PostgreSQL, entity, response DTO.
import { Controller, Get, Param, Patch, Post, ValidationPipe } from '@nestjs/common';
import { ApiProperty, PartialType } from '@nestjs/swagger';
import {
  IsBase64,
  IsDateString,
  IsDecimal,
  IsInt,
  IsNumberString,
  IsObject,
  IsString,
} from 'class-validator';
import { type Changes, type JMapperAPI, MapBody, MapChanges, MapResponse } from 'nestjs-jmapper';
import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../support/app.js';
import { inEachZone } from '../../support/zones.js';
import { createDatabase, query } from '../database.js';

export class CreatePerson {
  @IsString() name: string;
  @ApiProperty({ format: 'date' }) @IsDateString() born: string;
  @ApiProperty({ format: 'date' }) @IsDateString() joined: string;
  @IsDateString() seen: string;
  @IsDecimal() balance: string;
  @IsNumberString() points: string;
  @IsString({ each: true }) tags: string[];
  @IsObject() settings: object;
  @ApiProperty({ format: 'byte' }) @IsBase64() photo: string;
  @IsInt() teamId: number;
}
export class UpdatePerson extends PartialType(CreatePerson) {}
export class PersonDto {
  @ApiProperty() id: number;
  @ApiProperty() name: string;
  @ApiProperty({ format: 'date' }) born: string;
  @ApiProperty({ format: 'date' }) joined: string;
  @ApiProperty() seen: Date;
  @ApiProperty() balance: string;
  @ApiProperty() points: string;
  @ApiProperty() tags: string[];
  @ApiProperty({ type: Object }) settings: object;
  @ApiProperty({ format: 'byte' }) photo: string;
  @ApiProperty() teamId: number;
  @ApiProperty() teamName: string;
}

const TABLES = `
  CREATE TABLE team (id serial PRIMARY KEY, name text);
  CREATE TABLE person (
    id serial PRIMARY KEY, name text, born date, joined date, seen timestamptz, balance numeric,
    points bigint, tags text[], settings jsonb, photo bytea, team_id int REFERENCES team
  );
  INSERT INTO team (name) VALUES ('Reds'), ('Blues');`;
const SENT = {
  name: 'Ada',
  born: '2024-03-25',
  joined: '1999-12-31',
  seen: '2024-03-25T23:30:00.123Z',
  balance: '0.000000012345678901234567',
  points: '9007199254740993',
  tags: ['a,b', '"c"'],
  settings: { since: '2024-03-25', list: [1, null] },
  photo: 'AP+AQQ==',
  teamId: 1,
};
const STORED = `
  SELECT name, born::text, joined::text, balance::text, points::text, tags, settings,
    to_char(seen, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS seen, encode(photo, 'base64') AS photo, team_id AS "teamId"
  FROM person`;

interface Store {
  /** Saves a new entity, and gives its id. */
  insert(entity: any): Promise<number>;
  update(id: number, changes: Changes<any>): Promise<unknown>;
  /** With its team. */
  load(id: number): Promise<unknown>;
  close(): unknown;
}

export function describeRoundTrip(
  name: string,
  Entity: any,
  profile: (api: JMapperAPI) => unknown,
  connect: (url: string) => Promise<Store>,
) {
  inEachZone(name, () => {
    it('stores what was sent, shows what was stored, and updates only what a PATCH names', async () => {
      const url = await createDatabase();
      await query(url, TABLES);
      const store = await connect(url);
      onTestFinished(async () => void (await store.close()));

      @Controller()
      @MapResponse(PersonDto)
      class People {
        @Post() async create(@MapBody(CreatePerson, Entity) entity: object) {
          return store.load(await store.insert(entity));
        }
        @Get(':id') one(@Param('id') id: number) {
          return store.load(id);
        }
        @Patch(':id')
        async update(
          @Param('id') id: number,
          @MapChanges(UpdatePerson, Entity) changes: Changes<object>,
        ) {
          await store.update(id, changes);
          return store.load(id);
        }
      }
      const pipes = [new ValidationPipe({ transform: true, whitelist: true })];
      const { call } = await serve(People, { profile, pipes, options: { strict: true } });

      expect((await call('POST', '/', SENT)).body).toEqual({ ...SENT, id: 1, teamName: 'Reds' });
      expect(await query(url, STORED)).toEqual([SENT]);

      let expected = SENT;
      for (const patch of [
        { name: 'Bo' },
        { born: '2024-11-03', teamId: 2 },
        { tags: [], settings: { since: 'x', list: [] } },
      ]) {
        expected = { ...expected, ...patch };
        const teamName = expected.teamId === 1 ? 'Reds' : 'Blues';
        expect((await call('PATCH', '/1', patch)).body).toEqual({ ...expected, id: 1, teamName });
        expect(await query(url, STORED)).toEqual([expected]);
      }
      expect(await query(url, 'SELECT * FROM team ORDER BY id')).toEqual([
        { id: 1, name: 'Reds' },
        { id: 2, name: 'Blues' },
      ]);
    });
  });
}
