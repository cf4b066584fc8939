// A model that uses what TypeORM offers. The interop suite runs the same tests on PostgreSQL.
import { JMapType, type JMapperAPI, type Mapper } from 'nestjs-jmapper';
import { projection } from 'nestjs-jmapper/typeorm';
import {
  AfterLoad,
  Column,
  DataSource,
  type DataSourceOptions,
  Entity,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  RelationId,
} from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { configurationErrorOf, failureOf, make, mapperWith } from '../support/mapping.js';
import { loggerInto } from './query-log.js';

class Place {
  @Column() city: string;
  @Column() street: string;
}
@Entity()
class Author {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column() biography: string;
  @Column({ select: false }) passwordHash: string;
  @Column(() => Place) home: Place;
  @OneToMany(() => Book, (book) => book.author, { cascade: true }) books: any[];
  get initial() {
    return this.name[0];
  }
}
@Entity()
class Genre {
  @PrimaryGeneratedColumn() id: number;
  @Column() label: string;
  shout: string;
  @AfterLoad() load() {
    this.shout = this.label.toUpperCase();
  }
}
@Entity()
class Book {
  @PrimaryGeneratedColumn() id: number;
  @Column() title: string;
  @Column('decimal', { precision: 8, scale: 2, default: 0 }) price: number;
  @Column('bigint', { default: 0 }) sold: string;
  @Column('json', { nullable: true }) details: { pages: number } | null;
  @ManyToOne(() => Author, (author) => author.books, { orphanedRowAction: 'delete' })
  author: Author | null;
  @RelationId('author') authorKey: number;
  @ManyToMany(() => Genre, { cascade: true, lazy: true }) @JoinTable() genres: Promise<Genre[]>;
}

class GenreDto {
  shout: string;
}
class BookDto {
  @JMapType(() => Number) price: number;
  @JMapType(() => BigInt) sold: bigint;
  @JMapType(() => Object) details: unknown;
}
class TitleDto {
  title: string;
}
const dto = (fields: Record<string, unknown>): any => {
  class Dto {}
  for (const [name, type] of Object.entries(fields))
    JMapType(() => type as any)(Dto.prototype, name);
  return Dto;
};

