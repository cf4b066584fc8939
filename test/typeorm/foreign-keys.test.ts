import { JMapType } from 'nestjs-jmapper';
import { Column, DataSource, Entity, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import { afterAll, expect, it } from 'vitest';
import { failureOf, make, mapperWith } from '../support/mapping.js';

@Entity()
class Room {
  @PrimaryColumn() id: number;
}
@Entity()
class Desk {
  @PrimaryColumn() id: number;
  @Column('int', { nullable: true }) roomId: number | null;
  @ManyToOne(() => Room) room: Room | null;
  @Column('int', { name: 'spare', nullable: true }) fallback: number | null;
  @ManyToOne(() => Room) @JoinColumn({ name: 'spare' }) other: Room | null;
}
class Move {
  @JMapType(() => Number) roomId: number | null;
  @JMapType(() => Number) fallback: number | null;
}
const database = await new DataSource({
  type: 'sqljs',
  entities: [Room, Desk],
  synchronize: true,
}).initialize();
afterAll(() => database.destroy());
await database.manager.insert(Room, [{ id: 1 }, { id: 2 }]);
await database.manager.insert(Desk, { id: 1, roomId: 1, fallback: 1 });
const load = () =>
  database.manager.findOneOrFail(Desk, {
    where: { id: 1 },
    relations: { room: true, other: true },
  });
const declare = (api) => api.mapping(Move, Desk).require('source');

it('saves a new foreign key, though the old row is loaded', async () => {
  for (const key of [2, null, 1]) {
    await database.manager.save(
      mapperWith(declare).mapInto(make(Move, { roomId: key, fallback: key }), await load()),
    );
    expect(await database.query('SELECT roomId, spare FROM desk')).toEqual([
      { roomId: key, spare: key },
    ]);
  }
});

it('keeps the loaded row for the same key, for none, and when the update fails', async () => {
  const desk = mapperWith(declare).mapInto(make(Move, { roomId: 1 }), await load());
  const failing = mapperWith((api) =>
    declare(api).after(() => {
      throw new Error('Refused');
    }),
  );
  failureOf(() => failing.mapInto(make(Move, { roomId: 2 }), desk));
  expect(desk).toMatchObject({ roomId: 1, room: { id: 1 }, other: { id: 1 } });
});
