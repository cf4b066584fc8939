import { JMapType } from 'nestjs-jmapper/core';
import { DataTypes, Model as PlainModel } from 'sequelize';
import {
  Column,
  DataType,
  ForeignKey,
  HasMany,
  Model,
  Sequelize,
  Table,
} from 'sequelize-typescript';
import { describe, expect, it } from 'vitest';
import { make, mapperWith, typesOf, warningsOf } from '../support/mapping.js';

@Table({ timestamps: false })
class Player extends Model {
  @Column declare name: string;
  @Column declare salary: number;
  @ForeignKey(() => Team) @Column declare teamId: number;
}
@Table
class Team extends Model {
  @Column declare name: string;
  @Column(DataType.DECIMAL) declare budget: string | null;
  @Column(DataType.ENUM('home', 'away')) declare kit: 'home' | 'away' | null;
  @Column(DataType.ARRAY(DataType.TEXT)) declare tags: string[];
  @Column(DataType.JSONB) declare settings: object;
  @HasMany(() => Player) declare players: Player[];
}
class Coach extends PlainModel {}

// Models are built and tracked with no server.
const sequelize = new Sequelize({ dialect: 'postgres', models: [Team, Player] });
Coach.init(
  { name: DataTypes.STRING(40), hired: DataTypes.DATE, passwordHash: DataTypes.TEXT },
  { sequelize, timestamps: false },
);

class PlayerDto {
  name: string;
}
class TeamDto {
  id: number;
  @JMapType(() => Number) budget: number;
  @JMapType(() => [PlayerDto]) players: PlayerDto[];
}
class TeamInput {
  name: string;
  tags: string[];
}
const stored = () =>
  Team.build(
    { id: 1, name: 'Reds', budget: '1.50', tags: ['a'], players: [{ name: 'Ada', salary: 9 }] },
    { include: [Player], isNewRecord: false, raw: true },
  );

describe('Sequelize', () => {
  it("has its fields and types read, and none of Model's own", () => {
    expect(typesOf(Team)).toEqual({
      id: 'number',
      name: 'string',
      budget: 'unknown',
      kit: 'enum { home, away }',
      tags: 'string[]',
      settings: 'JSON',
      createdAt: 'Date',
      updatedAt: 'Date',
      players: 'Player[]',
    });
    expect(typesOf(Coach)).toEqual({
      id: 'number',
      name: 'string',
      hired: 'Date',
      passwordHash: 'string',
    });
  });

  it('maps a model with its associations', () => {
    const mapper = mapperWith((api) => [api.mapping(Team, TeamDto), api.mapping(Coach, PlayerDto)]);
    expect(mapper.map(stored(), TeamDto)).toStrictEqual(
      make(TeamDto, { id: 1, budget: 1.5, players: [make(PlayerDto, { name: 'Ada' })] }),
    );
    expect(mapper.map(Coach.build({ name: 'Bo', passwordHash: 'secret' }), PlayerDto)).toEqual({
      name: 'Bo',
    });
  });

  it('warns of an association that save() would drop', () => {
    class WithPlayers {
      @JMapType(() => [PlayerDto]) players: PlayerDto[];
    }
    const declare = (api) => api.mapping(WithPlayers, Team).require('source');
    expect(warningsOf(declare)).toEqual([expect.stringMatching(/^UNSAVED_FIELD Team.players/)]);
    expect(warningsOf((api) => declare(api).field('players', 'players'))).toEqual([]);
  });

  it('builds a model, and updates one so that save() sees an array that changed in place', () => {
    const mapper = mapperWith((api) => api.mapping(TeamInput, Team).require('source'));
    const built = mapper.map(make(TeamInput, { name: 'Blues' }), Team);
    expect([built.isNewRecord, built.get('name')]).toEqual([true, 'Blues']);
    const updated = mapper.mapInto(make(TeamInput, { name: 'Reds', tags: ['b'] }), stored());
    expect([updated.changed(), updated.tags]).toEqual([['tags'], ['b']]);
  });
});
