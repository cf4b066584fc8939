import { describe, expect, it } from 'vitest';
import { converterTo, failureOf, make, problemsOf } from '../support/mapping.js';
import { allEqual, everyWay } from './calls.js';

enum Stored {
  Open,
  Paid,
  Void,
}
enum Shown {
  Paid = 'paid',
  Open = 'open',
  Cancelled = 'cancelled',
}
const Wire = { Open: 'O', Paid: 'P', Void: 'V' } as const;

class Order {
  status: Stored;
}
class OrderDto {
  status: Shown;
}
const typed = (api) =>
  api.types(Order, { status: Stored }).types(OrderDto, { status: Shown }).mapping(Order, OrderDto);

describe('enum to enum', () => {
  it('goes by member name, for string, numeric and as const enums', () => {
    expect([0, 1, 2, null].map(converterTo(Wire, Stored))).toEqual(['O', 'P', 'V', null]);
    expect(converterTo([Stored], [Wire])(['V', 'O'])).toEqual([2, 0]);
    expect(converterTo({ A: 2, B: 1 }, { A: 1, B: 2 })(1)).toBe(2);
  });

  it('takes the rest from enumMapping, with no decorator on either class, in every kind of call', async () => {
    const profile = (api) => [
      typed(api),
      api.enumMapping(Stored, Shown, { Void: Shown.Cancelled }),
    ];
    const { results, explained } = await everyWay(
      Order,
      OrderDto,
      () => make(Order, { status: Stored.Void }),
      profile,
    );
    expect(results).toStrictEqual(allEqual(results, make(OrderDto, { status: 'cancelled' })));
    expect(explained).toContain('enum { Paid, Open, Cancelled }');
  });

  it('lets enumMapping overrule a matching name', () => {
    expect(
      converterTo(Stored, Wire, (api) => api.enumMapping(Wire, Stored, { Void: Stored.Open }))('V'),
    ).toBe(Stored.Open);
  });

  it('fails at start-up for an uncovered member, and on the call for a value that is none', () => {
    expect(problemsOf(typed)).toEqual([
      expect.stringMatching(
        /^UNMAPPED_ENUM_MEMBER .*OrderDto\.status.*no member for Void.*enumMapping/,
      ),
    ]);
    expect(failureOf(() => converterTo(Wire, Stored)(7)).code).toBe('INVALID_VALUE');
  });

  it('checks enumMapping itself', () => {
    const problems = problemsOf((api) =>
      api.enumMapping(Stored, Shown, { Viod: Shown.Open, Paid: 'gone' } as any),
    );
    expect(problems).toEqual([
      expect.stringContaining("Did you mean 'Void'?"),
      expect.stringContaining("pairs 'Paid' with no destination member"),
    ]);
  });
});

it('pairs text members by their values where the names differ, and numbers never', () => {
  expect(converterTo({ ADMIN: 'admin' }, { Admin: 'admin' })('admin')).toBe('admin');
  expect(() => converterTo({ ADMIN: 0 }, { Admin: 0 })).toThrow('no member for Admin');
});
