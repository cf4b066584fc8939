import { ConflictException, Controller, Patch } from '@nestjs/common';
import { JMapperModule, JMapType, MapBody } from 'nestjs-jmapper';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type RunningApp, startApp } from '../support/app.js';

class PlaceInput {
  city: string;
  zip: string;
  get label() {
    return `${this.city} ${this.zip}`;
  }
}
class SecretInput {
  #prefix = '#';
  code: string;
  show() {
    return this.#prefix + this.code;
  }
}
class LineInput {
  price: number;
  count: number;
}
class Input {
  first: string;
  last: string;
  locked: boolean;
  @JMapType(() => PlaceInput) place: PlaceInput;
  @JMapType(() => SecretInput) secret: SecretInput;
  @JMapType(() => [LineInput]) lines: LineInput[];
  @JMapType(() => Object) meta: any;
}

const ASKS = (names: string) => `send ${names} too`;
const LEFT_OUT = Symbol('left out');
const total = (it: Input) => it.lines.reduce((sum, line) => sum + line.price * line.count, 0);
const conflict = () => {
  throw new ConflictException();
};

// prettier-ignore
const CASES: [name: string, rule: [from: string | ((it: Input) => unknown), options?: object], body: object, expected: unknown][] = [
  ['reads only an unsent nested field', [(it) => it.place.zip ?? 'none'], { place: { city: 'Rome' } }, LEFT_OUT],
  ['throws on only an unsent nested field', [(it) => it.place.zip.trim()], { place: { city: 'Rome' } }, LEFT_OUT],
  ['throws its own error for only unsent fields', [(it) => it.last ?? conflict()], { first: 'a' }, LEFT_OUT],
  ['reads only an unsent key of JSON', [(it) => it.meta.theme ?? 'light'], { meta: {} }, LEFT_OUT],
  ['copes with an unsent field', [(it) => `${it.first}${it.last ?? ''}`], { first: 'a' }, 'a'],
  ['reads a null on the way', [(it) => it.place?.zip ?? 'none'], { place: null }, 'none'],
  ['uses a sent object as a whole', [(it) => `${Boolean(it.place)}${it.last ?? ''}`], { place: {} }, 'true'],
  ['breaks on an unsent nested field', [(it) => it.place.city + it.place.zip.trim()], { place: { city: 'Rome' } }, ASKS('place.zip')],
  ['breaks with another error', [async (it) => it.first + JSON.parse(it.last)], { first: 'a' }, ASKS('last')],
  ['makes NaN of an unsent field of an item', [total], { lines: [{ price: 1, count: 1 }, { price: 2 }] }, ASKS('lines[1].count')],
  ['makes NaN in text', [(it) => total(it).toFixed(2)], { lines: [{ price: 2 }] }, ASKS('lines[0].count')],
  ['reads an empty list', [total], { lines: [] }, 0],
  ['makes "undefined" inside an object', [(it) => ({ name: [`${it.first} ${it.last}`.toUpperCase()] })], { first: 'a' }, ASKS('last')],
  ['makes "undefined" while another field has that word', [(it) => `${it.first} ${it.last}`], { first: 'a', place: { city: 'undefined' } }, ASKS('last')],
  ['makes "undefined" beside one that was sent', [(it) => `${it.first} ${it.last}`], { first: 'undefined' }, ASKS('last')],
  ['passes on a sent "undefined"', [(it) => it.first + (it.last ?? '')], { first: 'undefined' }, 'undefined'],
  ['repeats a sent "undefined"', [(it) => `${it.first}/${it.last ?? it.first.replace(' ', '-')}`], { first: 'undefined NaN' }, 'undefined NaN/undefined-NaN'],
  ['makes "undefined" and drops the one that was sent', [(it) => `${it.first.length} ${it.last}`], { first: 'undefined' }, ASKS('last')],
  ['makes "undefined" in a method with private fields', ['secret', { convert: (it) => it.show() }], { secret: {} }, LEFT_OUT],
  ['freezes what was sent', [(it) => Object.freeze(it.meta).a.b], { meta: { a: { b: 1 } } }, 1],
  ['fails in a service, after an optional field', [(it) => Promise.reject(new Error(it.first + (it.last ?? '')))], { first: 'a' }, 500],
  ['has part of its needs', [(it) => [it.first, it.last].join(''), { needs: ['first', 'last'] }], { first: 'a' }, ASKS('last')],
  ['has part of its needs in a list', [() => 1, { needs: ['lines.price'] }], { lines: [{ price: 1 }, {}] }, ASKS('lines[1].price')],
  ['has none of its needs', [() => 1, { needs: ['place.zip'] }], { place: {} }, LEFT_OUT],
  ['has a when that reads only unsent fields', ['first', { when: (it) => it.place.zip.length > 0 }], { first: 'a' }, LEFT_OUT],
  ['has a when that breaks', ['first', { when: (it) => it.locked && it.last.length > 0 }], { first: 'a', locked: true }, ASKS('last')],
  ['has a when that would break, and is not sent', ['first', { when: (it) => it.locked && it.last.length > 0 }], { locked: true }, LEFT_OUT],
  ['has a when that reads no field', ['first', { when: () => true }], { first: 'a' }, 'a'],
  ['is a nested getter', ['place.label'], { place: { city: 'Rome' } }, ASKS('place.zip')],
  ['converts an object', ['place', { convert: (it) => `${it.city} ${it.zip}` }], { place: { city: 'Rome' } }, ASKS('zip')],
  ['calls a method with private fields', [(it) => it.secret.show()], { secret: { code: 'a' } }, '#a'],
  ['clones what was sent', [(it) => structuredClone(it.meta)], { meta: { a: [1] } }, { a: [1] }],
  ['returns parts of what was sent', [(it) => ({ all: it.meta.list.filter(Boolean) })], { meta: { list: [{ a: 1 }] } }, { all: [{ a: 1 }] }],
  ['throws an HttpException', [(it) => it.first && (it.last ?? conflict())], { first: 'a' }, 409],
];

const targets = CASES.map(() => {
  class Target {
    @JMapType(() => Object) value: unknown;
  }
  return Target;
});
const controllers = targets.map((target, index) => {
  @Controller(`${index}`)
  class Routes {
    @Patch() edit(@MapBody(Input, target, { partial: true }) changes: object) {
      return changes;
    }
  }
  return Routes;
});

let app: RunningApp;
beforeAll(async () => {
  const profile = (api) =>
    CASES.forEach(([, rule], index) => api.mapping(Input, targets[index]).field('value', ...rule));
  app = await startApp({
    imports: [JMapperModule.forRoot({ profiles: [profile], strict: true })],
    controllers,
  });
});
afterAll(() => app.close());

it.each(CASES.map((it, index) => [...it, index] as const))(
  'a PATCH, where a rule %s',
  async (_name, _rule, sent, expected, index) => {
    const { status, body } = await app.call('PATCH', `/${index}`, sent);
    if (expected === 409 || expected === 500) expect(status).toBe(expected);
    else if (String(expected).startsWith('send '))
      expect([status, body.message]).toEqual([400, [expect.stringContaining(expected as string)]]);
    else expect(body).toEqual(expected === LEFT_OUT ? {} : { value: expected });
  },
);
