// The indirect ways from a request's DTO to an entity: functions, conversions, spreads, records and flatten().
import { Controller, Patch, Post } from '@nestjs/common';
import { JMapType, MapBody, MapChanges, recordOf, shapeOf, unionOf } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';

const HAND_ONS = {
  'a function': (mapping) => mapping.field('lines', (it) => it.items),
  'an async function with needs': (mapping) =>
    mapping.field('lines', async (it) => it.items.slice(0, 9), { needs: ['items'] }),
  'flatten()': (mapping) => mapping.flatten((it) => ({ lines: it.items })),
  convert: (mapping) => mapping.field('lines', 'items', { convert: (it) => it.slice(0, 9) }),
};

/** An order whose lines hold an `extra` of the given types. */
function orders(handOn, { sent, stored, isDeclared, more }: any) {
  class LineInput {
    extra;
  }
  class Line {
    extra;
  }
  class OrderInput {
    @JMapType(() => [LineInput]) items: LineInput[];
  }
  class Order {
    @JMapType(() => [Line]) lines: Line[];
  }
  @Controller()
  class Orders {
    @Post() create(@MapBody(OrderInput, Order) order: Order) {
      return order;
    }
    @Patch() update(@MapChanges(OrderInput, Order) changes) {
      return changes.applyTo(new Order());
    }
  }
  const profile = (api) => {
    if (sent) api.types(LineInput, { extra: sent });
    api.types(Line, { extra: stored });
    if (isDeclared) api.mapping(LineInput, Line);
    handOn(api.mapping(OrderInput, Order));
    more?.(api);
  };
  return serve(Orders, { profile });
}
const bodyWith = (extra) => ({ items: [{ extra }] });

describe.each(Object.entries(HAND_ONS))('a nested DTO that %s hands on', (_, handOn) => {
  describe.each([true, false])('with a mapping of its own: %s', (isDeclared) => {
    it.each(['POST', 'PATCH'])("keeps a subtype's fields further down in a %s", async (method) => {
      class GiftInput {
        kind: string;
      }
      class CardInput extends GiftInput {
        text: string;
      }
      class Gift {
        kind: string;
      }
      class Card extends Gift {
        text: string;
      }
      const more = (api) => api.mapping(GiftInput, Gift).subtype(CardInput, Card, { kind: 'card' });
      const app = await orders(handOn, { sent: GiftInput, stored: Gift, isDeclared, more });
      const body = bodyWith({ kind: 'card', text: 'Hi' });
      expect((await app.call(method, '/', body)).body).toEqual({ lines: body.items });
    });

    it.each(['POST', 'PATCH'])("lets no %s choose an entity's fields by JSON", async (method) => {
      class User {
        name: string;
        isAdmin = false;
      }
      const outcome = await orders(handOn, { sent: Object, stored: User, isDeclared }).then(
        (app) => app.call(method, '/', bodyWith({ name: 'Eve', isAdmin: true })),
        (error) => error.message,
      );
      if (isDeclared) expect(outcome).toMatch(/UNTYPED_FIELD.*LineInput\.extra.*@Type/);
      else expect(outcome.body).toEqual({ statusCode: 500, message: 'Internal server error' });
    });
  });

  it('takes free-form data for a JSON column', async () => {
    const app = await orders(handOn, { sent: undefined, stored: Object, isDeclared: true });
    const body = bodyWith({ colour: 'red' });
    expect((await app.call('POST', '/', body)).body).toEqual({ lines: body.items });
  });
});

class Account {
  @JMapType(() => String) nick: string;
  @JMapType(() => Boolean) isAdmin = false;
}
class User {
  @JMapType(() => Account) account: Account;
}

/** An app that answers a POST or a PATCH with what it has made of the body. */
async function echo(Input, Target, profile) {
  @Controller()
  class Echo {
    @Post() create(@MapBody(Input, Target) made) {
      return made;
    }
    @Patch() update(@MapChanges(Input, Target) changes) {
      return changes.applyTo(new Target());
    }
  }
  return serve(Echo, { profile });
}

describe.each([
  ['JSON', Object],
  ['a record', recordOf(String)],
  ['a union with JSON', unionOf(String, Object)],
  ['a union with a record', unionOf(String, recordOf(String))],
])('a field that is %s', (_, type) => {
  class Input {
    @JMapType(() => type) account;
  }

  it('fills no class', async () => {
    await expect(echo(Input, User, (api) => api.mapping(Input, User))).rejects.toThrow(
      /UNTYPED_FIELD.*Input\.account.*User\.account/,
    );
  });

  it('is not flattened', async () => {
    await expect(
      echo(Input, Account, (api) => api.mapping(Input, Account).flatten('account')),
    ).rejects.toThrow(/UNTYPED_FIELD.*Input\.account.*fields of Account/);
  });

  it('is a warning where a function may spread or flatten its DTO', async () => {
    class TeamInput {
      @JMapType(() => Input) lead;
    }
    class Team {
      @JMapType(() => User) lead;
    }
    const spread = (api) => api.mapping(TeamInput, Team).field('lead', (it) => ({ ...it.lead }));
    const apps = [
      await echo(TeamInput, Team, spread),
      await echo(TeamInput, User, (api) => api.mapping(TeamInput, User).flatten((it) => it.lead)),
    ];
    for (const { warnings } of apps)
      expect(warnings).toEqual([
        expect.stringMatching(/^UNKNOWN_SOURCE_TYPE .*Input\.account.*User\.account/),
      ]);

    const decided = await echo(TeamInput, Team, (api) => [
      spread(api),
      api.mapping(Object, Account).ignore('isAdmin'),
    ]);
    const body = { lead: { account: { nick: 'Eve', isAdmin: 'true' } } };
    expect(decided.warnings).toEqual([]);
    expect((await decided.call('POST', '/', body)).body.lead.account).toEqual({
      nick: 'Eve',
      isAdmin: false,
    });
  });
});

