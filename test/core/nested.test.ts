import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, make, mapperWith, problemsOf } from '../support/mapping.js';

class Address {
  city: string;
  gateCode: string;
}
class AddressDto {
  city: string;
}
const address = make(Address, { city: 'Oslo', gateCode: '1234' });

describe('nested objects', () => {
  it('map by name, and hold their declared fields only', () => {
    expect(converterTo(AddressDto, Address)(address)).toStrictEqual(
      make(AddressDto, { city: 'Oslo' }),
    );
  });

  it('map by their own mapping, wherever it is declared', () => {
    const convert = converterTo(AddressDto, Address, (api) =>
      api.mapping(Address, AddressDto).field('city', (it) => it.city.toUpperCase()),
    );
    expect(convert(address).city).toBe('OSLO');
  });

  it("are checked under the parent's require", () => {
    class From {
      @JMapType(() => AddressDto) address: AddressDto;
    }
    class To {
      @JMapType(() => Address) address: Address;
    }
    expect(problemsOf((api) => api.mapping(From, To))).toEqual([
      expect.stringMatching(/Address\.gateCode.*on api\.mapping\(AddressDto, Address\)/),
    ]);
    const mapper = mapperWith((api) => api.mapping(From, To).require('source'));
    expect(
      mapper.map(make(From, { address: { city: 'Oslo', gateCode: 'x' } }), To).address,
    ).toStrictEqual(make(Address, { city: 'Oslo' }));
  });

  it("of a subclass map by that class's mapping, as at the top", () => {
    class Hidden extends Address {}
    const convert = converterTo([AddressDto], [Address], (api) =>
      api.mapping(Hidden, AddressDto).field('city', () => '***'),
    );
    expect(convert([address, make(Hidden, address)])).toEqual([{ city: 'Oslo' }, { city: '***' }]);
  });

  it('of one class pass by reference, and a plain object there maps by name', () => {
    const convert = converterTo(Address, Address);
    expect(convert(address)).toBe(address);
    expect(convert({ city: 'Rome', extra: 1 })).toStrictEqual(make(Address, { city: 'Rome' }));
    const bytes = Buffer.from('a');
    expect(converterTo(Buffer, Buffer)(bytes)).toBe(bytes);
    expect(failureOf(() => converterTo(Buffer, Buffer)({ length: 1 })).code).toBe('INVALID_VALUE');
  });

  it("of unknown type map by the value's class, or by the only mapping if plain", () => {
    const convert = converterTo(AddressDto, undefined, (api) =>
      api.mapping(Address, AddressDto).field('city', () => 'by class'),
    );
    expect(convert(address).city).toBe('by class');
    expect(convert({ city: 'Rome', gateCode: '1' })).toStrictEqual(
      make(AddressDto, { city: 'by class' }),
    );
  });

  it("of unknown type do not carry a subclass's extra fields along", () => {
    class Private extends AddressDto {
      gateCode = '1';
    }
    expect(converterTo(AddressDto)(make(Private, { city: 'Oslo' }))).toStrictEqual(
      make(AddressDto, { city: 'Oslo' }),
    );
  });
});

describe('recursive types', () => {
  class Node {
    name: string;
    @JMapType(() => [Node]) children: Node[];
  }
  class NodeDto {
    name: string;
    @JMapType(() => [NodeDto]) children: NodeDto[];
  }
  const chain = (depth: number) => {
    let node = make(Node, { name: 'leaf' });
    for (let level = 1; level < depth; level++)
      node = make(Node, { name: 'inner', children: [node] });
    return node;
  };
  const mapper = mapperWith((api) => api.mapping(Node, NodeDto));

  it('map, and an object that is reached twice is no cycle', () => {
    const leaf = chain(1);
    const dto = mapper.map(make(Node, { name: 'top', children: [leaf, leaf] }), NodeDto);
    expect(dto).toEqual({ name: 'top', children: [{ name: 'leaf' }, { name: 'leaf' }] });
    expect(dto.children[0]).toBeInstanceOf(NodeDto);
  });

  it('report cyclic data with its path', () => {
    const top = chain(2);
    top.children[0]!.children = [top];
    expect(failureOf(() => mapper.map(top, NodeDto))).toMatchObject({
      code: 'CYCLE',
      path: 'children[0].children[0]',
    });
    expect(
      failureOf(() =>
        mapperWith((api) => api.mapping(Object, NodeDto)).map(top, NodeDto, { from: Object }),
      ).code,
    ).toBe('CYCLE');
  });

  it('go 500 deep by default, or as deep as maxDepth says', async () => {
    expect(mapper.map(chain(500), NodeDto).name).toBe('inner');
    expect((await mapper.mapAsync(chain(500), NodeDto)).name).toBe('inner');
    expect(failureOf(() => mapper.map(chain(501), NodeDto)).message).toContain(
      'more than 500 levels',
    );
    const shallow = mapperWith((api) => api.mapping(Node, NodeDto), { maxDepth: 2 });
    expect(failureOf(() => shallow.map(chain(3), NodeDto))).toMatchObject({
      code: 'MAX_DEPTH',
      path: 'children[0].children[0]',
    });
  });

  it('start where two types refer to each other', () => {
    class Person {
      @JMapType(() => Passport) passport: object;
    }
    class Passport {
      @JMapType(() => Person) holder: object;
    }
    class PersonDto {
      @JMapType(() => PassportDto) passport: object;
    }
    class PassportDto {
      @JMapType(() => PersonDto) holder: object;
    }
    const dto = mapperWith((api) => api.mapping(Person, PersonDto)).map(
      make(Person, { passport: new Passport() }),
      PersonDto,
    );
    expect(dto.passport).toBeInstanceOf(PassportDto);
  });

  it('are the only ones that pay for cycle tracking', () => {
    expect(mapper.explain(Node, NodeDto).code).toContain('enter(');
    class Site {
      @JMapType(() => Address) address: Address;
    }
    class SiteDto {
      @JMapType(() => AddressDto) address: AddressDto;
    }
    expect(
      mapperWith((api) => api.mapping(Site, SiteDto)).explain(Site, SiteDto).code,
    ).not.toContain('enter(');
  });
});
