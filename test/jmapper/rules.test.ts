import { Logger } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  attribute,
  ChooseConfig,
  createMapper,
  global,
  JGlobalMap,
  JMap,
  JMapAccessor,
  JMapper,
  JMapperAPI,
  JMapperModule,
  JMapType,
  mappedClass,
} from 'nestjs-jmapper';
import { describe, expect, it, vi } from 'vitest';
import { configurationErrorOf, failureOf, make, mapperWith } from '../support/mapping.js';

class Plain {
  a = 'A';
  b = 'B';
}

describe('the choice between two configured classes', () => {
  class Src extends Plain {
    @JMap('x') c = 'source decorator';
  }
  class Dst {
    @JMap('a') x: string;
  }
  const onSource = new JMapperAPI().add(mappedClass(Src).add(attribute('b').value('x')));
  const x = (...args: any[]) => new JMapper(Dst, Src, ...args).getDestination(new Src()).x;

  it("is the destination's on a tie, and XML or API over decorators", () => {
    expect([x(), x(onSource), x(undefined, onSource), x(onSource.toXStream())]).toEqual([
      'A',
      'B',
      'B',
      'B',
    ]);
  });

  it('follows ChooseConfig', () => {
    expect([
      x(ChooseConfig.SOURCE),
      x(ChooseConfig.SOURCE, onSource),
      x(ChooseConfig.DESTINATION, onSource),
    ]).toEqual(['source decorator', 'B', 'A']);
    expect(configurationErrorOf(() => new JMapper(Dst, Plain, ChooseConfig.SOURCE)).code).toBe(
      'MAPPING_NOT_FOUND',
    );
  });

  it("is the parent's for a nested pair", () => {
    class Outer {
      @JMap() @JMapType(() => Src) inner = new Src();
    }
    class OuterDto {
      @JMap() @JMapType(() => Dst) inner: Dst;
    }
    const inner = (choice: ChooseConfig) =>
      new JMapper(OuterDto, Outer, choice).getDestination(new Outer()).inner.x;
    expect([inner(ChooseConfig.SOURCE), inner(ChooseConfig.DESTINATION)]).toEqual([
      'source decorator',
      'A',
    ]);
  });
});

describe('inheritance', () => {
  it("takes the ancestors' rules, and the nearest global", () => {
    class Base {
      @JMap('b') a: string;
    }
    class Child extends Base {
      @JMap('a') b: string;
    }
    @JGlobalMap()
    class Global extends Child {}
    class Grandchild extends Global {}
    expect(new JMapper(Child, Plain).getDestination(new Plain())).toEqual({ a: 'B', b: 'A' });
    expect(new JMapper(Grandchild, Plain).getDestination(new Plain())).toEqual({ a: 'A', b: 'B' });
  });

  it("lets the child's external rule win, and any external rule hide all decorators", () => {
    class Base {
      x: string;
      y: string;
      @JMap('a') z: string;
    }
    class Child extends Base {}
    const api = new JMapperAPI()
      .add(mappedClass(Base).add(attribute('x').value('a')).add(attribute('y').value('a')))
      .add(mappedClass('Child').add(attribute('y').value('b')));
    for (const configuration of [api, api.toXStream()]) {
      expect(new JMapper(Child, Plain, configuration).getDestination(new Plain())).toEqual({
        x: 'A',
        y: 'B',
      });
    }
  });

  it("searches a subclass's fields first", () => {
    class Sub extends Plain {
      c = 'C';
    }
    class Dst {
      @JMap('.') x: string;
    }
    expect(new JMapper(Dst, Sub).getDestination(new Sub()).x).toBe('C');
  });
});

describe('accessors', () => {
  class Vault {
    #total = 0;
    total() {
      return this.#total;
    }
    deposit(total: number) {
      this.#total = total;
    }
  }
  class Statement {
    total: number;
  }

  it('fill a private field, also in a profile', () => {
    @JMapAccessor({ name: 'total', get: 'total', set: 'deposit' })
    class Account extends Vault {}
    const mapper = mapperWith((api) => api.mapping(Statement, Account).reverse());
    const account = mapper.map(make(Statement, { total: 5 }), Account);
    expect([account.total(), mapper.map(account, Statement).total]).toEqual([5, 5]);
  });

  it("of the field's own class win over those that the other class names", () => {
    const xml = `<jmapper>
      <class name="Statement"><attribute name="total"><value name="total" get="unread"/></attribute></class>
      <class name="Vault"><attribute name="total" get="total"/></class></jmapper>`;
    expect(new JMapper(Statement, Vault, xml).getDestination(new Vault()).total).toBe(0);
  });

  it('apply to the last field of a path', () => {
    class Inner {
      x = 1;
      getX() {
        return 42;
      }
    }
    class Outer {
      @JMapType(() => Inner) inner = new Inner();
    }
    const xml =
      '<jmapper><class name="Statement"><attribute name="total"><value name="${inner.x}" get="getX"/></attribute></class></jmapper>';
    expect(new JMapper(Statement, Outer, xml).getDestination(new Outer()).total).toBe(42);
  });

  it('that do not exist fail at start-up', () => {
    class Dst {
      @JMap('a') @JMapAccessor({ set: 'setx' }) x: string;
      setX() {}
    }
    expect(configurationErrorOf(() => new JMapper(Dst, Plain)).message).toMatch(
      /MISSING_ACCESSOR.*setx\(\).*Did you mean 'setX'/,
    );
  });
});

