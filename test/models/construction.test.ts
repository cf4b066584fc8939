import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { failureOf, make, mapperWith, problemsOf } from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

class PriceDto {
  amount: unknown = '5';
  currency = 'EUR';
}
class Money {
  readonly #amount: number;
  readonly #currency: string;
  constructor(amount: number, currency: string) {
    if (amount === undefined || !currency) throw new TypeError('Both are required');
    [this.#amount, this.#currency] = [amount, currency];
  }
  @JMapType(() => Number) get amount() {
    return this.#amount;
  }
  get currency() {
    return this.#currency;
  }
}
const oldMoney = () => new Money(1, 'NOK');
const textOf = (money: any) => `${typeof money.amount} ${money.amount} ${money.currency}`;
const withArguments = (api) => api.mapping(PriceDto, Money).constructorArgs('amount', 'currency');

describe('constructorArgs', () => {
  it('passes converted fields to a constructor that rejects missing ones, in every kind of call', async () => {
    const { results, explained } = await everyWay(
      PriceDto,
      Money,
      () => new PriceDto(),
      withArguments,
      { immutable: oldMoney },
    );
    expect(new Set(Object.values(results).map(textOf))).toEqual(new Set(['number 5 EUR']));
    expect(explained).toContain('constructorArgs: amount, currency');
  });

  it('declares the fields of a class that a throwing constructor hides, and awaits arguments', async () => {
    class Strict {
      constructor(readonly currency: string) {
        currency.trim();
      }
    }
    const mapper = mapperWith((api) =>
      api
        .mapping(PriceDto, Strict)
        .constructorArgs('currency')
        .field('currency', async (it) => it.currency),
    );
    expect(await mapper.mapAsync(new PriceDto(), Strict)).toStrictEqual(new Strict('EUR'));
  });

  it('is inherited by a subtype that shares the constructor', () => {
    class TaxedDto extends PriceDto {}
    class Taxed extends Money {}
    const taxed = mapperWith((api) => withArguments(api).subtype(TaxedDto, Taxed)).map(
      new TaxedDto(),
      Money,
    );
    expect([taxed.constructor, textOf(taxed)]).toEqual([Taxed, 'number 5 EUR']);
  });

  it('warns of source fields that a hidden field might have taken', () => {
    class Noted extends PriceDto {
      note = 'n';
    }
    const mapper = mapperWith((api) =>
      api.mapping(Noted, Money).constructorArgs('amount', 'currency'),
    );
    expect(mapper.explain(Noted, Money).warnings).toEqual([
      expect.stringContaining('nothing takes note'),
    ]);
  });

  it('writes the other fields afterwards', () => {
    class Tagged {
      currency: string;
      constructor(private readonly _amount?: unknown) {}
      get amount() {
        return this._amount;
      }
    }
    expect(
      mapperWith((api) => api.mapping(PriceDto, Tagged).constructorArgs('amount')).map(
        new PriceDto(),
        Tagged,
      ),
    ).toEqual({ _amount: '5', currency: 'EUR' });
    expect(problemsOf((api) => api.mapping(PriceDto, Tagged))).toEqual([
      expect.stringContaining('Tagged._amount'),
    ]);
  });

  it('rebuilds a nested immutable object on update, keeping what is absent, and refuses at the top', () => {
    class Patch {
      @JMapType(() => PriceDto) price: PriceDto;
    }
    class Item {
      @JMapType(() => Money) price: Money;
    }
    const mapper = mapperWith((api) => [withArguments(api), api.mapping(Patch, Item)]);
    const [old, change] = [new Money(1, 'NOK'), make(PriceDto, { currency: undefined })];
    expect(
      textOf(mapper.mapInto(make(Patch, { price: change }), make(Item, { price: old })).price),
    ).toBe('number 5 NOK');
    expect(failureOf(() => mapper.mapInto(change, old))).toMatchObject({
      code: 'READ_ONLY_FIELD',
      path: 'amount',
    });
    expect(textOf(old)).toBe('number 1 NOK');
  });

  it('fails at start-up for an argument that nothing fills', () => {
    expect(problemsOf((api) => withArguments(api).ignore('currency'))).toEqual([
      expect.stringContaining('constructor argument Money.currency'),
    ]);
  });

  it("wraps the constructor's own error", () => {
    expect(
      failureOf(() => mapperWith(withArguments).map(make(PriceDto, { currency: '' }), Money)).cause,
    ).toBeInstanceOf(TypeError);
  });
});

describe('construct', () => {
  const withFactory = (api, factory: any = (dto) => new Money(Number(dto.amount), dto.currency)) =>
    api.mapping(PriceDto, Money).construct(factory);

  it('makes the destination, in every kind of call', async () => {
    const { results, explained } = await everyWay(
      PriceDto,
      Money,
      () => new PriceDto(),
      withFactory,
      { immutable: oldMoney },
    );
    expect(new Set(Object.values(results).map(textOf))).toEqual(new Set(['number 5 EUR']));
    expect(explained).toContain('construct: a factory');
  });

  it('gets the context, may be async, and must give an object', async () => {
    const mapper = mapperWith((api) =>
      withFactory(api, async (_, currency) => currency && new Money(1, currency)),
    );
    expect((await mapper.mapAsync(new PriceDto(), Money, { context: 'USD' })).currency).toBe('USD');
    await expect(mapper.mapAsync(new PriceDto(), Money)).rejects.toMatchObject({
      code: 'CONSTRUCTION_FAILED',
    });
    expect(failureOf(() => mapper.map(new PriceDto(), Money)).code).toBe('ASYNC_VALUE');
  });
});

describe('before and after', () => {
  class Log {
    currency = 'none';
    seen: string[];
  }
  const hooks = (api, wrap = (hook) => hook) =>
    api
      .mapping(PriceDto, Log)
      .ignore('seen')
      .before(wrap((_, log) => (log.seen = [])))
      .after(
        wrap((dto, log, context) => log.seen.push(`${dto.amount} ${log.currency}${context ?? ''}`)),
      );

  it('run around the fields, in every kind of call', async () => {
    const { results, explained } = await everyWay(PriceDto, Log, () => new PriceDto(), hooks);
    expect(results).toStrictEqual(
      allEqual(results, make(Log, { currency: 'EUR', seen: ['5 EUR'] })),
    );
    expect(explained).toMatch(/before: 1\nafter: 1/);
  });

  it('are awaited by the async calls, also in a nested update, and refused by the others', async () => {
    class Outer {
      @JMapType(() => PriceDto) inner = new PriceDto();
    }
    class OuterLog {
      @JMapType(() => Log) inner = new Log();
    }
    const later =
      (hook) =>
      async (...args) => (await new Promise(setImmediate), hook(...args));
    const mapper = mapperWith((api) => [hooks(api, later), api.mapping(Outer, OuterLog)]);
    expect((await mapper.mapAsync(new Outer(), OuterLog, { context: '!' })).inner.seen).toEqual([
      '5 EUR!',
    ]);
    expect((await mapper.mapIntoAsync(new Outer(), new OuterLog())).inner.seen).toEqual(['5 EUR']);
    expect(failureOf(() => mapper.map(new PriceDto(), Log)).code).toBe('ASYNC_VALUE');
  });
});
