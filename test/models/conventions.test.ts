import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { format, parse } from 'date-fns';
import {
  BuildMethod,
  ConversionMethod,
  Converter,
  type ConverterCall,
  ConverterMethod,
  createMapper,
  FieldMappings,
  JGlobalMap,
  JMapperModule,
  JMapType,
  MapperService,
  Mapping,
  MappingDirection,
  MappingField,
  NotMapped,
  setOf,
} from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import {
  configurationErrorOf,
  converterTo,
  failureOf,
  make,
  mapperWith,
} from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

const { Incoming, Outgoing } = MappingDirection;

describe('a typed model and its all-strings view', () => {
  enum Rig {
    Sloop,
    Ketch,
  }
  @Mapping()
  class Boat {
    @JMapType(() => Number) hull = 41;
    @JMapType(() => Number) berths = 6;
    @JMapType(() => Rig) rig = Rig.Ketch;
    @JMapType(() => Date) launched = new Date('1998-05-02T09:30:00Z');
    owner = 'no counterpart';
  }
  class BoatView {
    @JMapType(() => String) hull: string;
    @JMapType(() => String) berths: string;
    @JMapType(() => String) rig: string;
    @JMapType(() => String) launched: string;
  }

  it('map there and back with one decorator and no profile', () => {
    const mapper = createMapper();
    const boat = make(Boat, { hull: 7, berths: 2, rig: Rig.Sloop, launched: new Date(0) });
    const view = mapper.map(boat, BoatView);
    expect(view).toEqual({
      hull: '7',
      berths: '2',
      rig: 'Sloop',
      launched: '1970-01-01T00:00:00.000Z',
    });
    expect(mapper.map(view, Boat)).toStrictEqual(boat);
    expect(mapper.map({ ...view }, Boat)).toStrictEqual(boat);
  });
});

class Licence {
  static readonly Coastal = new Licence(1);
  static readonly Ocean = new Licence(2);
  private constructor(private readonly code: number) {}

  @ConversionMethod() toCode(): number {
    return this.code;
  }
  @BuildMethod() static fromCode(code: number): Licence {
    const licence = [Licence.Coastal, Licence.Ocean].find((it) => it.code === code);
    if (!licence) throw new RangeError('No such licence');
    return licence;
  }
}

@Converter()
class Dates {
  @ConverterMethod('day') showDay(date: Date): string {
    return format(date, 'dd/MM/yyyy');
  }
  @ConverterMethod('day') readDay(text: string): Date {
    return parse(text, 'dd/MM/yyyy', 0);
  }
  @ConverterMethod('moment') showMoment(date: Date): string {
    return format(date, 'dd/MM/yyyy HH:mm:ss.SSS');
  }
  @ConverterMethod('moment') readMoment(text: string): Date {
    return parse(text, 'dd/MM/yyyy HH:mm:ss.SSS', 0);
  }
  @ConverterMethod('part') part(date: Date, { params }: ConverterCall): string {
    return format(date, params[0]!);
  }
  @ConverterMethod('assemble') assemble(source: object, { params }: ConverterCall): Date {
    const every = (start: number) => params.filter((_, index) => index % 2 === start);
    return parse(
      every(0)
        .map((name) => source[name])
        .join('/'),
      every(1).join('/'),
      0,
    );
  }
}

