// What raw rows cannot serve, and wrong calls.
import { JMapType } from 'nestjs-jmapper';
import { findAndCountAs, findAs } from 'nestjs-jmapper/typeorm';
import {
  AfterLoad,
  ChildEntity,
  Column,
  DataSource,
  Entity,
  EntitySchema,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  RelationId,
  TableInheritance,
  ViewColumn,
  ViewEntity,
} from 'typeorm';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { mapperWith } from '../support/mapping.js';

@Entity({ orderBy: { rank: 'DESC', id: 'DESC' } })
class Rack {
  @PrimaryColumn() id: number;
  @Column() rank: number;
  @Column() tenant: string;
  @OneToMany(() => Item, (item) => item.rack) items: any[];
}
@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Item {
  @PrimaryColumn() id: number;
  @ManyToOne(() => Rack, (rack) => rack.items) rack: Rack;
}
@ChildEntity()
class Disc extends Item {
  @Column() minutes: number;
}
@Entity()
class Label {
  @PrimaryColumn() id: number;
  @Column() text: string;
  @ManyToOne(() => Rack) rack: Rack;
  @AfterLoad() shout() {
    this.text = this.text.toUpperCase();
  }
}
@Entity()
class Note {
  @PrimaryColumn() id: number;
  @ManyToOne(() => Rack, { lazy: true }) rack: Promise<Rack>;
  @RelationId('rack') rackKey: number;
}
@Entity()
class Sign {
  @PrimaryColumn() id: number;
  @ManyToOne(() => Rack) rack: Rack;
  @Column() caption: string;
  @AfterLoad() describe() {
    this.caption += this.place;
  }
  get place() {
    return this.rack?.tenant;
  }
}
@ViewEntity({ expression: "SELECT id, 'rack' AS kind FROM rack" })
class Usage {
  @ViewColumn() id: number;
  @ViewColumn() kind: string;
}
const key = { type: Number, primary: true } as const;
const toOne = (target: string) => ({ type: 'many-to-one', target }) as const;
const SCHEMAS = [
  new EntitySchema<any>({ name: 'ring', columns: { id: key }, relations: { next: toOne('ring') } }),
  new EntitySchema<any>({ name: 'land', columns: { id: key } }),
  new EntitySchema<any>({ name: 'town', columns: { id: key }, relations: { land: toOne('land') } }),
  new EntitySchema<any>({
    name: 'street',
    columns: { id: key },
    relations: { town: toOne('town') },
  }),
  new EntitySchema<any>({
    name: 'house',
    columns: { id: key },
    relations: { street: toOne('street') },
  }),
];

const database = await new DataSource({
  type: 'sqljs',
  entities: [Rack, Item, Disc, Label, Note, Sign, Usage, ...SCHEMAS],
  synchronize: true,
}).initialize();
afterAll(() => database.destroy());
await database.query(`
  INSERT INTO rack (id, rank, tenant) VALUES (1, 5, 'a'), (2, 9, 'b')`);
for (const values of [
  "item (id, kind, minutes, rackId) VALUES (1, 'Item', NULL, 1), (2, 'Disc', 74, 1)",
  "label VALUES (1, 'new', 1), (2, 'old', 2)",
  'note VALUES (1, 2)',
  "sign (id, caption, rackId) VALUES (1, 'at ', 2)",
  'ring VALUES (1, 1)',
  'land VALUES (4)',
  'town VALUES (3, 4)',
  'street VALUES (2, 3)',
  'house VALUES (1, 2)',
])
  await database.query(`INSERT INTO ${values}`);
const racks = database.getRepository(Rack);

const dto = (fields: Record<string, unknown>): any => {
  class Dto {}
  for (const [name, type] of Object.entries(fields))
    JMapType(() => type as any)(Dto.prototype, name);
  return Dto;
};
function found(entity: any, Dto: any, options = {}, rules: (mapping: any) => unknown = () => {}) {
  const mapper = mapperWith((api) =>
    rules(api.mapping(typeof entity === 'string' ? Object : entity, Dto)),
  );
  return findAs(mapper, database.getRepository(entity), Dto, options);
}
const Id = dto({ id: Number });
const ids = mapperWith((api) => api.mapping(Rack, Id));

it("keeps an entity's own order, also on a page", async () => {
  expect([await found(Rack, Id), await found(Rack, Id, { take: '1' })]).toEqual([
    [{ id: 2 }, { id: 1 }],
    [{ id: 2 }],
  ]);
});

it('runs listeners, and pages by columns that the DTO does not show', async () => {
  const options = { order: { rack: { rank: 'DESC' } }, take: 1 };
  expect(await found(Label, dto({ text: String }), options)).toEqual([{ text: 'OLD' }]);
  expect(await found(Label, dto({ rack: Id }), options)).toEqual([{ rack: { id: 2 } }]);
  expect(await found(Label, dto({ rack: Id }), { take: 0 })).toEqual([]);
});

