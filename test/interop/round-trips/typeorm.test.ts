import { Column, DataSource, Entity, JoinColumn, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { CreatePerson, describeRoundTrip, PersonDto, UpdatePerson } from './round-trip.js';

@Entity('team')
class Team {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string = 'Unnamed';
}
@Entity('person')
class Person {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column('date') born: Date;
  @Column('date') joined: string;
  @Column('timestamptz') seen: Date;
  @Column('numeric') balance: string;
  @Column('bigint') points: string;
  @Column('text', { array: true }) tags: string[];
  @Column('jsonb') settings: object;
  @Column('bytea') photo: Buffer;
  @ManyToOne(() => Team, { cascade: true }) @JoinColumn({ name: 'team_id' }) team: Team;
}

describeRoundTrip(
  'TypeORM',
  Person,
  (api) => {
    api.mapping(Person, PersonDto);
    for (const Input of [CreatePerson, UpdatePerson])
      api.mapping<any, Person>(Input, Person).require('source').field('team.id', 'teamId');
  },
  async (url) => {
    const database = await new DataSource({
      type: 'postgres',
      url,
      entities: [Person, Team],
    }).initialize();
    const people = database.getRepository(Person);
    const load = (id: number) => people.findOneOrFail({ where: { id }, relations: { team: true } });
    return {
      load,
      insert: async (person) => (await people.save(person)).id,
      update: async (id, changes) => people.save(await changes.applyTo(await load(id))),
      close: () => database.destroy(),
    };
  },
);
