import {
  JGlobalMap,
  JMap,
  JMapper,
  JMapType,
  mapOf,
  MappingType,
  NullPointerControl,
  RelationalJMapper,
} from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { configurationErrorOf, failureOf, make } from '../support/mapping.js';

const { ALL_FIELDS: ALL, ONLY_VALUED_FIELDS: VALUED, ONLY_NULL_FIELDS: NULL } = MappingType;

class Part {
  name: string | null;
  note: string | null;
}
@JGlobalMap()
class PartDto {
  name: string | null;
  note: string | null = 'default';
}
class Kit {
  label: string | null;
  @JMapType(() => Part) part: Part | null;
  @JMapType(() => [Part]) parts: Part[] | null;
  @JMapType(() => mapOf(String, Number)) stock: Map<string, number> | null;
}
@JGlobalMap()
class KitDto {
  label: string | null = 'default';
  @JMapType(() => PartDto) part: PartDto | null;
  @JMapType(() => [PartDto]) parts: PartDto[] | null;
  @JMapType(() => mapOf(String, Number)) stock: Map<string, number> | null;
}
const mapper = new JMapper(KitDto, Kit);
const nulls = { label: null, part: null, parts: null, stock: null };
const newPart = () => make(Part, { name: 'new', note: null });
const oldPart = () => make(PartDto, { name: 'old', note: 'old' });
const valuedSource = () =>
  make(Kit, {
    label: 'new',
    part: newPart(),
    parts: [newPart()],
    stock: new Map([
      ['a', 2],
      ['c', 3],
    ]),
  });
const valuedDestination = () =>
  make(KitDto, {
    label: 'old',
    part: oldPart(),
    parts: [oldPart()],
    stock: new Map([
      ['a', 1],
      ['b', 1],
    ]),
  });

/** What each cell of the table means. `note` shows whether the source's mode reached the nested object. */
function outcome(kind: string, keepsNulls: boolean) {
  const built = { name: 'new', note: keepsNulls ? null : 'default' };
  if (kind === 'keep') return valuedDestination();
  if (kind === 'null') return nulls;
  if (kind === 'build')
    return { label: 'new', part: built, parts: [built], stock: valuedSource().stock };
  return {
    label: 'new',
    part: { name: 'new', note: keepsNulls ? null : 'old' },
    parts: [oldPart(), built],
    stock: new Map([
      ['a', 2],
      ['b', 1],
      ['c', 3],
    ]),
  };
}

describe('MappingType', () => {
  it.each([
    [ALL, ALL, 'merge null build null'],
    [ALL, VALUED, 'merge keep build null'],
    [ALL, NULL, 'keep null null null'],
    [VALUED, ALL, 'merge null null null'],
    [VALUED, VALUED, 'merge keep null null'],
    [VALUED, NULL, 'keep null null null'],
    [NULL, ALL, 'keep keep build null'],
    [NULL, VALUED, 'keep keep build null'],
    [NULL, NULL, 'keep keep null null'],
  ])('enriches with destination %s and source %s: %s', (destinationMode, sourceMode, row) => {
    const results = [valuedDestination, () => make(KitDto, nulls)].flatMap((destination) =>
      [valuedSource(), make(Kit, nulls)].map((source) =>
        mapper.getDestination(destination(), source, destinationMode, sourceMode),
      ),
    );
    expect(results).toEqual(
      row.split(' ').map((kind) => outcome(kind, sourceMode === ALL && destinationMode !== NULL)),
    );
  });

  it('merges into the very objects that the destination holds', () => {
    const destination = valuedDestination();
    const before = { ...destination };
    expect(mapper.getDestination(destination, valuedSource())).toBe(destination);
    for (const name of ['part', 'parts', 'stock']) expect(destination[name]).toBe(before[name]);
    expect(destination).toEqual(outcome('merge', true));
  });

  it('counts an undefined destination field as null, and never writes an absent one', () => {
    expect(
      mapper.getDestination(
        make(KitDto, { label: undefined }),
        make(Kit, { label: 'new' }),
        NULL,
        ALL,
      ).label,
    ).toBe('new');
    expect(mapper.getDestination(valuedDestination(), new Kit(), ALL, NULL)).toEqual(
      valuedDestination(),
    );
  });

  it("creates by the source's mode", () => {
    expect(mapper.getDestination(valuedSource(), ALL)).toEqual(outcome('build', true));
    expect(mapper.getDestination(valuedSource(), VALUED)).toEqual(outcome('build', false));
    expect(
      [ALL, VALUED].map((mode) => mapper.getDestination(make(Kit, nulls), mode)?.label),
    ).toEqual([null, 'default']);
    expect(mapper.getDestination(valuedSource(), NULL)).toBeNull();
  });

  it('refuses arguments that fit no form', () => {
    const call = (...args: unknown[]) =>
      failureOf(() => (mapper as any).getDestination(...args)).code;
    expect([
      call(new Kit(), 'SOME'),
      call(new KitDto(), new Kit(), ALL),
      call(new Kit(), 0, []),
    ]).toEqual(Array(3).fill('INVALID_ARGUMENT'));
  });
});

