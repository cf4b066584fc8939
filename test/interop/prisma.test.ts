import { join } from 'node:path';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { JMapType } from 'nestjs-jmapper/core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { failureOf, make, mapperWith } from '../support/mapping.js';
import { generatePrismaClient } from './prisma/generate.js';

class EntryDto {
  @JMapType(() => String) amount: string;
}
class AccountDto {
  @JMapType(() => String) id: string;
  @JMapType(() => Number) balance: number;
  @JMapType(() => Object) settings: unknown;
  @JMapType(() => [EntryDto]) entries: EntryDto[];
}
const ID = 9007199254740993n;
let prisma: any;
let Decimal: any;
const load = () => prisma.account.findUnique({ where: { id: ID }, include: { entries: true } });

beforeAll(async () => {
  generatePrismaClient();
  const { Prisma, PrismaClient } = await import(
    join(import.meta.dirname, '.generated/prisma/client.ts')
  );
  Decimal = Prisma.Decimal;
  prisma = new PrismaClient({ adapter: new PrismaLibSql({ url: ':memory:', intMode: 'bigint' }) });
  await prisma.$executeRawUnsafe(
    'CREATE TABLE Account (id BIGINT PRIMARY KEY, balance DECIMAL, passwordHash TEXT, settings JSONB)',
  );
  await prisma.$executeRawUnsafe(
    'CREATE TABLE Entry (id INTEGER PRIMARY KEY, amount DECIMAL, accountId BIGINT)',
  );
  await prisma.account.create({
    data: { id: ID, balance: '12.5', passwordHash: 'secret', settings: { dark: true } },
  });
  await prisma.entry.create({ data: { id: 1, amount: '0.1', accountId: ID } });
});
afterAll(() => prisma.$disconnect());

it('maps a row with Decimal, bigint, JSON and a relation', async () => {
  expect(
    mapperWith((api) => api.mapping(Object, AccountDto)).map(await load(), AccountDto),
  ).toStrictEqual(
    make(AccountDto, {
      id: '9007199254740993',
      balance: 12.5,
      settings: { dark: true },
      entries: [make(EntryDto, { amount: '0.1' })],
    }),
  );
});

it('refuses a bigint past 2^53 for a number', async () => {
  class Narrow {
    @JMapType(() => Number) id: number;
  }
  const row = await load();
  expect(
    failureOf(() => mapperWith((api) => api.mapping(Object, Narrow)).map(row, Narrow)).path,
  ).toBe('id');
});

it('hands a converter the original Decimal', async () => {
  const seen: unknown[] = [];
  const mapper = mapperWith((api) =>
    api
      .converter(Decimal, Number, (it: any) => (seen.push(it), it.toNumber()))
      .mapping(Object, AccountDto),
  );
  const row = await load();
  expect(mapper.map(row, AccountDto).balance).toBe(12.5);
  expect(seen[0]).toBe(row.balance);
});

it('maps a DTO to data that Prisma takes', async () => {
  class Input {
    id = '2';
    amount = '7.25';
    accountId = String(ID);
  }
  class EntryData {
    @JMapType(() => Number) id: number;
    @JMapType(() => Decimal) amount: unknown;
    @JMapType(() => BigInt) accountId: bigint;
  }
  const mapper = mapperWith((api) =>
    api.converter(String, Decimal, (text) => new Decimal(text)).mapping(Input, EntryData),
  );
  const entry = await prisma.entry.create({ data: { ...mapper.map(new Input(), EntryData) } });
  expect([entry.id, String(entry.amount), entry.accountId]).toEqual([2, '7.25', ID]);
});