it('runs subscribers, with every column', async () => {
  database.subscribers.push({
    listenTo: () => Rack,
    afterLoad: (it) => void (it.tenant += it.rank),
  });
  onTestFinished(() => void database.subscribers.pop());
  expect(await found(Rack, dto({ tenant: String }))).toEqual([{ tenant: 'b9' }, { tenant: 'a5' }]);
});

it("gives each row of a shared table its own class's mapping", async () => {
  class DiscDto extends Id {
    minutes: number;
  }
  const Dto = dto({ items: [Id] });
  const mapper = mapperWith((api) => [
    api.mapping(Item, Id).subtype(Disc, DiscDto),
    api.mapping(Rack, Dto),
  ]);
  const items = [{ id: 1 }, { id: 2, minutes: 74 }];
  expect(await findAs(mapper, database.getRepository(Item), Id)).toEqual(items);
  expect(await findAs(mapper, racks, Dto, { where: { id: 1 } })).toEqual([{ items }]);
});

it('serves functions with and without needs, and hands them the context', async () => {
  const text = (it, context) => `${context}${it.tenant}${it.items.length}`;
  for (const options of [{}, { needs: ['tenant', 'items'] }])
    expect(
      await found(Rack, dto({ text: String }), { context: '#' }, (it) =>
        it.field('text', text, options),
      ),
    ).toEqual([{ text: '#b0' }, { text: '#a2' }]);
});

describe('Code that reads more than was loaded', () => {
  const text = dto({ text: String });

  it('has that loaded, so that a when cannot fail open', async () => {
    const when = (it) => !it.street?.town?.land?.id;
    for (const needs of [undefined, ['street'], ['id']])
      expect(await found('house', Id, {}, (it) => it.field('id', 'id', { when, needs }))).toEqual([
        {},
      ]);
  });

  it('also if it catches the error, and only the first call loads twice', async () => {
    let calls = 0;
    const read = (it) => {
      calls++;
      try {
        return it.tenant + it.rank;
      } catch {
        return 'unknown';
      }
    };
    const mapper = mapperWith((api) =>
      api.mapping<any, any>(Rack, text).field('text', read, { needs: ['tenant'] }),
    );
    const options = { where: { id: 1 } };
    const both = await Promise.all([
      findAs(mapper, racks, text, options),
      findAs(mapper, racks, text, options),
    ]);
    calls = 0;
    expect([...both, await findAs(mapper, racks, text, options), calls]).toEqual([
      ...Array(3).fill([{ text: 'a5' }]),
      1,
    ]);
  });

  it('also for the entities that a function returns', async () => {
    const Dto = dto({ first: dto({ rack: dto({ rank: Number }) }) });
    expect(
      await found(Rack, Dto, { where: { id: 1 } }, (it) =>
        it.field('first', (rack) => rack.items[0], { needs: ['items.id'] }),
      ),
    ).toEqual([{ first: { rack: { rank: 5 } } }]);
  });

  it('fails where that has no end', async () => {
    const walk = (it) => {
      while (it.next) it = it.next;
    };
    await expect(found('ring', text, {}, (it) => it.field('text', walk))).rejects.toMatchObject({
      code: 'MAX_DEPTH',
    });
  });
});

it("loads the relations that a listener reads, and keeps a view's equal rows", async () => {
  expect(await found(Sign, dto({ caption: String }))).toEqual([{ caption: 'at b' }]);
  expect(await found(Usage, dto({ kind: String }))).toEqual([{ kind: 'rack' }, { kind: 'rack' }]);
});

it('serves lazy relations and relation ids', async () => {
  expect(await found(Note, dto({ rack: dto({ rank: Number }) }))).toEqual([{ rack: { rank: 9 } }]);
  expect(await found(Note, dto({ rackKey: Number }))).toEqual([{ rackKey: 2 }]);
});

it('serves an EntitySchema with no class, at any depth', async () => {
  expect(await found('house', dto({ street: dto({ town: dto({ land: Id }) }) }))).toEqual([
    { street: { town: { land: { id: 4 } } } },
  ]);
});

it("goes through a custom repository's own find", async () => {
  const scoped = racks.extend({
    find: (options) => racks.find({ ...options, where: { tenant: 'a' } }),
  });
  expect(await findAs(ids, scoped, Id)).toEqual([{ id: 1 }]);
});

it('counts past the last page, and with no row to take', async () => {
  for (const options of [{ skip: 5, take: 1 }, { take: 0 }])
    expect(await findAndCountAs(ids, racks, Id, options)).toEqual([[], 2]);
});

it.each([
  [{ relations: {} }, "no option 'relations'"],
  [{ were: {} }, "Did you mean 'where'"],
  [{ take: -1 }, 'take must be'],
  [{ skip: '1; DROP TABLE rack' }, 'skip must be'],
  [{ order: { rang: 'ASC' } }, "'rang'"],
  [{ order: { rank: 'DOWN' } }, "'rank' must be 'ASC' or 'DESC'"],
  [{ order: { items: 'ASC' } }, "a column of 'items'"],
])('refuses %j', async (options, message) => {
  await expect(found(Rack, Id, options)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(message),
  });
});

it('refuses an entity in the place of its repository', async () => {
  await expect(findAs(ids, Rack as any, Id)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});
