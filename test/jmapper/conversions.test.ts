import {
  attribute,
  conversion,
  ConversionType,
  createMapper,
  JMap,
  JMapConversion,
  JMapper,
  JMapperAPI,
  JMapType,
  mappedClass,
  MappingType,
} from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { configurationErrorOf, failureOf, make } from '../support/mapping.js';

class Src {
  @JMapType(() => Number) amount: number | null = 2;
}
class Dst {
  @JMapType(() => String) label = 'old';
}
const apiWith = (it: ReturnType<typeof conversion>) =>
  new JMapperAPI().add(mappedClass(Dst).add(attribute('label').value('amount')).add(it));
const run = (it: ReturnType<typeof conversion>, source = new Src()) =>
  new JMapper(Dst, Src, apiWith(it)).getDestination(source).label;
const body = (text: any) => conversion('it').body(text);

describe('a body as text', () => {
  it.each([
    ['return ${destination} + ${source};', 'old2'],
    ['return "${source.name} ${destination.name}";', 'amount label'],
    ['return "${source.type} to ${destination.type} value";', 'Number to String value'],
    [
      'return "${source.get} ${source.set} ${destination.get} ${destination.set}";',
      'getAmount setAmount getLabel setLabel',
    ],
    [
      '${source.type} twice = (${source.type}) ${source} * 2; return (${destination.type}) twice;',
      '4',
    ],
    ['return (${destination.type})"cast";', 'cast'],
    ['return ${destination.type}(${source}) + [].concat(${source.type}).length;', '21'],
    [
      'const box = {}; box.${destination.set}(${source} + 1); return box.${destination.get}() + box.label;',
      '6',
    ],
    ["// it's ${source}\nreturn `${source} ${source.name}`;", '2 amount'],
    ['const source = ${source}; return source;', '2'],
    [
      '${source.type} n = "it\'s".replace(/\'|\\/\\//g, "").length; ${source.type} m = ${source} / 2 / 1; return n + m;',
      '4',
    ],
    ['return `${${source} + ${source}}!`;', '4!'],
  ])('%s', (text, expected) => expect(run(body(text))).toBe(expected));

  it.each([
    ['String result = "java";', 'does not compile'],
    ['}; globalThis.escaped = true; {', 'does not compile'],
    ['return ${source.nmae};', "Did you mean 'name'?"],
    ['return ${destination};', 'not ${source}'],
    ['return "v=${source}";', 'inside quotes'],
    ['', 'no body'],
  ])('fails at start-up, once and with no pair in use, for %j', (text, reason) => {
    const error = configurationErrorOf(() => createMapper({ profiles: [apiWith(body(text))] }));
    expect(error.diagnostics).toEqual([
      { code: 'INVALID_BODY', message: expect.stringContaining(reason) },
    ]);
    expect(configurationErrorOf(() => run(body(text))).diagnostics).toHaveLength(1);
  });

  it("keeps a field's name as data", () => {
    const name = '"); throw 1; // `${1}\'\n';
    class Odd {}
    JMapType(() => String)(Odd.prototype, name);
    const api = new JMapperAPI().add(
      mappedClass(Odd)
        .add(attribute(name).value('amount'))
        .add(body('return "${destination.name}" + `${destination.name}`;')),
    );
    expect(new JMapper(Odd, Src, api).getDestination(new Src())[name]).toBe(name + name);
  });

  it('is refused with allowCodeBodies: false, where functions still work', () => {
    const options = { allowCodeBodies: false };
    const map = (it) =>
      createMapper({ ...options, profiles: [apiWith(it)] }).map(new Src(), Dst).label;
    expect(configurationErrorOf(() => map(body('return 1;'))).code).toBe('CODE_BODY_REFUSED');
    expect(
      configurationErrorOf(() => map(body(() => 'return 1;').type(ConversionType.DYNAMIC))).code,
    ).toBe('CODE_BODY_REFUSED');
    expect(map(body(() => 'function'))).toBe('function');
  });
});