it.each([
  ['a mapping from Object', Account, (api) => api.mapping(Object, Account).ignore('isAdmin')],
  [
    'a converter',
    Account,
    (api) => api.converter(Object, Account, ({ nick }) => Object.assign(new Account(), { nick })),
  ],
  ['a shape', shapeOf({ nick: String }), () => {}],
])('takes a record where %s says which keys get in', async (_, type, decide) => {
  for (const sent of [recordOf(String), unionOf(Number, recordOf(String))]) {
    class Input {
      @JMapType(() => sent) account;
    }
    class Target {
      @JMapType(() => type) account;
    }
    const app = await echo(Input, Target, (api) => [decide(api), api.mapping(Input, Target)]);
    const { body } = await app.call('POST', '/', { account: { nick: 'Eve', isAdmin: 'true' } });
    expect({ isAdmin: false, ...body.account }).toEqual({ nick: 'Eve', isAdmin: false });
  }
});

it('keeps the key of a relation that a function sets, and takes a lookup for no hand-on', async () => {
  class Member {
    @JMapType(() => Number) id;
    @JMapType(() => Account) account;
  }
  class MemberInput {
    @JMapType(() => Number) id;
  }
  class Input {
    @JMapType(() => Number) leadId;
    @JMapType(() => [MemberInput]) members;
    @JMapType(() => Object) account;
  }
  class Team {
    @JMapType(() => Member) lead;
    @JMapType(() => [Member]) members;
    @JMapType(() => Object) account;
  }
  const app = await echo(Input, Team, (api) => [
    api.mapping(MemberInput, Member).require('none').ignore('id'),
    api.mapping(Input, Team).field('lead', (it) => ({ id: it.leadId })),
  ]);
  const { body } = await app.call('POST', '/', { leadId: 4, members: [{ id: 9 }] });
  expect([body, app.warnings]).toEqual([{ lead: { id: 4 }, members: [{}] }, []]);
});

it('takes a record of DTOs into a record of entities', async () => {
  class AccountInput {
    @JMapType(() => String) nick;
  }
  class Input {
    @JMapType(() => recordOf(AccountInput)) accounts;
  }
  class Team {
    @JMapType(() => recordOf(Account)) accounts;
  }
  const app = await echo(Input, Team, (api) => api.mapping(Input, Team).require('source'));
  const { body } = await app.call('POST', '/', { accounts: { a: { nick: 'Eve', isAdmin: true } } });
  expect(body).toEqual({ accounts: { a: { nick: 'Eve', isAdmin: false } } });
});

it.each(['POST', 'PATCH'])(
  "keeps a spread's guards in a %s that leaves out what would tell its class",
  async (method) => {
    class AccountInput {
      @JMapType(() => Boolean) isAdmin;
      @JMapType(() => String) declare captcha;
    }
    class Input {
      @JMapType(() => AccountInput) account;
    }
    const app = await echo(Input, User, (api) => [
      api.mapping(AccountInput, Account).require('none').ignore('isAdmin'),
      api.mapping(Input, User).field('account', (it) => ({ ...it.account, nick: 'new' })),
    ]);
    const { body } = await app.call(method, '/', { account: { isAdmin: true } });
    expect(body).toEqual({ account: { nick: 'new', isAdmin: false } });
  },
);

describe('tags', () => {
  class PayInput {
    kind: string;
  }
  class Pay {
    kind: string;
  }
  class GiftInput extends PayInput {
    @JMapType(() => CodeInput) code;
  }
  class Gift extends Pay {
    @JMapType(() => Code) code;
  }
  class CodeInput {
    kind: string;
  }
  class QrInput extends CodeInput {
    data: string;
  }
  class Code {
    kind: string;
  }
  class Qr extends Code {
    data: string;
  }
  const payments = (api) => [
    api.mapping(PayInput, Pay).subtype(GiftInput, Gift, { kind: 'gift' }),
    api.mapping(CodeInput, Code).subtype(QrInput, Qr, { kind: 'qr' }),
    api.mapping(GiftInput, Gift).field('code', (it) => it.code),
  ];

  it("count behind a subtype's own function", async () => {
    const app = await echo(PayInput, Pay, payments);
    const body = { kind: 'gift', code: { kind: 'qr', data: 'ABC' } };
    expect((await app.call('POST', '/', body)).body).toEqual(body);
  });

  it('are not asked for because a function loads an entity that holds such classes', async () => {
    class Customer {
      @JMapType(() => [Pay]) payments = [];
    }
    class QuoteInput {
      @JMapType(() => PayInput) pay;
    }
    class Quote {
      @JMapType(() => Customer) customer;
      kind: string;
    }
    const app = await echo(QuoteInput, Quote, (api) => [
      payments(api),
      api
        .mapping(QuoteInput, Quote)
        .field('kind', 'pay.kind')
        .field('customer', () => new Customer()),
    ]);
    const { body } = await app.call('POST', '/', { pay: { kind: 'cash' } });
    expect(body).toEqual({ customer: { payments: [] }, kind: 'cash' });
  });
});
