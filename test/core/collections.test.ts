import { mapOf, recordOf, setOf } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, make } from '../support/mapping.js';

class User {
  name: string;
  secret: string;
}
class UserDto {
  name: string;
}
const ada = make(User, { name: 'Ada', secret: 's' });
const adaDto = make(UserDto, { name: 'Ada' });

describe('arrays and sets', () => {
  it('are copied, never shared', () => {
    const tags = ['a'];
    expect(converterTo([String])(tags)).toEqual(tags);
    expect(converterTo([String])(tags)).not.toBe(tags);
  });

  it('are fed by any iterable', () => {
    function* numbers() {
      yield* ['1', '2', '2'];
    }
    expect(converterTo([Number])(numbers())).toEqual([1, 2, 2]);
    expect(converterTo(setOf(Number))(numbers())).toEqual(new Set([1, 2]));
    expect(converterTo([UserDto], setOf(User))(new Set([ada]))).toStrictEqual([adaDto]);
  });

  it.each([undefined, null, {}])('judge each item by itself after a first item of %o', (first) => {
    const [head, second] = converterTo([UserDto])([first, ada]);
    expect(head).toEqual(first);
    expect(second).toStrictEqual(adaDto);
  });

  it('leave out a blank item, which is absent', () => {
    expect(converterTo([Number])(['1', '', null, '2'])).toEqual([1, null, 2]);
  });

  it('nest, and name the item that fails', () => {
    const convert = converterTo([[Number]]);
    expect(convert([['1'], []])).toEqual([[1], []]);
    expect(failureOf(() => convert([[1], [2, 'x']])).path).toBe('value[1][1]');
  });

  it.each(['abc', 5, { length: 1 }])('refuse %o, which is no collection', (value) => {
    expect(failureOf(() => converterTo([String])(value)).code).toBe('INVALID_VALUE');
  });

  it.each([[[ada]], [new Set([ada])], ['text'], [new Date()]])(
    'are refused, like scalars, for one object (case %#)',
    (value) => {
      expect(failureOf(() => converterTo(UserDto, User)(value)).code).toBe('INVALID_VALUE');
      expect(failureOf(() => converterTo(UserDto)(value)).code).toBe('INVALID_VALUE');
    },
  );
});

describe('maps and records', () => {
  it('convert keys and values, and feed each other', () => {
    expect(converterTo(mapOf(Number, UserDto))({ 1: ada })).toStrictEqual(new Map([[1, adaDto]]));
    expect(converterTo(recordOf(String), mapOf(Number, Number))(new Map([[1, 2]]))).toEqual({
      1: '2',
    });
  });

  it('name the key that fails', () => {
    const convert = converterTo(recordOf(Number));
    expect(failureOf(() => convert({ good: 1, bad: 'x' })).path).toBe('value.bad');
    expect(failureOf(() => convert({ 'a b': 'x' })).path).toBe('value["a b"]');
  });

  it('refuse keys that would overwrite each other', () => {
    expect(
      failureOf(() => converterTo(mapOf(Number, String))({ '1': 'a', '01': 'b' })).message,
    ).toContain('same key');
  });

  it('refuse an array or an instance', () => {
    expect(failureOf(() => converterTo(recordOf(String))(['a'])).code).toBe('INVALID_VALUE');
    expect(failureOf(() => converterTo(recordOf(String))(ada)).code).toBe('INVALID_VALUE');
  });
});

describe('JSON', () => {
  const convert = converterTo(Object);

  it('is copied at every depth', () => {
    const settings = { theme: { dark: true }, recent: [{ id: 1 }, null], since: new Date(0) };
    const copy = convert(settings);
    expect(copy).toEqual(settings);
    expect(copy.theme).not.toBe(settings.theme);
    expect(copy.recent[0]).not.toBe(settings.recent[0]);
  });

  it('refuses an instance that hides in it', () => {
    expect(failureOf(() => convert({ owners: [ada] }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'value.owners[0]',
    });
  });

  it("takes the declared fields of a source's declared class", () => {
    expect(converterTo(Object, UserDto)(make(UserDto, ada))).toStrictEqual({ name: 'Ada' });
  });

  it.each([[Object], [recordOf(Object)]])('keeps __proto__ inert (case %#)', (type) => {
    const copy = converterTo(type)(JSON.parse('{"__proto__":{"isAdmin":true}}'));
    expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
    expect(copy.isAdmin).toBeUndefined();
    expect(Object.keys(copy)).toEqual(['__proto__']);
  });

  it('reports a cycle and excess depth with the path', () => {
    const loop: any = { next: {} };
    loop.next.back = loop;
    expect(failureOf(() => convert(loop))).toMatchObject({
      code: 'CYCLE',
      path: 'value.next.back',
    });
    const nested = (depth: number) => JSON.parse('{"a":'.repeat(depth) + '1' + '}'.repeat(depth));
    expect(convert(nested(500))).toEqual(nested(500));
    expect(failureOf(() => convert(nested(501))).message).toContain('more than 500 levels');
  });
});

describe('a destination of unknown type', () => {
  const convert = converterTo(undefined);

  it.each([
    ['Ada'],
    [null],
    [0],
    [false],
    [3n],
    [new Date(0)],
    [['a', null]],
    [new Set([1])],
    [new Map([['a', [1]]])],
  ])('takes %o', (value) => {
    expect(convert(value)).toEqual(value);
  });

  it.each([[ada], [{ a: 1 }], [['a', ada]], [new Map([['a', ada]])]])(
    'refuses an object, and names the fixes (case %#)',
    (value) => {
      const error = failureOf(() => convert(value));
      expect(error.code).toBe('UNTYPED_FIELD');
      expect(error.message).toMatch(/To\.value.*\(\) => SomeDto.*\(\) => Object/);
    },
  );

  it('fails at start-up where the source is known to be an object', () => {
    expect(() => converterTo(undefined, User)).toThrow(/UNTYPED_FIELD/);
    expect(() => converterTo(Array, [User])).toThrow(/UNTYPED_FIELD/);
    expect(() => converterTo(undefined, Object)).toThrow(/UNTYPED_FIELD/);
  });
});
