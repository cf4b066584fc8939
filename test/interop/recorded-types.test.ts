// `jmapper types` on the types that real ORMs make.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { project } from '../cli/project.js';
import { ROOT, SUCCESS } from '../support/commands.js';
import { generatePrismaClient } from './prisma/generate.js';

const START = `
  import './jmapper.types.js';
  import { createMapper, type JMapperAPI } from 'nestjs-jmapper/core';
  const problemOf = (profile: (api: JMapperAPI) => unknown) => {
    try { createMapper({ profiles: [profile] }); } catch (error) { return String(error); }
  };`;

function appOf(name: string, files: Record<string, string>) {
  const app = project(`types-${name}`, files, { target: 'ES2022' }, import.meta.dirname);
  mkdirSync(join(app.folder, 'node_modules'));
  symlinkSync(ROOT, join(app.folder, 'node_modules/nestjs-jmapper'));
  app.write(
    'tsconfig.json',
    app.read('tsconfig.json').replace('"exclude":["out"]', '"include":["src"]'),
  );
  return app;
}

function resultOf(app: ReturnType<typeof project>) {
  expect(app.jmapper('types')).toEqual({
    status: 0,
    output: expect.stringMatching(/^Wrote .*\n$/),
  });
  expect(app.compile()).toEqual(SUCCESS);
  return app.run();
}

it("checks, flattens and converts a Prisma client's rows", () => {
  const app = appOf('prisma', {
    'src/dto.ts': `
      import type { Prisma } from './prisma/client.js';
      export class LineDto { amount!: string }
      export class AccountDto { id!: string; balance!: number; settings!: Prisma.JsonValue; entries!: LineDto[] }
      export class EntryDto { amount!: number; accountBalance!: string }
      export class Renamed { id!: string; balances!: number }
      export class Unloaded { entries!: LineDto[] }`,
    'src/main.ts': `${START}
      import { PrismaLibSql } from '@prisma/adapter-libsql';
      import { AccountDto, EntryDto, Renamed, Unloaded } from './dto.js';
      import { type Account, type Prisma, PrismaClient } from './prisma/client.js';
      const mapper = createMapper({ strict: true, profiles: [(api) => [
        api.mapping<Prisma.AccountGetPayload<{ include: { entries: true } }>, AccountDto>(Object, AccountDto),
        api.mapping<Prisma.EntryGetPayload<{ include: { account: true } }>, EntryDto>(Object, EntryDto),
      ]] });
      const prisma = new PrismaClient({ adapter: new PrismaLibSql({ url: ':memory:', intMode: 'bigint' }) });
      await prisma.$executeRawUnsafe('CREATE TABLE Account (id BIGINT PRIMARY KEY, balance DECIMAL, passwordHash TEXT, settings JSONB)');
      await prisma.$executeRawUnsafe('CREATE TABLE Entry (id INTEGER PRIMARY KEY, amount DECIMAL, accountId BIGINT)');
      await prisma.account.create({ data: { id: 1n, balance: '12.5', passwordHash: 'x', settings: { dark: [true] } } });
      await prisma.entry.create({ data: { id: 1, amount: '0.1', accountId: 1n } });
      console.log(JSON.stringify([
        mapper.mapArray(await prisma.account.findMany({ include: { entries: true } }), AccountDto),
        mapper.mapArray(await prisma.entry.findMany({ include: { account: true } }), EntryDto),
        problemOf((api) => api.mapping<Account, Renamed>(Object, Renamed)),
        problemOf((api) => api.mapping<Account, Unloaded>(Object, Unloaded)),
      ]));
      await prisma.$disconnect();`,
  });
  generatePrismaClient();
  cpSync(join(import.meta.dirname, '.generated/prisma'), join(app.folder, 'src/prisma'), {
    recursive: true,
  });
  expect(resultOf(app)).toEqual([
    [{ id: '1', balance: 12.5, settings: { dark: [true] }, entries: [{ amount: '0.1' }] }],
    [{ amount: 0.1, accountBalance: '12.5' }],
    expect.stringContaining("Nothing fills Renamed.balances. Did you mean 'balance'?"),
    expect.stringContaining('Nothing fills Unloaded.entries'),
  ]);
});