describe('class rules in a Mapper', () => {
  class Dst {
    @JMap('a') x: string;
    @JMap('gone') y: string;
    b: string;
  }

  it('come after the profile and before the same name', () => {
    const mapper = mapperWith((api) => api.mapping(Plain, Dst).field('y', () => 'profile'));
    expect(mapper.map(new Plain(), Dst)).toEqual({ x: 'A', y: 'profile', b: 'B' });
    expect(mapper.explain(Plain, Dst).fields.map((it) => it.rule)).toEqual([
      'class rule',
      'profile',
      'same name',
    ]);
  });

  it("map a plain object by the destination's decorators", () => {
    class Loose {
      @JMap('${a.b}') x: string;
      @JMap({ attributes: ['c', 'd'] }) y: string;
      z: string;
    }
    expect(createMapper().map({ a: { b: 1 }, d: 2, z: 3 }, Loose)).toEqual({ x: '1', y: '2' });
  });

  it('take a plain object or a subclass for the class that they name', () => {
    class Limited {
      @JMap({ value: 'a', classes: [Plain] }) x: string;
    }
    class Either {
      @JMap({ value: 'a', classes: [Plain, Dst] }) x: string;
    }
    class Sub extends Plain {}
    expect([{ a: 'A' }, new Sub()].map((it) => createMapper().map(it, Limited).x)).toEqual([
      'A',
      'A',
    ]);
    expect(configurationErrorOf(() => new JMapper(Limited, Sub)).code).toBe('ABSENT_RELATIONSHIP');
    expect(failureOf(() => createMapper().map({ a: 'A' }, Either)).code).toBe('AMBIGUOUS_MAPPING');
  });

  it("do not apply to a copy of the destination's own class", () => {
    const dto = make(Dst, { x: '1', y: '2', b: '3' });
    class Sub extends Dst {}
    expect(createMapper().mapArray([dto, make(Sub, dto)], Dst)).toStrictEqual([dto, dto]);
  });

  it('of listed classes are checked at start-up', () => {
    class Wrong {
      @JMap({ value: 'c', classes: [Plain] }) x: string;
    }
    expect(configurationErrorOf(() => createMapper({ classes: [Wrong] })).message).toContain(
      "Wrong.x goes with 'c', but Plain has no such field",
    );
  });

  it('work on recursive types, and copy a configured class that both sides hold', () => {
    @JGlobalMap()
    class Link {
      name = 'a';
      @JMapType(() => Link) next: Link;
    }
    class Chain {
      name = 'top';
      @JMapType(() => Link) next = make(Link, { next: new Link() });
    }
    const chain = new Chain();
    const link = new JMapper(Link, Chain).getDestination(chain);
    expect(link).toEqual(chain);
    expect(link.next.next).not.toBe(chain.next.next);
  });

  it('warn of an excluded name that is no field', () => {
    @JGlobalMap({ excluded: ['secrte'] })
    class Dto {
      a: string;
      secret: string;
    }
    expect(createMapper().explain(Object, Dto).warnings).toEqual([
      expect.stringContaining("Did you mean 'secret'?"),
    ]);
  });

  it("warn, in explain and in Nest's log, of a rule that a global hides", async () => {
    @JGlobalMap()
    class Hidden {
      @JMap('b') a: string;
    }
    const warning = expect.stringContaining('Hidden.a is hidden');
    expect(createMapper().explain(Plain, Hidden).warnings).toEqual([warning]);
    const warn = vi.spyOn(Logger.prototype, 'warn').mockReturnValue();
    const module = await Test.createTestingModule({
      imports: [JMapperModule.forRoot({ profiles: [(api) => api.mapping(Plain, Hidden)] })],
    }).compile();
    await module.init();
    expect(warn.mock.calls).toEqual([[warning]]);
    warn.mockRestore();
  });
});

describe('a rule that cannot work', () => {
  class Dst {
    x: string;
    @JMapType(() => [Plain]) list: Plain[];
  }
  class Other {
    x: string;
  }

  it.each([
    ['ABSENT_RELATIONSHIP', attribute('x').targetClasses(Other), 'No field of one is related'],
    ['UNKNOWN_FIELD', attribute('y').value('a'), "Dst has no field 'y'"],
    ['UNKNOWN_FIELD', attribute('x').value('A'), "Did you mean 'a'?"],
    ['UNKNOWN_FIELD', attribute('x').targetAttributes('c', 'd'), "'c' or 'd'"],
    ['UNKNOWN_FIELD', attribute('x').value('${c.d}'), 'no such field'],
    ['UNKNOWN_FIELD', global().includedAttributes('x'), 'excluded list'],
    ['INVALID_CONFIGURATION', attribute('x').value('(a'), 'regular expression'],
    [
      'INVALID_CONFIGURATION',
      attribute('x').targetAttributes('a', 'b').targetClasses(Plain),
      '2 attributes and 1 classes',
    ],
  ])('fails at construction with %s (case %#)', (code, rule, text) => {
    const error = configurationErrorOf(
      () => new JMapper(Dst, Plain, new JMapperAPI().add(mappedClass(Dst).add(rule))),
    );
    expect(error.code).toBe(code);
    expect(error.message).toContain(text);
  });

  it('includes items that do not convert, no rules at all, and no class', () => {
    class Dates {
      @JMap() @JMapType(() => [Date]) list: Date[];
    }
    expect(configurationErrorOf(() => new JMapper(Dst, Dates)).code).toBe('INCOMPATIBLE_TYPES');
    expect(configurationErrorOf(() => new JMapper(Other, Plain)).code).toBe('MAPPING_NOT_FOUND');
    expect(configurationErrorOf(() => new JMapper(null as any, Plain)).message).toContain(
      'must be a class',
    );
  });
});
