import { JMapType, type JMapperAPI } from 'nestjs-jmapper';
import { projection } from 'nestjs-jmapper/typeorm';
import {
  ChildEntity,
  Column,
  DataSource,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryGeneratedColumn,
  TableInheritance,
} from 'typeorm';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { make, mapperWith } from '../support/mapping.js';

@Entity()
class Country {
  @PrimaryGeneratedColumn() id: number;
  @Column({ unique: true }) isoCode: string;
  @Column() title: string;
}
class Location {
  @Column() city: string;
  @ManyToOne(() => Country) country: Country;
}
@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Venue {
  @PrimaryGeneratedColumn() id: number;
  @ManyToOne(() => Country) @JoinColumn({ referencedColumnName: 'isoCode' }) owner: Country;
}
@Entity()
class Office {
  @PrimaryGeneratedColumn() id: number;
  @Column(() => Location) location: Location;
}
@ChildEntity()
class Stadium extends Venue {
  @Column() sport: string;
}
class LocationDto {
  countryTitle: string;
}
class TextDto {
  text: string;
}
class NestedDto {
  @JMapType(() => LocationDto) location: LocationDto;
}

let database: DataSource;
beforeAll(async () => {
  database = await new DataSource({
    type: 'sqljs',
    entities: [Country, Venue, Stadium, Office],
    synchronize: true,
  }).initialize();
  const country = await database.manager.save(make(Country, { isoCode: 'NO', title: 'Norway' }));
  await database.manager.save(make(Stadium, { sport: 'Skating', owner: country }));
  await database.manager.save(make(Office, { location: { city: 'Oslo', country } }));
});
afterAll(() => database.destroy());

it.each<[string, any, any, (api: JMapperAPI) => unknown, object, object?]>([
  [
    'a relation inside an embedded object',
    Office,
    TextDto,
    (api) => api.mapping(Office, TextDto).field('text', (it) => it.location.country?.title),
    { text: 'Norway' },
  ],
  [
    "a child entity's own mapping",
    Venue,
    TextDto,
    (api) => [
      api.mapping(Venue, TextDto).ignore('text'),
      api.mapping(Stadium, TextDto).field('text', 'sport'),
    ],
    { text: 'Skating' },
  ],
  [
    'the DTO that a function feeds',
    Office,
    NestedDto,
    (api) =>
      api
        .mapping(Office, NestedDto)
        .field('location', (it) => it.location, { needs: ['location'] }),
    { location: { countryTitle: 'Norway' } },
  ],
  [
    'a column that a relation joins on',
    Venue,
    TextDto,
    (api) => api.mapping(Venue, TextDto).field('text', 'owner.title'),
    { text: 'Norway' },
    { relationLoadStrategy: 'query' },
  ],
])('projection loads %s', async (_, entity, Dto, profile, expected, options) => {
  const mapper = mapperWith(profile);
  expect(
    mapper.mapArray(
      await database.manager.find(entity, { ...projection(mapper, entity, Dto), ...options }),
      Dto,
    ),
  ).toEqual([expected]);
});
