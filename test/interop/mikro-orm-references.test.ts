import { Collection, Entity, ManyToMany, ManyToOne, PrimaryKey, Property } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/postgresql';
import { JMapType } from 'nestjs-jmapper/core';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { make, mapperWith, problemsOf, typesOf } from '../support/mapping.js';
import { createDatabase, query } from './database.js';

@Entity()
class Label {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text', hidden: true }) text: string = 'unnamed';
}
@Entity()
class Story {
  @PrimaryKey({ type: 'integer' }) id: number;
  @ManyToOne(() => Label, { nullable: true }) main: Label | null;
  @ManyToMany(() => Label) labels = new Collection<Label>(this);
}
const typesBeforeDiscovery = typesOf(Story);

const url = await createDatabase();
const orm = await MikroORM.init({ clientUrl: url, entities: [Story, Label] });
await query(url, await orm.schema.getCreateSchemaSQL());
afterAll(() => orm.close());
beforeEach(() =>
  query(
    url,
    "TRUNCATE story, label RESTART IDENTITY CASCADE; INSERT INTO label (text) VALUES ('a'), ('b')",
  ),
);
const stored = async () => ({
  labels: (await query(url, 'SELECT text FROM label ORDER BY id')).map((it) => it.text),
  main: (await query(url, 'SELECT main_id FROM story')).map((it) => it.main_id),
  links: (await query(url, 'SELECT label_id FROM story_labels ORDER BY 1')).map(
    (it) => it.label_id,
  ),
});

class Key {
  @JMapType(() => Number) id: number;
}
class ByIds {
  @JMapType(() => Number) mainId: number;
  @JMapType(() => [Number]) labels: number[];
}
class ByKeys {
  @JMapType(() => Key) main: Key;
  @JMapType(() => [Key]) labels: Key[];
}
const mapper = mapperWith((api) => [
  api.mapping(ByIds, Story).require('source').field('main.id', 'mainId'),
  api.mapping(ByKeys, Story).require('source'),
]);

it('reads the types before and after discovery', () => {
  const types = { id: 'number', main: 'Label', labels: 'Collection<Label>' };
  expect([typesBeforeDiscovery, typesOf(Story)]).toEqual([types, types]);
});

it('does not copy an entity whole into JSON', () => {
  class StoryDto {
    @JMapType(() => Object) main: object;
  }
  expect(problemsOf((api) => api.mapping(Story, StoryDto))).toEqual([
    expect.stringContaining('main'),
  ]);
});

it.each([
  ['ids', (id) => make(ByIds, { mainId: id, labels: [id] })],
  ['objects with only a key', (id) => make(ByKeys, { main: { id }, labels: [{ id }] })],
])('saves %s as references, with no new or changed row', async (_, input) => {
  await orm.em
    .fork()
    .persist(mapper.map(input(1), Story))
    .flush();
  expect(await stored()).toEqual({ labels: ['a', 'b'], main: [1], links: [1] });

  for (const id of [2, 2, 1]) {
    const em = orm.em.fork();
    mapper.mapInto(input(id), await em.findOneOrFail(Story, 1, { populate: ['main', 'labels'] }));
    await em.flush();
    expect(await stored()).toEqual({ labels: ['a', 'b'], main: [id], links: [id] });
  }
});
