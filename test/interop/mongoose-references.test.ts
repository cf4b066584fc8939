import { Prop, Schema, SchemaFactory, Virtual } from '@nestjs/mongoose';
import { IsMongoId } from 'class-validator';
import { Mongoose, Schema as Definition, Types } from 'mongoose';
import { JMapType } from 'nestjs-jmapper/core';
import { expect, it } from 'vitest';
import { failureOf, make, mapperWith, typesOf } from '../support/mapping.js';

const REF = Definition.Types.ObjectId;
const [A, B] = ['a'.repeat(24), 'b'.repeat(24)];

@Schema()
class Keeper {
  @Prop() name: string;
  @Prop() phone: string;
}
@Schema({ _id: false })
class Shot {
  @Prop() name: string;
  @Prop() batch: string;
}
@Schema()
class Pet {
  @Prop({ required: true }) name: string;
  @Prop({ type: REF, ref: 'Keeper' }) main: Keeper | null;
  @Prop({ type: [{ type: REF, ref: 'Keeper' }] }) others: Keeper[];
  @Prop({ type: [REF], ref: () => Keeper }) former: Keeper[];
  @Prop({ type: [Shot] }) shots: Shot[];
  @Prop({ type: Shot }) last: Shot | null;
  @Prop({ type: REF, ref: 'Vet' }) vetId: Types.ObjectId;
  @Virtual({ options: { ref: 'Keeper', localField: '_id', foreignField: 'pet' } }) fans: Keeper[];
  get loud() {
    return this.name.toUpperCase();
  }
}
const mongoose = new Mongoose();
const Keepers = mongoose.model('Keeper', SchemaFactory.createForClass(Keeper));
const Pets = mongoose.model('Pet', SchemaFactory.createForClass(Pet));

it('knows the classes that SchemaFactory has replaced by names and definitions', () => {
  expect(typesOf(Pet)).toMatchObject({
    main: 'Keeper',
    others: 'Keeper[]',
    former: 'Keeper[]',
    fans: 'Keeper[]',
    shots: 'Shot[]',
    last: 'Shot',
  });
});

it("gives refs and subdocuments their own mappings, and runs the class's getters", () => {
  class KeeperDto {
    id: string;
    label: string;
    phone: string;
  }
  class ShotDto {
    name: string;
    batch: string;
  }
  class PetDto {
    loud: string;
    @JMapType(() => [KeeperDto]) others: KeeperDto[];
    @JMapType(() => [ShotDto]) shots: ShotDto[];
    @JMapType(() => ShotDto) last: ShotDto;
  }
  const mapper = mapperWith(
    (api) => [
      api.mapping(Pet, PetDto),
      api.mapping(Keeper, KeeperDto).field('label', 'name').ignore('phone'),
      api.mapping(Shot, ShotDto).ignore('batch'),
    ],
    { strict: true },
  );
  const keeper = { _id: new Types.ObjectId(A), name: 'Ann', phone: 'secret' };
  const shot = { name: 'Rabies', batch: 'secret' };
  const lean = { name: 'Rex', others: [keeper], shots: [shot], last: shot };
  const document = new Pets({ ...lean, others: [Keepers.hydrate(keeper)] });
  expect(mapper.mapArray([lean, document], PetDto)).toEqual(
    Array(2).fill({
      loud: 'REX',
      others: [{ id: A, label: 'Ann' }],
      shots: [{ name: 'Rabies' }],
      last: { name: 'Rabies' },
    }),
  );
});

it('stores ids as references, and an id as _id', async () => {
  class PetInput {
    @IsMongoId() id: string;
    name: string;
    @IsMongoId() main: string;
    @IsMongoId({ each: true }) others: string[];
    @IsMongoId() vetId: string;
  }
  const mapper = mapperWith((api) => api.mapping(PetInput, Pet).require('source'), {
    strict: true,
  });
  const input = make(PetInput, { id: A, name: 'Rex', main: B, others: [A, B], vetId: B });
  const pet = new Pets(mapper.map(input, Pet));
  await pet.validate();
  const [a, b] = [A, B].map((id) => new Types.ObjectId(id));
  expect(pet.toObject()).toMatchObject({ _id: a, main: b, others: [a, b], vetId: b });
  expect(failureOf(() => mapper.map(make(PetInput, { vetId: 'none' }), Pet)).path).toBe('vetId');

  const stored = mapper.mapInto(make(PetInput, { main: A }), Pets.hydrate(pet.toObject()));
  expect([stored.modifiedPaths(), stored.toObject().main]).toEqual([['main'], a]);
});

it('takes id for _id on a path and as a key, and tells of a reference that is not populated', () => {
  @Schema()
  class Zoo {
    @Prop({ type: REF, ref: 'Keeper' }) boss: Keeper;
    @Prop({ type: [SchemaFactory.createForClass(Keeper)] }) staff: Keeper[];
  }
  class Named {
    id: string;
    name: string;
  }
  class ZooInput {
    @IsMongoId() bossId: string;
    @JMapType(() => [Named]) staff: Named[];
  }
  class ZooDto {
    @JMapType(() => Named) boss: Named;
  }
  const mapper = mapperWith((api) => [
    api
      .mapping<ZooInput, any>(ZooInput, Zoo)
      .require('source')
      .field('boss.id', 'bossId')
      .field('staff', 'staff', { key: 'id' }),
    api.mapping(Zoo, ZooDto),
  ]);
  const zoo = mongoose
    .model('Zoo', SchemaFactory.createForClass(Zoo))
    .hydrate({ boss: A, staff: [{ _id: A, name: 'Ann', phone: '1' }] });
  for (const bossId of [A, B]) {
    mapper.mapInto(make(ZooInput, { bossId, staff: [{ id: A, name: 'Anna' }] }), zoo);
    expect(JSON.parse(JSON.stringify(zoo))).toMatchObject({
      boss: bossId,
      staff: [{ _id: A, name: 'Anna', phone: '1' }],
    });
  }
  expect(failureOf(() => mapper.map(zoo, ZooDto)).message).toContain('Populate');
});
