import { Controller, Get } from '@nestjs/common';
import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import mongoose, { Types } from 'mongoose';
import { JMapperModule, JMapType, MapResponse } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/app.js';
import { converterTo, failureOf, make, mapperWith, typesOf } from '../support/mapping.js';

@Schema()
class Owner {
  @Prop() name: string;
  @Prop() passwordHash: string;
}
@Schema({ _id: false })
class Collar {
  @Prop() color: string;
  @Prop() chipCode: string;
}
@Schema()
class Visit {
  @Prop() reason: string;
  @Prop() cost: number;
}
@Schema({ timestamps: true })
class Cat {
  @Prop() name: string;
  @Prop({ type: String, enum: ['calm', 'wild'] }) mood: 'calm' | 'wild' | null;
  @Prop([String]) tags: string[];
  @Prop() collar: Collar;
  @Prop({ type: [SchemaFactory.createForClass(Visit)] }) visits: Visit[];
  @Prop({ type: mongoose.Schema.Types.ObjectId, ref: 'Owner' }) owner: Owner;
  @Prop({ type: mongoose.Schema.Types.Mixed }) notes: unknown;
  @Prop({ type: Map, of: Number }) scores: Map<string, number>;
  @Prop({ type: mongoose.Schema.Types.Decimal128 }) weight: Types.Decimal128;
}
const OwnerModel = mongoose.model('Owner', SchemaFactory.createForClass(Owner));
const CatModel = mongoose.model('Cat', SchemaFactory.createForClass(Cat));

class CollarDto {
  color: string;
}
class VisitDto {
  id: string;
  reason: string;
}
class OwnerDto {
  name: string;
}
class CatDto {
  id: string;
  name: string;
  tags: string[];
  createdAt: Date;
  @JMapType(() => CollarDto) collar: CollarDto;
  @JMapType(() => [VisitDto]) visits: VisitDto[];
  @JMapType(() => String) owner: string;
  @JMapType(() => Object) notes: unknown;
  @JMapType(() => Object) scores: unknown;
  @JMapType(() => Number) weight: number;
}
const [catId, visitId, ownerId] = ['a', 'b', 'c'].map((digit) => digit.repeat(24)) as [
  string,
  string,
  string,
];
const stored = () => ({
  _id: new Types.ObjectId(catId),
  name: 'Tom',
  tags: ['grey'],
  createdAt: new Date(0),
  collar: { color: 'red', chipCode: 'secret' },
  visits: [{ _id: new Types.ObjectId(visitId), reason: 'Check', cost: 9 }],
  owner: new Types.ObjectId(ownerId),
  notes: { likes: ['fish'] },
  scores: { speed: 3 },
  weight: Types.Decimal128.fromString('4.5'),
});
const expected = {
  id: catId,
  name: 'Tom',
  tags: ['grey'],
  createdAt: new Date(0),
  collar: { color: 'red' },
  visits: [{ id: visitId, reason: 'Check' }],
  owner: ownerId,
  notes: { likes: ['fish'] },
  scores: { speed: 3 },
  weight: 4.5,
};
// Version 9 renamed the method.
const changesOf = (document: any) => (document.$getChanges ?? document.getChanges).call(document);
const profile = (api) => api.mapping(Cat, CatDto);
const mapper = mapperWith(profile);

