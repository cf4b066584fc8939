import { AutoMap } from '@automapper/classes';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Post,
  SerializeOptions,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { JMapType, MapBody, MapResponse } from 'nestjs-jmapper';
import { Column, Entity } from 'typeorm';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { make, mapperWith, typesOf, warningsOf } from '../support/mapping.js';

async function respond(
  dto: any,
  result: unknown,
  profile: (api: any) => unknown,
  serializing?: object,
) {
  @Controller()
  class Routes {
    @Get() @MapResponse(dto) @SerializeOptions(serializing ?? {}) find() {
      return result;
    }
  }
  const prepare = (app: any) =>
    serializing && app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  const { call, warnings } = await serve(Routes, { profile, prepare });
  return { body: (await call('GET', '/')).body, warnings };
}

describe('a response', () => {
  class View {
    name: string;
    @Exclude() hash: string;
    @Expose({ groups: ['admin'] }) email: string;
    @Expose() get hasPassword() {
      return this.hash !== undefined;
    }
  }
  const row = { name: 'Ada', hash: 'secret', email: 'ada@example.com' };
  const profile = (api) => api.mapping(Object, View);

  it("leaves out what its class hides, unless a serializer's group lets it out, while map fills it", async () => {
    const shown = { name: 'Ada', hasPassword: true };
    expect(await respond(View, row, profile)).toEqual({ body: shown, warnings: [] });
    expect((await respond(View, row, profile, {})).body).toEqual(shown);
    expect((await respond(View, row, profile, { groups: ['admin'] })).body).toEqual({
      ...shown,
      email: row.email,
    });
    expect({ ...mapperWith(profile).map(row, View) }).toEqual(row);
  });

  it('hides inside a JSON field, for an instance and for a plain object that is declared as one', async () => {
    class Holder {
      @JMapType(() => [View]) views = [make(View, row), row];
    }
    class HolderDto {
      @JMapType(() => Object) views: object;
    }
    const rules = (api) => api.mapping(Holder, HolderDto);
    const mappedEarlier = mapperWith(rules).map(new Holder(), HolderDto);
    for (const result of [new Holder(), mappedEarlier])
      expect((await respond(HolderDto, result, rules)).body).toEqual({
        views: Array(2).fill({ name: 'Ada', hasPassword: true }),
      });
  });

  it("gives a discriminator's subtype its tag, its fields and the guards of its base's mapping", async () => {
    class Pay {
      amount = 1;
      fee = 2;
    }
    class Card extends Pay {
      kind = 'card';
      last4 = '4242';
      cvc = 'secret';
    }
    class Order {
      @JMapType(() => [Pay]) pays = [new Card(), { ...new Card() }, new Pay()];
    }
    class PayDto {
      amount: number;
      fee: number;
    }
    class CardDto extends PayDto {
      last4: string;
    }
    class OrderDto {
      @Type(() => PayDto, {
        discriminator: { property: 'kind', subTypes: [{ name: 'card', value: CardDto }] },
      })
      pays: PayDto[];
    }
    const card = { kind: 'card', amount: 1, last4: '4242' };
    expect(
      (
        await respond(OrderDto, new Order(), (api) => [
          api.mapping(Order, OrderDto),
          api.mapping(Pay, PayDto).ignore('fee'),
        ])
      ).body,
    ).toEqual({ pays: [card, card, { amount: 1 }] });
  });
});

describe('start-up warns', () => {
  it('once of all fields that their source hides or masks, unless a rule asks for them', async () => {
    @Entity()
    class Account {
      @Exclude() hash: string;
      @Transform(() => '***', { toPlainOnly: true }) card: string;
      @Column({ select: false }) token: string;
      @Transform(({ value }) => value, { toClassOnly: true }) name: string;
    }
    class AccountDto {
      hash: string;
      card: string;
      token: string;
      name: string;
    }
    const warningsWith = async (more: (mapping: any) => unknown) =>
      (await respond(AccountDto, null, (api) => more(api.mapping(Account, AccountDto)))).warnings;
    expect(await warningsWith(() => {})).toEqual([
      expect.stringMatching(/^EXPOSED_FIELD Account.hash, Account.card, Account.token: /),
    ]);
    expect(await warningsWith((it) => it.field('hash', 'hash').ignore('card', 'token'))).toEqual(
      [],
    );
  });

  it('of a hidden field in a class that only a result shows, on that call', async () => {
    class Account {
      @Exclude() hash = 'secret';
    }
    class AccountDto {
      hash: string;
    }
    expect(
      (await respond(AccountDto, new Account(), (api) => api.mapping(Object, AccountDto))).warnings,
    ).toEqual([expect.stringMatching(/^EXPOSED_FIELD Account.hash: /)]);
  });

  it('of a @Transform or a name that no serializer will run, unless it is for a request', async () => {
    class View {
      @Transform(({ value }) => value.slice(0, 1)) initial: string;
      @Expose({ name: 'zip_code' }) zip: string;
    }
    const profile = (api) => api.mapping(Object, View);
    expect((await respond(View, null, profile)).warnings).toEqual([
      expect.stringMatching(/^UNUSED_MARK View.initial, View.zip: /),
    ]);
    expect(await respond(View, { initial: 'Ada', zip: '1' }, profile, {})).toEqual({
      body: { initial: 'A', zip_code: '1' },
      warnings: [],
    });
    class Address {
      @Transform(({ value }) => value.trim()) city: string;
    }
    @Controller()
    class Echo {
      @Post() @MapResponse(Address, { from: Address }) echo(@MapBody(Address) it: Address) {
        return it;
      }
    }
    expect((await serve(Echo)).warnings).toEqual([]);
  });

  it('of a field that its class leaves off its list, where a getter or a @Transform makes no list', () => {
    class Login {
      @AutoMap() name: string;
      hash: string;
    }
    class Listing {
      @Expose() name: string;
      hash: string;
    }
    class Open {
      @Expose() @Transform(({ value }) => value) name: string;
      hash: string;
      @Expose() get upper() {
        return this.name;
      }
    }
    expect(warningsOf((api) => [api.mapping(Login, Open), api.mapping(Object, Listing)])).toEqual([
      expect.stringMatching(/^UNLISTED_FIELD Login.hash: .*@AutoMap/),
      expect.stringMatching(/^UNLISTED_FIELD Listing.hash: .*@Expose/),
    ]);
    expect(warningsOf((api) => api.mapping(Login, Listing).field('hash', 'hash'))).toEqual([]);
  });

  it('of an unfilled field that only a mark declares, and still starts', () => {
    class Row {
      id = 1;
    }
    class Part {
      name: string;
    }
    class Old {
      @AutoMap() declare id: number;
      @AutoMap(() => [Part]) declare parts: Part[];
    }
    expect(typesOf(Old)).toEqual({ id: 'number', parts: 'Part[]' });
    expect(warningsOf((api) => api.mapping(Row, Old))).toContainEqual(
      expect.stringMatching(/^UNCOPIED_FIELD Old.parts: /),
    );
  });
});