describe('a model with converters, a split date, a set, a value class and a field that is not mapped', () => {
  @Mapping()
  class Port {
    @JMapType(() => Number) quay: number;
    town: string;
  }
  class PortView {
    @JMapType(() => String) quay: string;
    town: string;
  }
  class SkipperView {
    name: string;
    @JMapType(() => Number) licence: number;
    born: string;
    joined: string;
    sailedYear: string;
    sailedMonth: string;
    sailedDay: string;
    @JMapType(() => [PortView]) ports: PortView[];
    loadedAt: string;
  }
  @Mapping({ source: SkipperView, target: SkipperView, name: 'skipper' })
  class Skipper {
    name: string;
    @JMapType(() => Licence) licence: Licence;
    @MappingField({ mapper: 'moment' }) born: Date;
    @MappingField({ mapper: 'day' }) joined: Date;
    @FieldMappings([
      { direction: Outgoing, value: 'sailedYear', mapper: 'part', param: 'yyyy' },
      MappingField({ direction: Outgoing, value: 'sailedMonth', mapper: 'part', param: 'MM' }),
    ])
    @MappingField({ direction: Outgoing, value: 'sailedDay', mapper: 'part', param: 'dd' })
    @MappingField({
      direction: Incoming,
      value: 'this',
      mapper: 'assemble',
      param: ['sailedYear', 'yyyy', 'sailedMonth', 'MM', 'sailedDay', 'dd'],
    })
    sailed: Date;
    @JMapType(() => setOf(Port)) ports: Set<Port>;
    @NotMapped() loadedAt = 'on construction';
  }
  const skipper = () =>
    make(Skipper, {
      name: 'Sam',
      licence: Licence.Ocean,
      born: new Date(1975, 2, 9, 6, 5, 4, 321),
      joined: new Date(2011, 9, 30),
      sailed: new Date(2024, 6, 1),
      ports: new Set([make(Port, { quay: 4, town: 'Bodø' })]),
    });
  const view = () =>
    make(SkipperView, {
      name: 'Sam',
      licence: 2,
      born: '09/03/1975 06:05:04.321',
      joined: '30/10/2011',
      sailedYear: '2024',
      sailedMonth: '07',
      sailedDay: '01',
      ports: [make(PortView, { quay: '4', town: 'Bodø' })],
    });
  const options = { converters: [Dates], classes: [Skipper] };

  it('maps there, in every kind of call', async () => {
    const { results, explained } = await everyWay(Skipper, SkipperView, skipper, () => {}, options);
    expect(results).toStrictEqual(allEqual(results, view()));
    expect(explained).toMatch(/born +born +class rule .*converter moment/);
  });

  it('maps back, in every kind of call', async () => {
    const { results } = await everyWay(
      SkipperView,
      Skipper,
      () => make(SkipperView, { ...view(), loadedAt: 'sent' }),
      () => {},
      options,
    );
    expect(results).toStrictEqual(allEqual(results, skipper()));
    expect((results.map as Skipper).licence).toBe(Licence.Ocean);
  });

  it('is picked by its name, from either side', () => {
    const mapper = createMapper({ converters: [Dates] });
    expect([mapper.map(view(), 'skipper'), mapper.map(skipper(), 'skipper')]).toStrictEqual([
      skipper(),
      view(),
    ]);
    expect(failureOf(() => mapper.map(view(), 'skiper')).message).toContain(
      "Did you mean 'skipper'?",
    );
  });

  it('maps only to and from the given classes, and reports a bad date by its field', () => {
    const mapper = createMapper(options);
    expect(failureOf(() => mapper.map(skipper(), PortView)).code).toBe('MAPPING_NOT_FOUND');
    expect(
      failureOf(() => mapper.map(make(SkipperView, { ...view(), joined: '31/02/2011' }), Skipper)),
    ).toMatchObject({ code: 'INVALID_VALUE', path: 'joined' });
  });

  it('fails at start-up without its converters', () => {
    expect(configurationErrorOf(() => createMapper({ classes: [Skipper] })).message).toContain(
      "No converter is named 'moment'",
    );
  });
});

describe('a value class', () => {
  it('converts as an item, from text, and where the source type is unknown', () => {
    expect(converterTo([String], [Licence])([Licence.Ocean, null])).toEqual(['2', null]);
    expect(converterTo(Licence, String)('1')).toBe(Licence.Coastal);
    expect([2, '2', Licence.Ocean].map(converterTo(Licence))).toEqual(Array(3).fill(Licence.Ocean));
    expect([
      converterTo(Number)(Licence.Ocean),
      converterTo(String)(Licence.Ocean),
      converterTo(undefined, Licence)(Licence.Ocean),
    ]).toEqual([2, '2', 2]);
    expect(failureOf(() => converterTo(Licence)(9)).cause).toBeInstanceOf(RangeError);
  });
});

describe('@MappingField and @NotMapped', () => {
  class Wire {
    zip_code = '1';
    zipCode = '2';
    password = 'sent';
    other = 'o';
  }
  const mapper = createMapper();

  it('keep a rename, and a field, one-way', () => {
    @Mapping()
    class Account {
      @MappingField({ value: 'zip_code', direction: Incoming }) zipCode: string;
      @MappingField({ direction: Incoming }) password: string;
    }
    class Out {
      zip_code: string;
      zipCode: string;
      password: string;
    }
    const account = mapper.map(new Wire(), Account);
    expect([account, mapper.map(account, Out)]).toEqual([
      { zipCode: '1', password: 'sent' },
      { zipCode: '1' },
    ]);
  });

  it('keep a field out where both sides hold the same @Mapping class', () => {
    @Mapping()
    class Login {
      name = 'a';
      @NotMapped() password: string;
    }
    expect(converterTo([Login], [Login])([make(Login, { password: 'secret' })])).toStrictEqual([
      new Login(),
    ]);
  });

  it('map only the annotated fields on request', () => {
    @Mapping({ mapNotAnnotatedFields: false })
    class Few {
      @MappingField('zip_code') zip: string;
      other: string;
    }
    expect(mapper.map(new Wire(), Few)).toEqual({ zip: '1' });
  });

  it('refuse a missing counterpart in a named class, and warn of one in any class', () => {
    @Mapping({ source: Wire })
    class Named {
      @MappingField('zip_cod') zip: string;
      other: string;
    }
    @Mapping()
    class Any {
      @MappingField('zip_cod') zip: string;
      other: string;
    }
    expect(configurationErrorOf(() => createMapper({ classes: [Named] })).message).toContain(
      "Did you mean 'zip_code'?",
    );
    expect(mapper.explain(Wire, Any).warnings).toEqual([
      expect.stringContaining("goes with 'zip_cod'"),
    ]);
  });

  it('keep a field out of profiles, flattening and global rules too, unless a rule names it', () => {
    class Secret {
      @NotMapped() password = 'secret';
      other = 'o';
    }
    class Holder {
      @JMapType(() => Secret) user = new Secret();
    }
    class Flat {
      userPassword: string;
      userOther: string;
    }
    @JGlobalMap()
    class Copy {
      password: string;
      other: string;
    }
    const profiled = mapperWith((api) => [
      api.mapping(Wire, Secret),
      api.mapping(Holder, Flat).require('none'),
      api.mapping(Secret, Wire).require('source').field('zipCode', 'password'),
    ]);
    expect(profiled.map(new Wire(), Secret).password).toBe('secret');
    expect([profiled.map(new Holder(), Flat), profiled.map(new Secret(), Copy)]).toEqual([
      { userOther: 'o' },
      { other: 'o' },
    ]);
    expect(profiled.map(new Secret(), Wire)).toMatchObject({ password: 'sent', zipCode: 'secret' });
  });
});