describe('Mongoose', () => {
  it('has its types read from @Prop', () => {
    expect(typesOf(Cat)).toMatchObject({
      mood: 'enum { calm, wild }',
      tags: 'string[]',
      collar: 'Collar',
      visits: 'Visit[]',
      owner: 'Owner',
      notes: 'JSON',
      scores: 'Map<string, number>',
    });
  });

  it("takes its model's mapping among several, at the top, nested and to be updated", () => {
    class Named {
      name: string;
    }
    class Holder {
      @JMapType(() => [Named]) all: Named[];
    }
    const several = mapperWith((api) => [
      api
        .mapping(Cat, Named)
        .field('name', () => 'cat')
        .reverse()
        .require('none')
        .field('name', 'name'),
      api.mapping(Owner, Named).field('name', () => 'owner'),
      api
        .mapping(Named, Owner)
        .require('none')
        .field('name', () => 'renamed'),
      api.mapping(Object, Holder),
    ]);
    const all = [CatModel.hydrate(stored()), OwnerModel.hydrate({ name: 'Al' })];
    const names = [{ name: 'cat' }, { name: 'owner' }];
    expect([several.mapArray(all, Named), several.map({ all }, Holder).all]).toEqual([
      names,
      names,
    ]);
    expect(failureOf(() => several.mapArray([...all, stored()], Named)).code).toBe(
      'AMBIGUOUS_MAPPING',
    );
    expect(all.map((it) => several.mapInto(make(Named, { name: 'Bo' }), it).name)).toEqual([
      'Bo',
      'renamed',
    ]);
  });

  it("takes a discriminator's own mapping ahead of from and of the field's type", () => {
    class Child extends Owner {}
    const ChildModel = OwnerModel.discriminator('Child', new mongoose.Schema({}));
    const guarded = (api) => [
      api.mapping(Owner, OwnerDto),
      api.mapping(Child, OwnerDto).ignore('name'),
    ];
    const owners = [OwnerModel, ChildModel].map((model: any) => new model({ name: 'Al' }));
    expect(mapperWith(guarded).mapArray(owners, OwnerDto, { from: Owner })).toEqual([
      { name: 'Al' },
      {},
    ]);
    expect(converterTo([OwnerDto], [Owner], guarded)(owners)).toEqual([{ name: 'Al' }, {}]);
  });

  it('maps a document and a lean result alike, with declared fields only', () => {
    expect(mapper.map(CatModel.hydrate(stored()), CatDto)).toEqual(expected);
    expect(mapper.map(CatModel.hydrate(stored()).toObject(), CatDto)).toEqual(expected);
    expect(mapper.map(stored(), CatDto)).toEqual(expected);
  });

  it("never shows a document's internal state on a route", async () => {
    @Controller()
    class Cats {
      @Get() @MapResponse([CatDto]) list() {
        return [CatModel.hydrate(stored())];
      }
    }
    const app = await startApp({
      imports: [JMapperModule.forRoot({ profiles: [profile] })],
      controllers: [Cats],
    });
    expect((await app.call('GET', '/')).body).toEqual(JSON.parse(JSON.stringify([expected])));
    await app.close();
  });

  it('keeps an ObjectId as the same id', () => {
    class Ids {
      @JMapType(() => Types.ObjectId) _id: Types.ObjectId;
    }
    const lean = stored();
    expect(mapperWith((api) => api.mapping(Cat, Ids)).map(lean, Ids)._id).toBe(lean._id);
  });

  it('maps a populated reference, gives its id for text, and refuses a bare id for an object', () => {
    class WithOwner {
      @JMapType(() => OwnerDto) owner: OwnerDto;
    }
    const nested = mapperWith((api) => api.mapping(Cat, WithOwner));
    const cat = CatModel.hydrate(stored());
    expect(failureOf(() => nested.map(cat, WithOwner)).path).toBe('owner');
    cat.owner = OwnerModel.hydrate({ _id: ownerId, name: 'Ada', passwordHash: 'secret' });
    expect([nested.map(cat, WithOwner).owner, mapper.map(cat, CatDto).owner]).toEqual([
      { name: 'Ada' },
      ownerId,
    ]);
  });

  it("flattens a reference's id, populated or not", () => {
    class Flat {
      ownerId: string;
    }
    const flat = mapperWith((api) => api.mapping(Cat, Flat));
    const cats = [
      stored(),
      CatModel.hydrate(stored()),
      { owner: { _id: new Types.ObjectId(ownerId) } },
    ];
    expect(flat.mapArray(cats, Flat)).toEqual(Array(3).fill({ ownerId }));
  });

  describe('as a destination', () => {
    class Input {
      name: string;
      tags: string[];
      @JMapType(() => CollarDto) collar: CollarDto;
      @JMapType(() => [VisitInput]) visits: object[];
    }
    class VisitInput {
      reason: string;
    }
    const writer = mapperWith((api) => api.mapping(Input, Cat).require('source'));
    const input = make(Input, {
      tags: ['black'],
      collar: { color: 'blue' },
      visits: [{ reason: 'Shot' }],
    });

    it('takes a mapped instance as a new document', async () => {
      const cat = new CatModel(writer.map(input, Cat));
      await cat.validate();
      expect(cat.toObject()).toMatchObject({
        tags: ['black'],
        collar: { color: 'blue' },
        visits: [{ reason: 'Shot', _id: expect.any(Types.ObjectId) }],
      });
    });

    it('is updated so that save() would write the changes, and no others', () => {
      const cat = writer.mapInto(input, CatModel.hydrate(stored()));
      expect(cat.toObject().collar).toEqual({ color: 'blue', chipCode: 'secret' });
      const changes = changesOf(cat);
      expect(
        Object.keys(changes.$set)
          .map((path) => path.split('.')[0])
          .sort(),
      ).toEqual(['collar', 'tags', 'visits']);
      expect(JSON.stringify(changes.$set.visits)).toMatch(/^\[\{"reason":"Shot","_id":"\w+"\}\]$/);
    });
  });
});
