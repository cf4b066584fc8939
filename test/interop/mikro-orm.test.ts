import {
  Collection,
  Embeddable,
  Embedded,
  Entity,
  Enum,
  ManyToOne,
  MikroORM,
  OneToMany,
  PrimaryKey,
  Property,
  type Ref,
} from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { JMapType } from 'nestjs-jmapper/core';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { failureOf, make, mapperWith, typesOf } from '../support/mapping.js';

enum Shelf {
  New = 'new',
  Old = 'old',
}
@Embeddable()
class Place {
  @Property() city: string;
}
@Entity()
class Publisher {
  @PrimaryKey() id: number;
  @Property() name: string;
}
@Entity()
class Author {
  @PrimaryKey() id: number;
  @Property() name: string;
  @Embedded(() => Place, { nullable: true }) home: Place | null;
  @Property({ type: 'json', nullable: true }) settings: object | null;
  @OneToMany(() => Book, 'author', { orphanRemoval: true }) books = new Collection<Book>(this);
}
@Entity()
class Book {
  @PrimaryKey() id: number;
  @Property() title: string;
  @Enum(() => Shelf) shelf: Shelf = Shelf.New;
  @ManyToOne(() => Author) author: Author;
  @ManyToOne(() => Publisher, { ref: true, nullable: true }) publisher: Ref<Publisher> | null;
}

class Named {
  id: number;
  name: string;
}
class TitleDto {
  id: number;
  title: string;
}
class AuthorDto {
  name: string;
  homeCity: string;
  @JMapType(() => [TitleDto]) books: TitleDto[];
}
class BookDto {
  authorId: number;
  publisherName: string;
  @JMapType(() => Number) author: number;
  @JMapType(() => Named) publisher: Named;
}
class AuthorInput {
  name: string;
  @JMapType(() => [TitleDto]) books: TitleDto[] | null;
}
class BookInput {
  publisherId: number;
}

const profile = (api) => {
  api.mapping(Author, AuthorDto);
  api.mapping(Book, BookDto);
  api.mapping(AuthorInput, Author).require('source').field('books', 'books', { key: 'id' });
  api.mapping(BookInput, Book).require('source').field('publisher.id', 'publisherId');
};
const beforeDiscovery = mapperWith(profile);
let orm: MikroORM;
let queries = 0;

beforeAll(async () => {
  orm = await MikroORM.init({
    driver: LibSqlDriver,
    dbName: ':memory:',
    entities: [Author, Book, Publisher, Place],
    debug: ['query'],
    logger: () => queries++,
  });
  await orm.schema.createSchema();
});
beforeEach(async () => {
  await orm.schema.clearDatabase();
  const em = orm.em.fork();
  const publisher = em.create(Publisher, { id: 3, name: 'Press' });
  em.create(Publisher, { id: 4, name: 'House' });
  em.create(Author, {
    id: 7,
    name: 'Ada',
    home: { city: 'Oslo' },
    books: [1, 2].map((id) => ({ id, title: `Book ${id}`, publisher })),
  } as any);
  await em.flush();
});
afterAll(() => orm.close());

it("reads MikroORM's types", () => {
  expect(typesOf(Author)).toEqual({
    id: 'number',
    name: 'string',
    home: 'Place',
    settings: 'JSON',
    books: 'Collection<Book>',
  });
  expect(typesOf(Book)).toEqual({
    id: 'number',
    title: 'string',
    shelf: 'enum { New, Old }',
    author: 'Author',
    publisher: 'Publisher',
  });
});

describe.each([
  ['before', () => beforeDiscovery],
  ['after', () => mapperWith(profile)],
])('MikroORM, with a mapper made %s discovery', (_, makeMapper) => {
  const titles = async () =>
    (await orm.em.fork().find(Book, {}, { orderBy: { id: 'ASC' } })).map((book) => book.title);

  it('maps loaded relations', async () => {
    const author = await orm.em.fork().findOneOrFail(Author, 7, { populate: ['books.publisher'] });
    expect(makeMapper().map(author, AuthorDto)).toEqual({
      name: 'Ada',
      homeCity: 'Oslo',
      books: [
        { id: 1, title: 'Book 1' },
        { id: 2, title: 'Book 2' },
      ],
    });
    expect(makeMapper().map(author.books[0], BookDto)).toEqual({
      authorId: 7,
      author: 7,
      publisherName: 'Press',
      publisher: { id: 3, name: 'Press' },
    });
  });

  it('takes an unloaded collection for absent, and a reference for its key, with no query', async () => {
    const [author, book] = [
      await orm.em.fork().findOneOrFail(Author, 7),
      await orm.em.fork().findOneOrFail(Book, 1),
    ];
    const before = queries;
    expect(await makeMapper().mapAsync(author, AuthorDto)).toEqual({
      name: 'Ada',
      homeCity: 'Oslo',
    });
    expect(await makeMapper().mapAsync(book, BookDto)).toEqual({
      authorId: 7,
      author: 7,
      publisher: { id: 3 },
    });
    expect([before > 0, queries]).toEqual([true, before]);
  });

  it('fills a new Collection, which is then saved', async () => {
    const author = makeMapper().map(
      make(AuthorInput, { name: 'Bo', books: [{ title: 'First' }] }),
      Author,
    );
    expect(author.books).toBeInstanceOf(Collection);
    await orm.em.fork().persist(author).flush();
    expect(await titles()).toEqual(['Book 1', 'Book 2', 'First']);
  });

  it('updates a Collection in place, so that orphans are removed', async () => {
    const em = orm.em.fork();
    const author = await em.findOneOrFail(Author, 7, { populate: ['books'] });
    const { books } = author;
    makeMapper().mapInto(
      make(AuthorInput, { books: [{ id: 2, title: 'Renamed' }, { title: 'Third' }] }),
      author,
    );
    await em.flush();
    expect([author.books === books, await titles()]).toEqual([true, ['Renamed', 'Third']]);
    makeMapper().mapInto(make(AuthorInput, { books: null }), author);
    await em.flush();
    expect([author.books === books, await titles()]).toEqual([true, []]);
  });

  it('refuses to update a Collection that is not loaded', async () => {
    const author = await orm.em.fork().findOneOrFail(Author, 7);
    expect(
      failureOf(() => makeMapper().mapInto(make(AuthorInput, { name: 'New', books: [] }), author))
        .message,
    ).toContain('Populate it');
    expect(author.name).toBe('Ada');
  });

  it("points a reference elsewhere without changing the loaded row's key", async () => {
    const book = await orm.em.fork().findOneOrFail(Book, 1, { populate: ['publisher'] });
    const loaded = book.publisher!.unwrap();
    expect([
      makeMapper().mapInto(make(BookInput, { publisherId: 4 }), book).publisher?.id,
      loaded.id,
    ]).toEqual([4, 3]);
  });
});