describe('named converters', () => {
  class Log {
    @JMapType(() => [Date]) days = [new Date(2024, 0, 2)];
    flag: boolean = true;
  }
  const problemsWith = (mapper: string, type: any, options: object = {}) => {
    @Mapping(options)
    class View {
      @MappingField({ mapper }) @JMapType(() => type) days: unknown;
    }
    return configurationErrorOf(() =>
      createMapper({ converters: [Dates], classes: [View] }),
    ).diagnostics.map((it) => `${it.code} ${it.message}`);
  };

  it('fail at start-up for an unknown name, and where none fits the types', () => {
    expect(problemsWith('dya', String)).toEqual([
      expect.stringMatching(/^UNKNOWN_CONVERTER View\.days.*Did you mean 'day'/),
    ]);
    expect(problemsWith('day', Boolean)).toEqual([
      expect.stringMatching(/^UNKNOWN_CONVERTER .*fits its type, boolean/),
    ]);
    expect(problemsWith('day', [Number], { source: Log })).toEqual([
      expect.stringMatching(/needs Date to number.*Date to string; string to Date/),
    ]);
  });

  it("serve a collection's items, and are told apart by the value where no type is known", () => {
    @Mapping()
    class View {
      @MappingField({ mapper: 'day' }) @JMapType(() => [String]) days: string[];
    }
    @Mapping()
    class Loose {
      @MappingField({ mapper: 'day' }) day: unknown;
    }
    const mapper = createMapper({ converters: [new Dates()] });
    expect(mapper.map(new Log(), View).days).toEqual(['02/01/2024']);
    expect(mapper.mapArray([{ day: '02/01/2024' }, { day: new Date(2024, 0, 2) }], Loose)).toEqual([
      { day: new Date(2024, 0, 2) },
      { day: '02/01/2024' },
    ]);
    expect(failureOf(() => mapper.map({ day: true }, Loose)).message).toContain(
      'expected Date or string',
    );
  });

  it('are reachable from XML, with params', () => {
    class View {
      @JMapType(() => [String]) days: string[];
    }
    const xml =
      '<jmapper><class name="View"><global/><conversion converter="part" params="MM, unused" to="days"/></class></jmapper>';
    expect(createMapper({ xml, converters: [Dates] }).map(new Log(), View).days).toEqual(['01']);
    expect(configurationErrorOf(() => createMapper({ xml })).message).toContain(
      "XML text:1: No converter is named 'part'",
    );
  });

  it.each(['provided', 'listed'])(
    'are injectable when %s, may be async, and get the whole call',
    async (how) => {
      const calls: ConverterCall[] = [];
      @Injectable()
      class Words {
        yes = 'aye';
      }
      @Converter()
      class Flags {
        constructor(private readonly words: Words) {}
        @ConverterMethod('word', { from: Boolean, to: String }) async word(
          _: unknown,
          call: ConverterCall,
        ) {
          calls.push(call);
          return this.words.yes;
        }
      }
      @Mapping()
      class View {
        @MappingField({ mapper: 'word', param: 'p' }) flag: string;
      }
      const module = await Test.createTestingModule({
        imports: [JMapperModule.forRoot(how === 'listed' ? { converters: [Flags] } : {})],
        providers: how === 'listed' ? [Words] : [Words, Flags],
      }).compile();
      const mapper = module.get(MapperService);
      expect(await mapper.mapAsync(new Log(), View, { context: 7 })).toEqual({ flag: 'aye' });
      expect(calls).toMatchObject([{ params: ['p'], destinationType: String, context: 7 }]);
      expect(calls[0]?.mapper).toBe(mapper);
    },
  );
});
