import { Controller, Post } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { JMapType, MapBody } from 'nestjs-jmapper';
import { projection } from 'nestjs-jmapper/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { configurationErrorOf, mapperWith, warningsOf } from '../support/mapping.js';
import { inEachZone } from '../support/zones.js';

function model() {
  class Club {
    id: number;
    name: string;
  }
  class Member {
    id: number;
    born: string;
    hash: string;
    club: Club;
  }
  const id = { type: Number, primary: true, generated: true } as const;
  const schemas = [
    new EntitySchema<Club>({ name: 'Club', target: Club, columns: { id, name: { type: String } } }),
    new EntitySchema<Member>({
      name: 'Member',
      target: Member,
      columns: { id, born: { type: 'date' }, hash: { type: String, default: '' } },
      relations: { club: { type: 'many-to-one', target: () => Club, nullable: true } },
    }),
  ];
  return { Member, schemas };
}

describe('An EntitySchema', () => {
  it('in the classes option gives relations, for flattening and projection', () => {
    const { Member, schemas } = model();
    class MemberDto {
      clubName: string;
    }
    const mapper = mapperWith((api) => api.mapping(Member, MemberDto), {
      classes: schemas,
      strict: true,
    });
    expect(projection(mapper, Member, MemberDto)).toEqual({
      select: { id: true, club: { id: true, name: true } },
      relations: { club: true },
    });
  });

  it('that the mapper was not shown serves for plain columns, and for no relation', () => {
    const { Member } = model();
    class Flat {
      born: string;
    }
    class Deep {
      name: string;
    }
    const mapper = mapperWith((api) => [
      api.mapping(Member, Flat),
      api.mapping(Member, Deep).field('name', 'club.name'),
    ]);
    expect(projection(mapper, Member, Flat).select).toEqual({ id: true, born: true });
    expect(configurationErrorOf(() => projection(mapper, Member, Deep)).message).toContain(
      'classes option',
    );
  });
});

inEachZone("An EntitySchema of a Nest app's data source", () => {
  it('is found by itself', async () => {
    const { Member, schemas } = model();
    class Input {
      @JMapType(() => Date) born: Date;
    }
    @Controller()
    class Members {
      constructor(private readonly database: DataSource) {}
      @Post() async create(@MapBody(Input, Member) member: object) {
        await this.database.manager.save(member);
        return this.database.query('SELECT born FROM member');
      }
    }
    const { call } = await serve(Members, {
      profile: (api) => api.mapping(Input, Member).require('source'),
      metadata: {
        imports: [TypeOrmModule.forRoot({ type: 'sqljs', entities: schemas, synchronize: true })],
      },
    });
    expect((await call('POST', '/', { born: '2024-03-25' })).body).toEqual([
      { born: '2024-03-25' },
    ]);
  });
});

it("warns of an ORM's class whose metadata it cannot find", () => {
  class Future {
    name: string;
    static [Symbol('MetadataStorage.LATER_SYMBOL')] = 'future.ts';
  }
  expect(warningsOf((api) => api.mapping(Object, Future))).toEqual([
    expect.stringMatching(/^UNREAD_LIBRARY Future: MikroORM/),
  ]);
});
