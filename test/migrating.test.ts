// Each row of docs/migrating.md, with the peer's result and ours.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AutoMap, classes } from '@automapper/classes';
import * as am from '@automapper/core';
import { ClassSerializerInterceptor, Controller, Get } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import { MapResponse } from 'nestjs-jmapper';
import { expect, it } from 'vitest';
import { serve } from './support/app.js';
import { ROOT } from './support/commands.js';
import { failureOf, make, mapperWith, warningsOf } from './support/mapping.js';

class A {
  @AutoMap() x: string = 'a';
}
class B {
  @AutoMap() x: string = 'default';
}

function peerWith(Source: any, Dto: any, ...rules: any[]) {
  const mapper = am.createMapper({ strategyInitializer: classes() });
  am.createMap(mapper, Source, Dto, ...rules);
  return mapper;
}
const member = (rule: any) => am.forMember((it: B) => it.x, rule);
const theirs = (x: unknown, ...rules: any[]) =>
  peerWith(A, B, ...rules).map(make(A, { x }), A, B, { extraArgs: () => ({ n: 1 }) }).x;
const ours = (x: unknown, rules: (mapping: any, api: any) => unknown) =>
  mapperWith((api) => rules(api.mapping(A, B), api)).map(make(A, { x }), B, { context: { n: 1 } })
    .x;
const fromPlain = (Dto: any, value: object) =>
  mapperWith((api) => api.mapping(Object, Dto)).map(value, Dto) as any;

async function sent(Dto: any, value: object, groups?: string[]) {
  @Controller()
  class Routes {
    @Get() @MapResponse(Dto) find() {
      return value;
    }
  }
  const prepare = (app: any) =>
    groups &&
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector), { groups }));
  const { call, warnings } = await serve(Routes, {
    profile: (api) => api.mapping(value.constructor as any, Dto),
    prepare,
  });
  return { body: (await call('GET', '/')).body, codes: warnings.map((it) => it.split(' ')[0]) };
}

class Marked {
  name = 'Ada';
  @Exclude() hash = 'secret';
}
class Unmarked {
  name: string;
  hash: string;
}