export function describeTypeOrm(name: string, options: () => DataSourceOptions) {
  describe(`TypeORM on ${name}`, () => {
    let database: DataSource;
    const queries: string[] = [];
    const loadAuthor = (id: number) =>
      database.manager.findOneOrFail(Author, {
        where: { id },
        relations: { books: true },
        order: { books: { id: 'ASC' } },
      });

    beforeAll(async () => {
      const logger = loggerInto(queries);
      database = await new DataSource({
        ...options(),
        entities: [Author, Book, Genre],
        synchronize: true,
        logger,
      }).initialize();
      const genre = await database.manager.save(Genre, { label: 'poetry' });
      for (const author of ['Ada', 'Bo', 'Cy']) {
        const books =
          author === 'Cy'
            ? []
            : [1, 2].map((n) => ({
                title: `${author} ${n}`,
                price: n + 0.5,
                sold: '5000000000',
                details: { pages: n },
              }));
        await database.manager.save(Author, {
          name: author,
          biography: 'Long',
          passwordHash: 'secret',
          home: { city: 'Oslo', street: 'Main' },
          books,
        });
      }
      await database.manager.save(Book, { title: 'Anonymous', author: null });
      await database.createQueryBuilder().relation(Book, 'genres').of(1).add(genre);
    });
    afterAll(() => database.destroy());

    it('maps decimal, bigint and JSON columns, whatever the driver returns', async () => {
      const book = await database.manager.findOneByOrFail(Book, { id: 1 });
      expect(mapperWith((api) => api.mapping(Book, BookDto)).map(book, BookDto)).toEqual({
        price: 1.5,
        sold: 5000000000n,
        details: { pages: 1 },
      });
    });

    it('awaits a lazy relation in async calls, also for a function, and refuses it in the others', async () => {
      const Dto = dto({ genres: [GenreDto], labels: String });
      const mapper = mapperWith((api) =>
        api
          .mapping<Book, any>(Book, Dto)
          .field('labels', async (book) => (await book.genres).map((it) => it.label).join()),
      );
      const book = await database.manager.findOneByOrFail(Book, { id: 1 });
      expect(await mapper.mapAsync(book, Dto)).toEqual({
        genres: [{ shout: 'POETRY' }],
        labels: 'poetry',
      });
      expect(failureOf(() => mapper.map(book, Dto))).toMatchObject({
        code: 'ASYNC_VALUE',
        path: 'genres',
      });
    });

    describe('projection', () => {
      const PlaceDto = dto({ city: String });
      const CASES: [string, any, object, (mapping: any) => unknown, object, object][] = [
        ['columns and the key', Author, { name: String }, () => {}, { id: true, name: true }, {}],
        [
          'an embedded object, nested and flattened',
          Author,
          { home: PlaceDto, homeStreet: String },
          () => {},
          { id: true, home: { city: true, street: true } },
          {},
        ],
        [
          'a nested list',
          Author,
          { books: [TitleDto] },
          () => {},
          { id: true, books: { id: true, title: true } },
          { books: true },
        ],
        [
          'a flattened relation, which may be null',
          Book,
          { authorHomeCity: String },
          () => {},
          { id: true, author: { id: true, home: { city: true } } },
          { author: true },
        ],
        [
          'a count',
          Author,
          { count: Number },
          (it) => it.field('count', 'books.length'),
          { id: true, books: { id: true } },
          { books: true },
        ],
        [
          'a path into JSON',
          Book,
          { pages: Number },
          (it) => it.field('pages', 'details.pages'),
          { id: true, details: true },
          {},
        ],
        [
          "a function's needs",
          Author,
          { text: String },
          (it) =>
            it.field('text', (author) => author.name + author.books.length, {
              needs: ['name', 'books.title'],
            }),
          { id: true, name: true, books: { id: true, title: true } },
          { books: true },
        ],
        [
          'a function without needs',
          Author,
          { text: String },
          (it) => it.field('text', (author) => author.biography + author.books.length),
          expect.objectContaining({ biography: true }),
          { books: true },
        ],
        [
          'a condition without needs',
          Book,
          { title: String },
          (it) => it.field('title', 'title', { when: (book) => book.price > 2 }),
          {},
          { author: true },
        ],
        [
          'a getter',
          Author,
          { initial: String },
          () => {},
          expect.objectContaining({ name: true }),
          { books: true },
        ],
        ['a relation id', Book, { authorKey: Number }, () => {}, {}, { author: true }],
        [
          'a relation id of nested rows',
          Author,
          { books: [dto({ authorKey: Number })] },
          () => {},
          { id: true },
          { books: { author: true } },
        ],
        ['a hidden column', Author, { passwordHash: String }, () => {}, { id: true }, {}],
        [
          'a lazy relation with a listener',
          Book,
          { genres: [GenreDto] },
          () => {},
          { id: true, genres: { id: true, label: true } },
          { genres: true },
        ],
      ];

      it.each(CASES)(
        'for %s maps as a fully loaded row does',
        async (_, entity, fields, rules, select, relations) => {
          const Dto = dto({ ...fields });
          const mapper = mapperWith((api) => rules(api.mapping(entity, Dto)));
          const options = projection(mapper, entity, Dto);
          expect(options).toEqual({ select, relations });
          const order =
            entity === Author && 'books' in relations
              ? { id: 'ASC', books: { id: 'ASC' } }
              : { id: 'ASC' };
          const load = async (find: object) =>
            mapper.mapArrayAsync(
              await database.manager.find(entity, { ...find, order } as object),
              Dto,
            );
          const full = await load({
            relations: entity === Author ? { books: true } : { author: true, genres: true },
          });
          expect(full.length).toBeGreaterThan(2);
          expect(await load(options)).toStrictEqual(full);
        },
      );

      it('leaves the other columns out of the query, and pages', async () => {
        const Dto = dto({ name: String, books: [TitleDto] });
        const mapper: Mapper = mapperWith((api) => api.mapping(Author, Dto));
        queries.length = 0;
        const page = await database.manager.find(Author, {
          ...projection(mapper, Author, Dto),
          order: { id: 'ASC' },
          skip: 1,
          take: 1,
        });
        expect(
          mapper.mapArray<Author, any>(page, Dto).map((it) => [it.name, it.books.length]),
        ).toEqual([['Bo', 2]]);
        expect(queries.join()).toContain('title');
        expect(queries.join()).not.toMatch(/biography|price|homeCity/);
      });

      it('refuses a DTO that contains itself, and a class that is no entity', () => {
        class AuthorDto {
          @JMapType(() => [Dto]) books: object[];
        }
        const Dto = dto({ author: AuthorDto });
        const mapper = mapperWith((api) => [
          api.mapping(Author, AuthorDto),
          api.mapping(TitleDto, TitleDto),
        ]);
        expect(configurationErrorOf(() => projection(mapper, Author, AuthorDto)).code).toBe(
          'CYCLE',
        );
        expect(
          configurationErrorOf(() => projection(mapper, TitleDto, TitleDto)).message,
        ).toContain('@Entity()');
      });
    });

    describe('updates', () => {
      it('save an embedded patch and a keyed collection, removing the orphans', async () => {
        const author = await loadAuthor(2);
        const patch = {
          home: { city: 'Rome' },
          books: [
            { id: author.books[1].id, title: 'Renamed' },
            { title: 'New', price: '3.25' },
          ],
        };
        mapperWith((api) =>
          api.mapping<Author, Author>(Object, Author).field('books', 'books', { key: 'id' }),
        ).mapInto(patch, author);
        await database.manager.save(author);
        const saved = await loadAuthor(2);
        expect([{ ...saved.home }, saved.books.map((it) => [it.title, Number(it.price)])]).toEqual([
          { city: 'Rome', street: 'Main' },
          [
            ['Renamed', 2.5],
            ['New', 3.25],
          ],
        ]);
      });

      it.each<[string, (api: JMapperAPI) => unknown, (id: number | null) => object]>([
        [
          'a path',
          (api) => api.mapping<any, Book>(Object, Book).field('author.id', 'authorId'),
          (authorId) => ({ authorId }),
        ],
        ['a nested object', (api) => api.mapping(Object, Book), (id) => ({ author: id && { id } })],
      ])(
        "point a relation at another row by %s, and never change the loaded row's key",
        async (_, profile, patch) => {
          const mapper = mapperWith(profile);
          const book = await database.manager.findOneOrFail(Book, {
            where: { id: 1 },
            relations: { author: true },
          });
          const loaded = book.author;
          expect(mapper.mapInto(patch(1), book).author).toBe(loaded);
          expect(mapper.mapInto(patch(3), book).author).toEqual(make(Author, { id: 3 }));
          expect(loaded?.id).toBe(1);
          expect(mapper.mapInto(patch(null), book).author).toBeNull();
        },
      );
    });
  });
}
