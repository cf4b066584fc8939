import { ApiProperty } from '@nestjs/swagger';
import { JMapType } from 'nestjs-jmapper/core';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { Controller, Get } from '@nestjs/common';
import { MapResponse } from 'nestjs-jmapper';
import { expect, it } from 'vitest';
import { allEqual, everyWay } from '../models/calls.js';
import { serve } from '../support/app.js';
import { failureOf, make, mapperWith } from '../support/mapping.js';
import { inEachZone } from '../support/zones.js';

const DAY = '2024-03-25';
@Entity()
class Trip {
  @PrimaryGeneratedColumn() id: number;
  @Column('date') start: Date;
  @Column('date') end: string;
}
class TripText {
  @JMapType(() => String) start: string;
  @JMapType(() => String) end: string;
}
class TripDates {
  @JMapType(() => Date) start: Date;
  @JMapType(() => Date) end: Date;
}
class Shown {
  @ApiProperty({ format: 'date' }) start: string;
}

inEachZone('A day', () => {
  const forms = () => [DAY, new Date(DAY), new Date(2024, 2, 25), `${DAY}T00:00:00Z`];

  it('is stored as that day, as text, UTC midnight or local midnight', async () => {
    const database = await new DataSource({
      type: 'sqljs',
      entities: [Trip],
      synchronize: true,
    }).initialize();
    const mapper = mapperWith((api) => api.mapping(Object, Trip).ignore('id'));
    await database.manager.save(forms().map((day) => mapper.map({ start: day, end: day }, Trip)));
    expect(await database.query('SELECT start, "end" FROM trip')).toEqual(
      Array(4).fill({ start: DAY, end: DAY }),
    );
    await database.destroy();
  });

  it('is the day that a text writes, whatever its time, also through a transformer', async () => {
    @Entity()
    class Stay {
      @PrimaryGeneratedColumn() id: number;
      @Column('date', { transformer: { to: (it) => it, from: (it) => it } }) start: Date;
    }
    const database = await new DataSource({
      type: 'sqljs',
      entities: [Stay],
      synchronize: true,
    }).initialize();
    const mapper = mapperWith((api) => api.mapping(Object, Stay).ignore('id'));
    await database.manager.save(
      [DAY, `${DAY}T02:00:00Z`, `${DAY}T23:00:00-08:00`].map((start) =>
        mapper.map({ start }, Stay),
      ),
    );
    expect(await database.query('SELECT start FROM stay')).toEqual(Array(3).fill({ start: DAY }));
    await database.destroy();
  });

  it('is shown as that day, whichever form the driver gives', async () => {
    for (const day of forms().slice(0, 3)) {
      const trip = () => make(Trip, { start: day, end: day });
      const { results } = await everyWay(Trip, TripText, trip, (api) =>
        api.mapping(Trip, TripText),
      );
      expect(results).toEqual(allEqual(results, { start: DAY, end: DAY }));
    }
  });

  it("takes Swagger's word where the source says nothing", () => {
    const mapper = mapperWith((api) => api.mapping(Object, Shown));
    expect(forms().map((start) => mapper.map({ start }, Shown).start)).toEqual(Array(4).fill(DAY));
  });

  it('becomes UTC midnight in a Date that is no day column', () => {
    const mapper = mapperWith((api) => api.mapping(Trip, TripDates));
    expect(forms().map((start) => mapper.map(make(Trip, { start }), TripDates).start)).toEqual(
      Array(4).fill(new Date(DAY)),
    );
  });

  it('goes out as a day from a Date field that Swagger calls one, also in a list', async () => {
    class Holidays {
      @ApiProperty({ format: 'date' }) first: Date;
      @ApiProperty({ type: [String], format: 'date' }) all: string[];
    }
    @Controller()
    class Calendar {
      @Get() @MapResponse(Holidays) get() {
        return { first: new Date(2024, 2, 25), all: forms() };
      }
    }
    const { call } = await serve(Calendar, { profile: (api) => api.mapping(Object, Holidays) });
    expect((await call('GET', '/')).body).toEqual({ first: DAY, all: Array(4).fill(DAY) });
  });

  it.each(['2024-02-30', '03/04/2024', '2024-03'])('is not made of %s', (text) => {
    const mapper = mapperWith((api) => api.mapping(Object, Trip).ignore('id'));
    for (const name of ['start', 'end'])
      expect(failureOf(() => mapper.map({ [name]: text }, Trip))).toMatchObject({
        code: 'INVALID_VALUE',
        path: name,
      });
  });
});