/** Gives what was seen, and what the row says of it. */
const ROWS: Record<string, () => unknown[] | Promise<unknown[]>> = {
  'createMap(mapper, A, B)': () => [
    [theirs('a'), ours('a', () => {}), theirs(1), ours(1, () => {})],
    ['a', 'a', 1, '1'],
  ],
  '@AutoMap()'() {
    class From extends A {
      hash = 'secret';
    }
    class To extends B {
      hash: string;
    }
    const profile = (api) => api.mapping(From, To);
    return [
      [
        peerWith(From, To).map(new From(), From, To).hash,
        mapperWith(profile).map(new From(), To).hash,
        warningsOf(profile),
      ],
      [undefined, 'secret', [expect.stringContaining('UNLISTED_FIELD')]],
    ];
  },
  'mapFrom(fn)': () => [
    [
      theirs('a', member(am.mapWithArguments((a: A, { n }) => a.x + n))),
      ours('a', (it) => it.field('x', (a, { n }) => a.x + n)),
    ],
    ['a1', 'a1'],
  ],
  mapWith() {
    class From {
      @AutoMap() a: A = new A();
    }
    class To {
      @AutoMap() b: B;
    }
    const peer = peerWith(A, B);
    am.createMap(
      peer,
      From,
      To,
      am.forMember(
        (it) => it.b,
        am.mapWith(B, A, (it) => it.a),
      ),
    );
    return [
      mapperWith((api) => api.mapping(From, To).field('b', 'a')).map(new From(), To),
      peer.map(new From(), From, To),
    ];
  },
  convertUsing() {
    const convert = (x: unknown) => `<${x}>`;
    const both = (x: unknown) => [
      theirs(x, member(am.convertUsing({ convert }, (a: A) => a.x))),
      ours(x, (it) => it.field('x', 'x', { convert })),
    ];
    return [
      [both('a'), both(null)],
      [
        ['<a>', '<a>'],
        ['<null>', null],
      ],
    ];
  },
  'condition(test)': () => [
    [
      theirs('a', member(am.condition(() => false))),
      ours('a', (it) => it.field('x', 'x', { when: () => false })),
    ],
    [undefined, 'default'],
  ],
  'condition(test, fallback)': () => [
    [
      theirs('a', member(am.condition(() => false, 'no'))),
      ours('a', (it) => it.field('x', (a) => (a.x === 'b' ? a.x : 'no'))),
      ours('a', (it) => it.field('x', 'x', { when: () => false, default: 'no' })),
    ],
    ['no', 'no', 'default'],
  ],
  'nullSubstitution(value)': () => [
    [null, undefined].map((x) => [
      theirs(x, member(am.nullSubstitution('no'))),
      ours(x, (it) => it.field('x', 'x', { default: 'no' })),
    ]),
    [
      ['no', 'no'],
      [undefined, 'no'],
    ],
  ],
  'ignore()': () => [
    [theirs('a', member(am.ignore())), ours('a', (it) => it.ignore('x'))],
    [undefined, 'default'],
  ],
  typeConverter() {
    class Other {
      @AutoMap() x: string;
    }
    const upper = (x: string) => x.toUpperCase();
    const peer = peerWith(A, B, am.typeConverter(String, String, upper));
    am.createMap(peer, A, Other);
    const mapper = mapperWith((api) => [
      api.converter(String, String, upper),
      api.mapping(A, B),
      api.mapping(A, Other),
    ]);
    return [
      [B, Other].map((Dto) => [peer.map(new A(), A, Dto).x, mapper.map(new A(), Dto).x]),
      [
        ['A', 'A'],
        ['a', 'A'],
      ],
    ];
  },
  extend() {
    class SubA extends A {}
    class SubB extends B {}
    const peer = peerWith(A, B, member(am.fromValue('base')));
    am.createMap(peer, SubA, SubB, am.extend(A, B));
    const mapper = mapperWith((api) => [
      api.mapping(A, B).field('x', () => 'base'),
      api.mapping(SubA, SubB).include(A, B),
    ]);
    return [
      [peer.map(new SubA(), SubA, SubB).x, mapper.map(new SubA(), SubB).x],
      ['base', 'base'],
    ];
  },
  namingConventions() {
    class From {
      @AutoMap() first_name: string = 'Ada';
    }
    class To {
      @AutoMap() firstName: string;
    }
    const peer = peerWith(
      From,
      To,
      am.namingConventions({
        source: new am.SnakeCaseNamingConvention(),
        destination: new am.CamelCaseNamingConvention(),
      }),
    );
    const mapper = mapperWith((api) => api.mapping(From, To).naming({ source: 'snake_case' }));
    return [
      [peer.map(new From(), From, To).firstName, mapper.map(new From(), To).firstName],
      ['Ada', 'Ada'],
    ];
  },
  constructUsing() {
    const factory = () => Object.assign(new B(), { isMade: true });
    return [
      mapperWith((api) => api.mapping(A, B).construct(factory)).map(new A(), B),
      peerWith(A, B, am.constructUsing(factory)).map(new A(), A, B),
    ];
  },
  beforeMap() {
    const hook = (_: unknown, b: B) => void (b.x += '!');
    const [peer, mapper] = [
      peerWith(A, B, am.afterMap(hook)),
      mapperWith((api) => api.mapping(A, B).after(hook)),
    ];
    return [
      [
        peer.map(new A(), A, B),
        mapper.map(new A(), B),
        ...peer.mapArray([new A()], A, B),
        ...mapper.mapArray([new A()], B),
      ].map((it) => it.x),
      ['a!', 'a!', 'a', 'a!'],
    ];
  },
  mutate() {
    const both = (x: unknown) => {
      const target = new B();
      peerWith(A, B).mutate(make(A, { x }), target, A, B);
      return [target.x, mapperWith((api) => api.mapping(A, B)).mapInto(make(A, { x }), new B()).x];
    };
    return [
      [both('a'), both(undefined)],
      [
        ['a', 'a'],
        ['default', 'default'],
      ],
    ];
  },

  'plainToInstance(Dto, value)': () => [
    [plainToInstance(B, { x: 'a', y: 1 }), fromPlain(B, { x: 'a', y: 1 })],
    [{ x: 'a', y: 1 }, { x: 'a' }],
  ],
  excludeExtraneousValues() {
    class Dto {
      @Expose() name: string;
      hash: string;
    }
    const row = { ...new Marked() };
    return [
      [
        plainToInstance(Dto, row, { excludeExtraneousValues: true }),
        fromPlain(Dto, row),
        warningsOf((api) => api.mapping(Object, Dto)),
      ],
      [{ name: 'Ada' }, row, [expect.stringContaining('UNLISTED_FIELD')]],
    ];
  },
  '@Exclude() on a response class': async () => [
    [(await sent(Marked, { ...new Marked() })).body, fromPlain(Marked, { hash: 'x' }).hash],
    [instanceToPlain(new Marked()), 'x'],
  ],
  '@Exclude() on an entity': async () => [
    await sent(Unmarked, new Marked()),
    { body: { name: 'Ada', hash: 'secret' }, codes: ['EXPOSED_FIELD'] },
  ],
  async '@Expose() on a getter'() {
    class Dto {
      x = 'a';
      @Expose() get upper() {
        return this.x.toUpperCase();
      }
    }
    return [(await sent(Dto, { x: 'a' })).body, instanceToPlain(new Dto())];
  },
  async '@Expose({ name })'() {
    class Dto {
      @Expose({ name: 'y' }) x = 'a';
    }
    return [
      [
        fromPlain(Dto, { y: 'b' }).x,
        (await sent(Dto, { x: 'a' })).codes,
        (await sent(Dto, { x: 'a' }, [])).body,
      ],
      ['a', ['UNUSED_MARK'], instanceToPlain(new Dto())],
    ];
  },
  async '@Transform(fn)'() {
    class Dto {
      @Transform(({ value }) => `${value}!`) x = 'a';
    }
    return [
      [
        fromPlain(Dto, { x: 'a' }).x,
        (await sent(Dto, { x: 'a' })).codes,
        (await sent(Dto, { x: 'a' }, [])).body,
      ],
      ['a', ['UNUSED_MARK'], instanceToPlain(new Dto())],
    ];
  },
  '@Type(() => Dto)'() {
    class Dto {
      @Type(() => B) all: B[];
    }
    return [
      fromPlain(Dto, { all: [{ x: 'a' }] }).all[0].constructor,
      plainToInstance(Dto, { all: [{ x: 'a' }] }).all[0]!.constructor,
    ];
  },
  async '@Type with a discriminator'() {
    class Sub extends B {
      y: number;
    }
    class Dto {
      @Type(() => B, {
        discriminator: { property: 'kind', subTypes: [{ name: 'sub', value: Sub }] },
      })
      one: B;
    }
    const row = () => ({ one: { kind: 'sub', x: 'a', y: 1 } });
    return [
      [fromPlain(Dto, row()), (await sent(Dto, row())).body],
      [plainToInstance(Dto, row()), instanceToPlain(plainToInstance(Dto, row()))],
    ];
  },
  async groups() {
    class Dto {
      @Expose({ groups: ['admin'] }) x = 'a';
      @Expose({ since: 2 }) y = 'b';
    }
    const row = { ...new Dto() };
    return [
      [
        (await sent(Dto, row, ['admin'])).body,
        (await sent(Dto, row, [])).body,
        (await sent(Dto, row)).body,
      ],
      [instanceToPlain(new Dto(), { groups: ['admin'] }), instanceToPlain(new Dto()), {}],
    ];
  },
  enableImplicitConversion() {
    class Dto {
      @AutoMap() isOn: boolean;
      @AutoMap() day: Date;
    }
    const loose = plainToInstance(
      Dto,
      { isOn: 'false', day: '2024-02-30' },
      { enableImplicitConversion: true },
    );
    return [
      [
        loose.isOn,
        loose.day.getUTCMonth(),
        fromPlain(Dto, { isOn: 'false' }).isOn,
        failureOf(() => fromPlain(Dto, { day: '2024-02-30' })).path,
      ],
      [true, 2, false, 'day'],
    ];
  },
  ClassSerializerInterceptor: async () => [
    [instanceToPlain(new Marked()), (await sent(Unmarked, new Marked(), [])).body],
    [{ name: 'Ada' }, { name: 'Ada', hash: 'secret' }],
  ],
};

it.each(Object.keys(ROWS))('%s', async (row) => {
  const [seen, said] = await ROWS[row]!();
  expect(seen).toEqual(said);
});

it('covers every row', () => {
  const cells = readFileSync(join(ROOT, 'docs/migrating.md'), 'utf8').match(/^\| `[^|]+/gm)!;
  const names = Object.keys(ROWS);
  expect(
    cells.map((cell, index) => cell.slice(2).replaceAll('`', '').slice(0, names[index]?.length)),
  ).toEqual(names);
});
