import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { JMapType } from 'nestjs-jmapper';
import { generatePrismaClient } from '../prisma/generate.js';
import { CreatePerson, describeRoundTrip, PersonDto, UpdatePerson } from './round-trip.js';

generatePrismaClient('postgres');
const { Prisma, PrismaClient } = await import(
  join(import.meta.dirname, '../.generated/prisma-postgres/client.ts')
);

class PersonData {
  @JMapType(() => String) name: string;
  @JMapType(() => Date) born: Date;
  @JMapType(() => Date) joined: Date;
  @JMapType(() => Date) seen: Date;
  @JMapType(() => Prisma.Decimal) balance: unknown;
  @JMapType(() => BigInt) points: bigint;
  @JMapType(() => [String]) tags: string[];
  @JMapType(() => Object) settings: object;
  @JMapType(() => Uint8Array) photo: Uint8Array;
  @JMapType(() => Number) teamId: number;
}

describeRoundTrip(
  'Prisma',
  PersonData,
  (api) => {
    api.mapping<any, PersonDto>(Object, PersonDto).field('teamName', 'team.name');
    for (const Input of [CreatePerson, UpdatePerson]) api.mapping(Input, PersonData);
  },
  async (connectionString) => {
    const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString }) });
    return {
      load: (id) => prisma.person.findUnique({ where: { id }, include: { team: true } }),
      insert: async (data) => (await prisma.person.create({ data })).id,
      update: async (id, changes) =>
        prisma.person.update({ where: { id }, data: await changes.applyTo(new PersonData()) }),
      close: () => prisma.$disconnect(),
    };
  },
);