describe('a conversion', () => {
  it('that is DYNAMIC gets the relation, once', () => {
    const relations: unknown[] = [];
    const mapper = new JMapper(
      Dst,
      Src,
      apiWith(
        body((relation) => (relations.push(relation), (n) => n * 2)).type(ConversionType.DYNAMIC),
      ),
    );
    expect([
      mapper.getDestination(new Src()).label,
      mapper.getDestination(new Dst(), new Src()).label,
    ]).toEqual(['4', '4']);
    expect(relations).toEqual([
      { source: { name: 'amount', type: Number }, destination: { name: 'label', type: String } },
    ]);
    expect(
      configurationErrorOf(() => run(body(() => 5).type(ConversionType.DYNAMIC))).message,
    ).toContain('returned a number');
  });

  it('sees null only with acceptNull, and never under a mode that filters it', () => {
    const empty = make(Src, { amount: null });
    expect([run(body(String), empty), run(body(String).acceptNull(), empty)]).toEqual([
      null,
      'null',
    ]);
    const mapper = new JMapper(Dst, Src, apiWith(body(String).acceptNull()));
    const modes = [MappingType.ONLY_VALUED_FIELDS, MappingType.ONLY_NULL_FIELDS];
    expect(
      modes.map(
        (mode) => mapper.getDestination(new Dst(), empty, MappingType.ALL_FIELDS, mode).label,
      ),
    ).toEqual(['old', null]);
  });

  it.each([body('return ${source}.nothing.here;'), body(() => JSON.parse('{'))])(
    'that throws is wrapped with the path and the cause (case %#)',
    (it) => {
      expect(failureOf(() => run(it))).toMatchObject({
        code: 'FUNCTION_FAILED',
        path: 'amount',
        cause: expect.any(Error),
      });
    },
  );

  it('as a method runs on its own object, and can be inherited and overridden', () => {
    class Price {
      @JMap('label') amount = 2;
      currency = 'EUR';
      @JMapConversion({ from: 'amount' }) format(amount: number) {
        return `${amount} ${this.currency}`;
      }
    }
    class Inherits extends Price {}
    class Overrides extends Price {
      override format() {
        return 'overridden';
      }
    }
    const mapper = new JMapper(Dst, Price);
    expect([new Inherits(), new Overrides()].map((it) => mapper.getDestination(it).label)).toEqual([
      '2 EUR',
      'overridden',
    ]);
    expect(new JMapper(Dst, Inherits).getDestination(new Inherits()).label).toBe('2 EUR');
  });

  it("as the destination's method sees the earlier writes, which are put back if it fails", () => {
    class Form {
      currency = 'EUR';
      amount = 5;
    }
    class Price {
      @JMap() currency: string = 'USD';
      @JMap() amount: string;
      @JMapConversion({ from: 'amount' }) format(amount: number) {
        return `${amount.toFixed(amount)} ${this.currency}`;
      }
    }
    const [mapper, price] = [new JMapper(Price, Form), new Price()];
    expect(failureOf(() => mapper.getDestination(price, make(Form, { amount: -1 }))).path).toBe(
      'amount',
    );
    expect(price).toEqual(new Price());
    expect(mapper.getDestination(price, new Form()).amount).toBe('5.00000 EUR');
  });

  it('as a method is refused where its parameter does not fit, and may have defaults', () => {
    class View {
      @JMap() amount: string;
      @JMapConversion({ from: 'amount' }) format(present: string = 'none', amount: number) {
        return `${present} ${amount / 100}`;
      }
    }
    expect(new JMapper(View, Src).getDestination(new Src()).amount).toBe('none 0.02');
    expect(configurationErrorOf(() => new JMapper(Src, View)).message).toContain('it takes number');
  });

  it('with avoidSet and one argument acts on its own object', () => {
    class Sum {
      #total = 10;
      @JMap('amount') get total() {
        return this.#total;
      }
      @JMapConversion({ avoidSet: true }) add(amount: number) {
        this.#total += amount;
      }
    }
    const mapper = new JMapper(Sum, Src);
    expect(mapper.getDestination(mapper.getDestination(new Src()), new Src()).total).toBe(14);
    expect(mapper.getDestination(make(Src, { amount: null })).total).toBe(10);
  });

  it('replaces a list on enrich, where a plain field would append', () => {
    class Lists {
      @JMap('amount') items: number[] = [1];
      @JMapConversion() static wrap(amount: number) {
        return [amount];
      }
    }
    expect(new JMapper(Lists, Src).getDestination(new Lists(), new Src()).items).toEqual([2]);
  });

  it("is taken from XML or the API before decorators, and from the configured class before the other's", () => {
    class From extends Src {
      @JMapConversion() convert() {
        return 'other decorator';
      }
    }
    class Bare {
      @JMap('amount') label: string;
    }
    class To extends Bare {
      @JMapConversion() convert() {
        return 'configured decorator';
      }
    }
    const external = (type, text: string) => mappedClass(type).add(body(() => text));
    const label = (type, ...classes) =>
      new JMapper<Bare, From>(
        type,
        From,
        classes.reduce((api, it) => api.add(it), new JMapperAPI()),
      ).getDestination(new From()).label;
    expect([
      label(Bare),
      label(To),
      label(To, external(From, 'other API')),
      label(To, external(From, 'other API'), external(To, 'configured API')),
    ]).toEqual(['other decorator', 'configured decorator', 'other API', 'configured API']);
  });

  it('does not reach into nested objects', () => {
    class Outer {
      @JMapType(() => Src) inner = new Src();
    }
    class InnerDto {
      amount: number;
    }
    class OuterDto {
      @JMap() @JMapType(() => InnerDto) inner: InnerDto;
      @JMapConversion({ from: 'amount' }) double(amount: number) {
        return amount * 2;
      }
    }
    expect(new JMapper(OuterDto, Outer).getDestination(new Outer()).inner.amount).toBe(2);
  });

  it('that matches no relation is a warning, unless it is the way back of another', () => {
    const warnings = (...all) =>
      createMapper({ profiles: all.map(apiWith) }).explain(Src, Dst).warnings;
    const back = conversion('back').from('label').to('amount').body(Number);
    expect(warnings(back)).toEqual([
      expect.stringContaining("conversion 'back' of Dst matches no pair"),
    ]);
    expect(warnings(back, body(String).from('amount'))).toEqual([]);
  });

  it('may be async in the async calls, and fails before anything is written', async () => {
    const mapper = createMapper({
      profiles: [
        apiWith(
          body(async (present, amount) =>
            amount > 5 ? Promise.reject(new Error()) : present + amount,
          ),
        ),
      ],
    });
    expect((await mapper.mapAsync(new Src(), Dst)).label).toBe('old2');
    const destination = new Dst();
    await expect(mapper.mapIntoAsync(make(Src, { amount: 9 }), destination)).rejects.toMatchObject({
      path: 'amount',
    });
    expect(destination.label).toBe('old');
    expect(failureOf(() => mapper.map(new Src(), Dst)).code).toBe('ASYNC_VALUE');
  });
});
