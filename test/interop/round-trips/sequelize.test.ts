import {
  BelongsTo,
  Column,
  DataType,
  ForeignKey,
  Model,
  Sequelize,
  Table,
} from 'sequelize-typescript';
import { CreatePerson, describeRoundTrip, PersonDto, UpdatePerson } from './round-trip.js';

@Table({ tableName: 'team', timestamps: false })
class Team extends Model {
  @Column declare name: string;
}
@Table({ tableName: 'person', timestamps: false, underscored: true })
class Person extends Model {
  @Column declare name: string;
  @Column(DataType.DATEONLY) declare born: Date;
  @Column(DataType.DATEONLY) declare joined: string;
  @Column declare seen: Date;
  @Column(DataType.DECIMAL) declare balance: string;
  @Column(DataType.BIGINT) declare points: string;
  @Column(DataType.ARRAY(DataType.TEXT)) declare tags: string[];
  @Column(DataType.JSONB) declare settings: object;
  @Column(DataType.BLOB) declare photo: Buffer;
  @ForeignKey(() => Team) @Column declare teamId: number;
  @BelongsTo(() => Team) declare team: Team;
}

describeRoundTrip(
  'Sequelize',
  Person,
  (api) => {
    api.mapping(Person, PersonDto);
    for (const Input of [CreatePerson, UpdatePerson]) api.mapping(Input, Person).require('source');
  },
  async (url) => {
    const sequelize = new Sequelize(url, { models: [Person, Team], logging: false });
    const load = (id: number) => Person.findByPk(id, { include: [Team] });
    return {
      load,
      insert: async (person) => (await person.save()).id,
      update: async (id, changes) => (await changes.applyTo(await load(id))).save(),
      close: () => sequelize.close(),
    };
  },
);
