import { Entity, ManyToOne, PrimaryKey, Property, type Ref } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/postgresql';
import { CreatePerson, describeRoundTrip, PersonDto, UpdatePerson } from './round-trip.js';

@Entity()
class Team {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text' }) name: string = 'Unnamed';
}
abstract class Columns {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text' }) name: string;
  @Property({ type: 'date' }) born: string;
  @Property({ type: 'string', columnType: 'date' }) joined: string;
  @Property({ type: 'datetime' }) seen: Date;
  @Property({ type: 'decimal' }) balance: string;
  @Property({ type: 'bigint' }) points: bigint;
  @Property({ type: 'array' }) tags: string[];
  @Property({ type: 'json' }) settings: object;
  @Property({ type: 'blob' }) photo: Buffer;
}
@Entity({ tableName: 'person' })
class Person extends Columns {
  @ManyToOne(() => Team) team: Team;
}
@Entity({ tableName: 'person' })
class PersonWithRef extends Columns {
  @ManyToOne(() => Team, { ref: true }) team: Ref<Team>;
}

describeModel('a relation', Person);
describeModel('a Ref', PersonWithRef);

function describeModel(name: string, Model: any) {
  describeRoundTrip(
    `MikroORM with ${name}`,
    Model,
    (api) => {
      api.mapping(Model, PersonDto);
      for (const Input of [CreatePerson, UpdatePerson])
        api.mapping<any, Person>(Input, Model).require('source').field('team.id', 'teamId');
    },
    async (clientUrl) => {
      const orm = await MikroORM.init({ clientUrl, entities: [Model, Team] });
      const load = (id: number, em = orm.em.fork()) =>
        em.findOneOrFail<Person, 'team'>(Model, id, { populate: ['team'] });
      return {
        load,
        async insert(person) {
          await orm.em.fork().persist(person).flush();
          return person.id;
        },
        async update(id, changes) {
          const em = orm.em.fork();
          await changes.applyTo(await load(id, em));
          await em.flush();
        },
        close: () => orm.close(),
      };
    },
  );
}