it("checks and converts Drizzle's rows", () => {
  const app = appOf('drizzle', {
    'src/dto.ts': `
      export class PostDto { id!: string; state!: 'draft' | 'live'; price!: number | null; at!: string; meta!: { tag: string } }
      export class Renamed { status!: string }`,
    'src/main.ts': `${START}
      import { PGlite } from '@electric-sql/pglite';
      import { jsonb, numeric, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
      import { drizzle } from 'drizzle-orm/pglite';
      import { PostDto, Renamed } from './dto.js';
      const posts = pgTable('posts', {
        id: serial().primaryKey(), state: text({ enum: ['draft', 'live'] }).notNull(), price: numeric(),
        at: timestamp().notNull(), meta: jsonb().$type<{ tag: string; note: string }>(),
      });
      const client = new PGlite();
      await client.exec('CREATE TABLE posts (id serial, state text, price numeric, at timestamp, meta jsonb)');
      const rows = await drizzle({ client }).insert(posts).values({ state: 'live', price: '1.50', at: new Date(0), meta: { tag: 'a', note: 'private' } }).returning();
      await client.close();
      const mapper = createMapper({ strict: true, profiles: [(api) => api.mapping<typeof posts.$inferSelect, PostDto>(Object, PostDto)] });
      console.log(JSON.stringify([mapper.mapArray(rows, PostDto), problemOf((api) => api.mapping<typeof posts.$inferSelect, Renamed>(Object, Renamed))]));`,
  });
  expect(resultOf(app)).toEqual([
    [{ id: '1', state: 'live', price: 1.5, at: '1970-01-01T00:00:00.000Z', meta: { tag: 'a' } }],
    expect.stringContaining('Nothing fills Renamed.status'),
  ]);
});

it("sees through MikroORM's Ref, Collection and Opt", () => {
  const app = appOf('mikro-orm', {
    'src/model.ts': `
      import { Collection, Entity, ManyToOne, OneToMany, type Opt, PrimaryKey, Property, type Ref } from '@mikro-orm/core';
      @Entity() export class Shelf {
        @PrimaryKey() id!: number;
        @Property({ type: 'string' }) label: Opt<string> = 'A';
        @OneToMany(() => Book, 'shelf') books = new Collection<Book>(this);
      }
      @Entity() export class Book { @PrimaryKey() id!: number; @ManyToOne(() => Shelf, { ref: true }) shelf!: Ref<Shelf> }
      export class BookDto { id!: string; shelfLabel!: string }
      export class ShelfDto { books!: BookDto[] }
      export class Renamed { shelfLabels!: string }`,
    'src/main.ts': `${START}
      import { MikroORM } from '@mikro-orm/libsql';
      import { Book, BookDto, Renamed, Shelf, ShelfDto } from './model.js';
      const orm = await MikroORM.init({ entities: [Shelf, Book], dbName: ':memory:' });
      await orm.schema.createSchema();
      const writer = orm.em.fork();
      writer.create(Shelf, { id: 1, books: [{ id: 2 }] });
      await writer.flush();
      const shelf = await orm.em.fork().findOneOrFail(Shelf, 1, { populate: ['books'] });
      await orm.close();
      const mapper = createMapper({ strict: true, profiles: [(api) => [api.mapping(Shelf, ShelfDto), api.mapping(Book, BookDto)]] });
      console.log(JSON.stringify([mapper.map(shelf, ShelfDto), problemOf((api) => api.mapping(Book, Renamed))]));`,
  });
  expect(resultOf(app)).toEqual([
    { books: [{ id: '2', shelfLabel: 'A' }] },
    expect.stringContaining('Nothing fills Renamed.shelfLabels'),
  ]);
});
