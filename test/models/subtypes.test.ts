import { Controller, Patch, Post } from '@nestjs/common';
import { JMapperModule, JMapType, MapBody } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/app.js';
import { failureOf, make, mapperWith, problemsOf } from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

class Payment {
  cents: number;
}
class Card extends Payment {
  last4: string;
  token: string;
}
class GoldCard extends Card {}
class Bank extends Payment {
  iban: string;
}
class PaymentDto {
  amount: number;
}
class CardDto extends PaymentDto {
  last4: string;
}
class GoldDto extends CardDto {}
class BankDto extends PaymentDto {
  iban: string;
}
const card = () => make(Card, { cents: 1, last4: '1234', token: 'secret' });
const bank = () => make(Bank, { cents: 2, iban: 'NO1' });
const cardDto = make(CardDto, { amount: 1, last4: '1234' });
const bankDto = make(BankDto, { amount: 2, iban: 'NO1' });
const byClass = (api) =>
  api
    .mapping(Payment, PaymentDto)
    .field('amount', 'cents')
    .subtype(Card, CardDto)
    .subtype(Bank, BankDto);
const byTag = (api) =>
  api
    .mapping(Object, PaymentDto)
    .field('amount', 'cents')
    .subtype(Object, CardDto, { kind: 'card' })
    .subtype(Object, BankDto, { kind: 'bank' });

