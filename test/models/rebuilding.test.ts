import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { make, mapperWith } from '../support/mapping.js';

class Geo {
  lat = 1;
  lng = 2;
}
let nextId = 0;
class Money {
  readonly #amount: number;
  readonly #currency: string;
  readonly label: string;
  readonly id = ++nextId;
  note = '';
  @JMapType(() => Geo) geo = new Geo();
  constructor(amount: number, currency: string) {
    [this.#amount, this.#currency] = [amount, currency];
    this.label = `${amount} ${currency}`;
  }
  get amount() {
    return this.#amount;
  }
  get currency() {
    return this.#currency;
  }
  get double() {
    return 2 * this.#amount;
  }
}
const stateOf = (it: Money) => ({
  ...it,
  amount: it.amount,
  currency: it.currency,
  type: it.constructor.name,
});
const byArguments = (api) =>
  api.mapping(Object, Money).constructorArgs('amount', 'currency').ignore('label', 'id', 'note');
const byFactory = (api) =>
  api
    .mapping(Object, Money)
    .construct((it) => new Money(it.amount, it.currency))
    .ignore('label', 'id', 'note');

describe.each(['mapInto', 'mapIntoAsync'] as const)('%s', (method) => {
  /** What a field of this type holds after an update. */
  async function updated(
    type: any,
    old: object,
    sent: unknown,
    profile: (api: any) => unknown = () => {},
    options = {},
  ) {
    class Holder {
      value: any;
    }
    const mapper = mapperWith((api) => [
      profile(api),
      api
        .types(Holder, { value: type })
        .mapping<any, any>(Object, Holder)
        .field('value', 'value', options),
    ]);
    return (await mapper[method]({ value: sent }, make(Holder, { value: old }))).value;
  }

  describe.each([
    ['constructorArgs', byArguments],
    ['a factory', byFactory],
  ])('rebuilds by %s', (_, profile) => {
    const old = () =>
      Object.assign(new Money(1, 'EUR'), { note: 'gift', geo: make(Geo, { lng: 9 }) });

    it('with its other fields, and what construction derives made anew', async () => {
      const money = old();
      const before = structuredClone(stateOf(money));
      const rebuilt = await updated(Money, money, { amount: 5, geo: { lat: 7 } }, profile);
      expect(stateOf(rebuilt)).toEqual({
        ...before,
        amount: 5,
        label: '5 EUR',
        geo: { lat: 7, lng: 9 },
      });
      expect(stateOf(money)).toEqual(before);
    });

    it('with the very inner objects that were not named', async () => {
      const money = old();
      expect((await updated(Money, money, { amount: 5 }, profile)).geo).toBe(money.geo);
    });

    it('as an item of a keyed list', async () => {
      const money = old();
      const [rebuilt] = await updated([Money], [money], [{ id: money.id, amount: 5 }], profile, {
        key: 'id',
      });
      expect(stateOf(rebuilt)).toEqual({ ...stateOf(money), amount: 5, label: '5 EUR' });
    });

    it('but refuses to change the top object', async () => {
      const money = old();
      const call = async (sent: object) => mapperWith(profile)[method](sent, money);
      await expect(call({ geo: { lat: 7 }, amount: 5 })).rejects.toMatchObject({
        code: 'READ_ONLY_FIELD',
        path: 'amount',
      });
      expect(money.geo.lat).toBe(1);
      expect((await call({ geo: { lat: 7 }, amount: 1 })).geo.lat).toBe(7);
    });
  });

  it('keeps an argument whose when is false', async () => {
    const profile = (api) => byArguments(api).field('currency', 'currency', { when: () => false });
    expect(
      (await updated(Money, new Money(1, 'EUR'), { amount: 5, currency: 'USD' }, profile)).label,
    ).toBe('5 EUR');
  });

  it('keeps the class: a subtype without a tag, and a subclass that no mapping names', async () => {
    class Tip extends Money {
      waiter = 'nobody';
    }
    const tip = Object.assign(new Tip(1, 'EUR'), { waiter: 'Al' });
    for (const profile of [
      byArguments,
      (api) => byArguments(api).subtype(Object, Tip, { kind: 'tip' }),
    ])
      expect(stateOf(await updated(Money, tip, { amount: 5 }, profile))).toMatchObject({
        type: 'Tip',
        amount: 5,
        waiter: 'Al',
      });
  });

  it('gives up a subclass that does not take the arguments', async () => {
    class Free extends Money {
      constructor() {
        super(0, 'EUR');
      }
    }
    expect(stateOf(await updated(Money, new Free(), { amount: 2 }, byArguments))).toMatchObject({
      type: 'Money',
      label: '2 EUR',
    });
  });

  it('keeps what a constructor derives, also where that is absent, salted, private or by the clock', async () => {
    class Code {
      readonly #text: string;
      constructor(text = '') {
        this.#text = text;
      }
      get text() {
        return this.#text;
      }
    }
    class Phone {
      readonly #number: string;
      extension?: string;
      country: unknown;
      salted: string;
      expires: number;
      created = new Date();
      constructor(number = '') {
        this.#number = number;
        this.extension = number.split('x')[1];
        this.country = new Code(number.slice(0, 2));
        this.salted = `${++nextId}:${number}`;
        this.expires = Date.now() + number.length * 1e9;
      }
      get number() {
        return this.#number;
      }
    }
    const old = Object.assign(new Phone('47555x12'), { created: new Date(0) });
    const phone = await updated(Phone, old, { number: '39' }, (api) =>
      api.mapping(Object, Phone).constructorArgs('number').ignore('country', 'salted', 'created'),
    );
    expect([
      phone.extension,
      phone.country.text,
      phone.salted.endsWith(':39'),
      phone.expires < Date.now() + 3e9,
      phone.created,
    ]).toEqual([undefined, '39', true, true, new Date(0)]);
  });

  it('writes nothing of the old object into one that a factory looks up', async () => {
    class Country {
      readonly #code: string;
      constructor(
        code: string,
        public label?: string,
      ) {
        this.#code = code;
      }
      get code() {
        return this.#code;
      }
    }
    const all = { NO: new Country('NO', 'Norway'), IT: new Country('IT') };
    for (const [name, lookUp] of [
      ['code', (it) => all[it.code]],
      ['iso', (it) => all[it.iso]],
    ] as const) {
      const country = await updated(Country, all.NO, { [name]: 'IT' }, (api) =>
        api.mapping(Object, Country).construct(lookUp),
      );
      expect([country === all.IT, country.label]).toEqual([true, undefined]);
    }
  });

  it('gives a factory the old fields of inner objects too', async () => {
    class Pin {
      readonly #geo: Geo;
      constructor(geo: Geo) {
        this.#geo = geo;
      }
      get geo() {
        return this.#geo;
      }
    }
    const pins = (api) =>
      api
        .mapping(Object, Pin)
        .construct((it) => new Pin(make(Geo, { lat: it.geo.lat, lng: it.geo.lng })));
    expect(
      (await updated(Pin, new Pin(make(Geo, { lng: 9 })), { geo: { lat: 7 } }, pins)).geo,
    ).toEqual({ lat: 7, lng: 9 });
  });

  it('sees what a factory reads under another name, and lets the top object repeat it', async () => {
    class Price {
      readonly #cents: number;
      note = '';
      constructor(cents: number) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    const prices = (api) => api.mapping(Object, Price).construct((it) => new Price(it.euros * 100));
    const atTop = async (sent: object) => mapperWith(prices)[method](sent, new Price(100));
    expect((await updated(Price, new Price(100), { euros: 2 }, prices)).cents).toBe(200);
    expect((await atTop({ euros: 1, note: 'new' })).note).toBe('new');
    await expect(atTop({ euros: 2 })).rejects.toMatchObject({
      code: 'READ_ONLY_FIELD',
      path: 'euros',
    });
  });

  it('asks for a field that construction would change again', async () => {
    class Login {
      constructor(
        readonly name: string,
        readonly password: string,
      ) {
        this.password = `hash(${password.trim()})`;
      }
    }
    for (const rule of [
      (it) => it.constructorArgs('name', 'password'),
      (it) => it.construct((row) => new Login(row.name, row.password)),
    ])
      await expect(
        updated(Login, new Login('a', 'b'), { name: 'c' }, (api) =>
          rule(api.mapping(Object, Login)),
        ),
      ).rejects.toThrow('send password too');
  });

  it('asks for a field that a factory reads under another name', async () => {
    const profile = (api) =>
      api.mapping(Object, Money).construct((it) => new Money(it.amount, it.unit ?? 'EUR'));
    await expect(updated(Money, new Money(1, 'USD'), { amount: 5 }, profile)).rejects.toThrow(
      'send unit too',
    );
  });

  it('refuses to lose private state, unless that is ignored', async () => {
    class Seat {
      #holder?: string;
      readonly #row: number;
      constructor(row: number) {
        this.#row = row;
      }
      get row() {
        return this.#row;
      }
      get holder() {
        return this.#holder;
      }
      book() {
        return ((this.#holder = 'Al'), this);
      }
    }
    const seats = (api) => api.mapping(Object, Seat).constructorArgs('row');
    await expect(updated(Seat, new Seat(1).book(), { row: 2 }, seats)).rejects.toThrow(
      'would lose its holder',
    );
    expect(
      (await updated(Seat, new Seat(1).book(), { row: 2 }, (api) => seats(api).ignore('holder')))
        .row,
    ).toBe(2);
  });

  it('gives a frozen object a frozen successor, and leaves all that the old one holds', async () => {
    class Place {
      city = '';
      @JMapType(() => Geo) geo = new Geo();
      @JMapType(() => [String]) tags = ['a'];
    }
    const old = () => Object.freeze(make(Place, { city: 'Oslo' }));
    const place = old();
    const rebuilt = await updated(Place, place, { geo: { lat: 7 }, tags: ['b'] });
    expect(rebuilt).toStrictEqual(
      make(Place, { city: 'Oslo', geo: make(Geo, { lat: 7 }), tags: ['b'] }),
    );
    expect([Object.isFrozen(rebuilt), place]).toStrictEqual([true, old()]);
  });

  it('refuses a top object that only a factory fills, unless the update repeats it', async () => {
    class Wallet {
      readonly #props: { balance: number };
      constructor(props: { balance: number }) {
        this.#props = { ...props };
      }
      get balance() {
        return this.#props.balance;
      }
    }
    const wallets = (api) => api.mapping(Object, Wallet).construct((row) => new Wallet(row));
    const call = async (sent: object) =>
      mapperWith(wallets)[method](sent, new Wallet({ balance: 1 }));
    await expect(call({ balance: 9 })).rejects.toMatchObject({ code: 'READ_ONLY_FIELD' });
    await expect(call({ deposit: 9 })).rejects.toMatchObject({ code: 'READ_ONLY_FIELD' });
    expect((await call({ balance: 1 })).balance).toBe(1);
    expect((await updated(Wallet, new Wallet({ balance: 1 }), {}, wallets)).balance).toBe(1);
  });
});
