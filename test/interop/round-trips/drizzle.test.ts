import { eq, relations } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import { JMapType } from 'nestjs-jmapper';
import { CreatePerson, describeRoundTrip, PersonDto, UpdatePerson } from './round-trip.js';

const team = pg.pgTable('team', { id: pg.serial().primaryKey(), name: pg.text() });
const person = pg.pgTable('person', {
  id: pg.serial().primaryKey(),
  name: pg.text(),
  born: pg.date({ mode: 'date' }),
  joined: pg.date(),
  seen: pg.timestamp({ withTimezone: true }),
  balance: pg.numeric(),
  points: pg.bigint({ mode: 'bigint' }),
  tags: pg.text().array(),
  settings: pg.jsonb(),
  photo: pg.customType<{ data: Buffer }>({ dataType: () => 'bytea' })(),
  teamId: pg.integer('team_id'),
});
const links = relations(person, ({ one }) => ({
  team: one(team, { fields: [person.teamId], references: [team.id] }),
}));

class PersonValues {
  @JMapType(() => String) name: string;
  @JMapType(() => Date) born: Date;
  @JMapType(() => String) joined: string;
  @JMapType(() => Date) seen: Date;
  @JMapType(() => String) balance: string;
  @JMapType(() => BigInt) points: bigint;
  @JMapType(() => [String]) tags: string[];
  @JMapType(() => Object) settings: object;
  @JMapType(() => Buffer) photo: Buffer;
  @JMapType(() => Number) teamId: number;
}

describeRoundTrip(
  'Drizzle',
  PersonValues,
  (api) => {
    api.mapping<any, PersonDto>(Object, PersonDto).field('teamName', 'team.name');
    for (const Input of [CreatePerson, UpdatePerson]) api.mapping(Input, PersonValues);
  },
  async (url) => {
    const db = drizzle(url, { schema: { person, team, links } });
    return {
      load: (id) => db.query.person.findFirst({ where: eq(person.id, id), with: { team: true } }),
      insert: async (values) => (await db.insert(person).values(values).returning())[0]!.id,
      update: async (id, changes) =>
        db
          .update(person)
          .set(await changes.applyTo(new PersonValues()))
          .where(eq(person.id, id)),
      close: () => db.$client.end(),
    };
  },
);