describe('subtype', () => {
  it('by class inherits the rules, in every kind of call', async () => {
    const { results, explained } = await everyWay(Payment, PaymentDto, card, byClass);
    expect(results).toStrictEqual(allEqual(results, cardDto));
    expect(explained).toContain('subtype: Card to CardDto');
  });

  it('by tag inherits the rules, in every kind of call', async () => {
    const { results, explained } = await everyWay(
      Object,
      PaymentDto,
      () => ({ ...bank(), kind: 'bank' }),
      byTag,
    );
    expect(results).toStrictEqual(allEqual(results, bankDto));
    expect(explained).toContain('subtype: Object to BankDto for {"kind":"bank"}');
  });

  it('gives each item its own type, the most derived first, and the base for the rest', () => {
    const mapper = mapperWith((api) => byClass(api).subtype(GoldCard, GoldDto));
    expect(
      mapper.mapArray([card(), bank(), new GoldCard(), new Payment()], PaymentDto),
    ).toStrictEqual([cardDto, bankDto, new GoldDto(), new PaymentDto()]);
  });

  it('takes rules of its own from a mapping of its pair, and is checked', () => {
    const mapper = mapperWith((api) => [
      api.mapping(Card, CardDto).field('last4', 'last4', { convert: (it) => `*${it}` }),
      byClass(api),
    ]);
    expect(mapper.map(card(), PaymentDto)).toEqual({ amount: 1, last4: '*1234' });
    expect(problemsOf((api) => byClass(api).subtype(GoldCard, BankDto))).toEqual([
      expect.stringContaining('Nothing fills BankDto.iban'),
    ]);
    expect(problemsOf((api) => byClass(api).subtype(Object, BankDto))).toEqual([
      expect.stringContaining('Give it a tag'),
    ]);
  });

  it.each(['cash', undefined])('refuses the tag %s', (kind) => {
    const error = failureOf(() => mapperWith(byTag).mapArray([{ kind }], PaymentDto));
    expect(error).toMatchObject({ code: 'UNKNOWN_SUBTYPE', path: '[0].kind' });
    expect(error.message).toContain('kind card, or kind bank');
  });

  it('is inverted by reverse', () => {
    const mapper = mapperWith((api) => byClass(api).reverse().require('source'));
    expect(mapper.mapArray([cardDto, bankDto], Payment)).toStrictEqual([
      make(Card, { cents: 1, last4: '1234' }),
      bank(),
    ]);
  });

  it('updates in place where the type stays, and replaces a nested object where it changes', () => {
    class OrderDto {
      @JMapType(() => PaymentDto) payment: PaymentDto;
    }
    const mapper = mapperWith((api) => [byTag(api), api.mapping(Object, OrderDto)]);
    const payment = make(CardDto, cardDto);
    const order = make(OrderDto, { payment });
    expect(mapper.mapInto({ payment: { last4: '9' } }, order).payment).toBe(payment);
    expect(payment).toEqual({ amount: 1, last4: '9' });
    expect(mapper.mapInto({ payment: { ...bank(), kind: 'bank' } }, order).payment).toStrictEqual(
      bankDto,
    );
    expect(failureOf(() => mapperWith(byClass).mapInto(bank(), payment)).message).toContain(
      'cannot change its class',
    );
  });

  it('replaces a nested object, and refuses the top one, for a tag of the base or a less derived type', () => {
    class OrderDto {
      @JMapType(() => PaymentDto) payment: PaymentDto;
    }
    const mapper = mapperWith((api) => [
      byTag(api)
        .subtype(Object, GoldDto, { kind: 'gold' })
        .subtype(Object, PaymentDto, { kind: 'cash' }),
      api.mapping(Object, OrderDto),
    ]);
    const gold = () => make(GoldDto, cardDto);
    const after = (payment: object) =>
      mapper.mapInto({ payment }, make(OrderDto, { payment: gold() })).payment;
    expect([
      after({ kind: 'cash' }),
      after({ kind: 'card' }),
      after({ kind: 'gold' }),
      after({}),
    ]).toStrictEqual([new PaymentDto(), new CardDto(), gold(), gold()]);
    for (const kind of ['cash', 'card', 'bank'])
      expect(failureOf(() => mapper.mapInto({ kind, cents: 9 }, gold())).message).toContain(
        'cannot change its class',
      );
    expect(mapper.mapInto({ kind: 'gold', cents: 9 }, gold()).amount).toBe(9);
  });

  it.each<[string, (mapping: any) => unknown, string]>([
    ['naming', (it) => it.naming({ source: 'snake_case' }), 'payKind'],
    ['a rename', (it) => it.field('type', 'pay_kind'), 'type'],
  ])('has its tag respelt by reverse, after %s', (_, rule, name) => {
    class Row {
      pay_kind: string;
    }
    class CardRow extends Row {}
    class Dto {}
    class CardInput extends Dto {}
    const mapper = mapperWith((api: any) =>
      (rule(api.types(Dto, { [name]: String }).mapping(Row, Dto)) as any)
        .subtype(CardRow, CardInput, { pay_kind: 'card' })
        .reverse(),
    );
    expect(mapper.map({ [name]: 'card' }, Row)).toStrictEqual(make(CardRow, { pay_kind: 'card' }));
  });

  it("has its tag's value converted by reverse, from one enum to another", () => {
    const [Stored, Shown] = [{ Card: 'CARD' }, { Card: 'card' }];
    const mapper = mapperWith((api: any) => {
      api.types(Payment, { kind: Stored }).types(PaymentDto, { kind: Shown });
      api
        .mapping(Payment, PaymentDto)
        .field('amount', 'cents')
        .subtype(Card, CardDto, { kind: Stored.Card })
        .reverse()
        .require('source');
    });
    expect(mapper.map({ kind: 'card' }, Payment)).toStrictEqual(
      make(Card, { kind: 'CARD' } as object),
    );
  });

  it("lets a subtype's fields into a request whose mapping hands them on by a function", async () => {
    class Input {
      @JMapType(() => Payment) pay: Payment;
    }
    class Order {
      @JMapType(() => PaymentDto) pay: PaymentDto;
    }
    @Controller()
    class Routes {
      @Post() create(@MapBody(Input, Order) order: Order) {
        return order;
      }
    }
    const profile = (api) => {
      api
        .types(Payment, { kind: String })
        .mapping(Input, Order)
        .field('pay', (it) => it.pay);
      api
        .mapping(Payment, PaymentDto)
        .field('amount', 'cents')
        .subtype(Card, CardDto, { kind: 'card' });
    };
    const app = await startApp({
      imports: [JMapperModule.forRoot({ profiles: [profile] })],
      controllers: [Routes],
    });
    expect((await app.call('POST', '/', { pay: { kind: 'card', last4: '1' } })).body).toEqual({
      pay: { last4: '1' },
    });
    await app.close();
  });

  it("reads a request by its subtype's DTO, and answers 400 for an unknown tag", async () => {
    class Input {
      kind: string;
      cents: number;
    }
    class CardInput extends Input {
      last4: string;
    }
    @Controller()
    class Routes {
      @Post() create(@MapBody([Input], Payment) payments: Payment[]) {
        return payments.map((it) => [it.constructor.name, it]);
      }
      @Patch() update(@MapBody(Input, Payment, { partial: true }) changes: object) {
        return changes;
      }
    }
    const profile = (api) =>
      api
        .mapping(Input, Payment)
        .require('none')
        .subtype(CardInput, Card, { kind: 'card' })
        .subtype(Input, Bank, { kind: 'bank' });
    const app = await startApp({
      imports: [JMapperModule.forRoot({ profiles: [profile] })],
      controllers: [Routes],
    });
    const body = [
      { kind: 'card', last4: '1', token: 'mine' },
      { kind: 'bank', cents: 2, iban: 'mine' },
    ];
    expect((await app.call('POST', '/', body)).body).toEqual([
      ['Card', { last4: '1' }],
      ['Bank', { cents: 2 }],
    ]);
    expect((await app.call('PATCH', '/', body[0])).body).toEqual({ last4: '1' });
    expect((await app.call('POST', '/', [{ kind: 'cash' }])).body.message).toEqual([
      '[0].kind: expected kind card, or kind bank',
    ]);
    await app.close();
  });
});