describe('NullPointerControl', () => {
  const attempt = (run: () => unknown) => {
    try {
      return run();
    } catch (error: any) {
      return error.code;
    }
  };
  const THROWS = 'INVALID_ARGUMENT';

  it.each([
    [NullPointerControl.ALL, null, null, null],
    [NullPointerControl.SOURCE, null, null, THROWS],
    [NullPointerControl.DESTINATION, null, THROWS, null],
    [NullPointerControl.NOT_ANY, THROWS, THROWS, THROWS],
  ])('%s', (control, ...expected) => {
    expect([
      attempt(() => mapper.getDestination(null, control, ALL)),
      attempt(() => mapper.getDestination(new KitDto(), null, control, ALL, ALL)),
      attempt(() => mapper.getDestination(null, new Kit(), control, ALL, ALL)),
    ]).toEqual(expected);
  });

  it('guards the short forms, and not those without control', () => {
    expect([
      mapper.getDestination(null),
      mapper.getDestination(new KitDto(), null),
      mapper.getDestination(null, new Kit()),
    ]).toEqual([null, null, null]);
    expect(attempt(() => mapper.getDestinationWithoutControl(null as any))).toBe(THROWS);
    expect(attempt(() => mapper.getDestinationWithoutControl(new KitDto(), null as any))).toBe(
      THROWS,
    );
    expect(mapper.getDestinationWithoutControl(valuedSource()).label).toBe('new');
    expect(
      mapper.getDestinationWithoutControl(valuedDestination(), valuedSource()).parts,
    ).toHaveLength(2);
  });
});

describe('destinationFactory', () => {
  it('makes the top object only, for that mapper only, and its lists are replaced', () => {
    class Special extends KitDto {}
    const special = new JMapper(KitDto, Kit).destinationFactory(() =>
      make(Special, { parts: [oldPart()] }),
    );
    const result = special.getDestination(valuedSource());
    expect([result.constructor, result.part?.constructor, result.parts?.length]).toEqual([
      Special,
      PartDto,
      1,
    ]);
    expect(mapper.getDestination(valuedSource()).constructor).toBe(KitDto);
  });

  it('is needed to create, but not to enrich, where the constructor takes arguments', () => {
    class Strict {
      @JMap() name: string;
      constructor(id: string) {
        id.trim();
      }
    }
    const strict = new JMapper(Strict, Part);
    expect(strict.getDestination(new Strict('a'), newPart()).name).toBe('new');
    expect(failureOf(() => strict.getDestination(newPart())).code).toBe('CONSTRUCTION_FAILED');
    expect(
      strict.destinationFactory({ make: () => new Strict('a') }).getDestination(newPart()).name,
    ).toBe('new');
  });
});

describe('RelationalJMapper', () => {
  class Row {
    title: string | null;
  }
  class Card {
    get caption() {
      return 'fixed';
    }
  }
  class Hub {
    @JMap({ attributes: ['title', 'caption', ''], classes: () => [Row, Card, Part] }) name:
      string | null = 'default';
  }
  const relational = new RelationalJMapper(Hub);

  it('maps many to one, by the nearest ancestor', () => {
    class SubRow extends Row {}
    expect(
      [make(SubRow, { title: 'row' }), new Card(), newPart()].map(
        (it) => relational.manyToOne(it).name,
      ),
    ).toEqual(['row', 'fixed', 'new']);
    expect(relational.manyToOne(make(Row, { title: null }), VALUED)?.name).toBe('default');
    expect(relational.manyToOne(new Hub(), newPart(), NULL, ALL).name).toBe('default');
    expect(relational.manyToOneWithoutControl(new Hub(), newPart()).name).toBe('new');
    expect(relational.oneToMany(SubRow, new Hub())).toStrictEqual(
      make(SubRow, { title: 'default' }),
    );
  });

  it('maps one to many', () => {
    expect(relational.oneToMany(Row, new Hub())).toStrictEqual(make(Row, { title: 'default' }));
    expect(relational.oneToMany(Row, new Hub(), NullPointerControl.ALL, NULL)).toBeNull();
    expect(relational.oneToMany(newPart(), new Hub())).toEqual({ name: 'default', note: null });
    expect(relational.oneToMany(newPart(), new Hub(), NULL, ALL).name).toBe('new');
    expect(relational.oneToManyWithoutControl(Part, new Hub()).name).toBe('default');
  });

  it('gives null for null, unless without control', () => {
    expect([relational.manyToOne(null), relational.oneToMany(Row, null)]).toEqual([null, null]);
    expect(failureOf(() => relational.manyToOneWithoutControl(null as any)).code).toBe(
      'INVALID_ARGUMENT',
    );
  });

  it('fails when a stranger, or a direction that cannot work, is used', () => {
    expect(failureOf(() => relational.manyToOne(new Kit())).message).toMatch(
      /not related to an instance of Kit.*Row, Card, Part/,
    );
    expect(configurationErrorOf(() => relational.oneToMany(Card, new Hub())).code).toBe(
      'READ_ONLY_FIELD',
    );
  });

  it('needs rules, each with its classes', () => {
    expect(configurationErrorOf(() => new RelationalJMapper(Kit)).code).toBe('MAPPING_NOT_FOUND');
    expect(configurationErrorOf(() => new RelationalJMapper(KitDto)).message).toContain(
      'names no classes',
    );
  });

  it.each([[[Row]], [{ 'a.Row': Row }], [undefined]])(
    'takes XML, with classes as case %#',
    (classes) => {
      const xml =
        '<jmapper><class name="a.Part"><attribute name="name"><value name="title"/><classes><class name="a.Row"/></classes></attribute></class></jmapper>';
      const fromXml = new RelationalJMapper(Part, xml, classes);
      expect([
        fromXml.oneToMany(Row, newPart()).title,
        fromXml.manyToOne(make(Row, { title: 't' })).name,
      ]).toEqual(['new', 't']);
    },
  );
});
