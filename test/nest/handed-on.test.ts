// A function or a `convert` may hand a request's nested DTO on, and start-up sees no mapping for it there.
import { Controller, Patch, Post } from '@nestjs/common';
import { JMapType, MapBody, MapChanges } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';

const HAND_ONS = {
  'a function': (mapping) => mapping.field('lines', (it) => it.lines),
  'an async function with needs': (mapping) =>
    mapping.field('lines', async (it) => it.lines.slice(0, 9), { needs: ['lines'] }),
  convert: (mapping) => mapping.field('lines', 'lines', { convert: (it) => it.slice(0, 9) }),
};

/** An order whose lines hold an `extra` of the given types. */
function orders(handOn, { sent, stored, isDeclared, more = (_api) => {} }) {
  class LineInput {
    extra;
  }
  class Line {
    extra;
  }
  class OrderInput {
    @JMapType(() => [LineInput]) lines: LineInput[];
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
    more(api);
  };
  return serve(Orders, { profile });
}
const bodyWith = (extra) => ({ lines: [{ extra }] });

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
      expect((await app.call(method, '/', body)).body).toEqual(body);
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
    expect((await app.call('POST', '/', body)).body).toEqual(body);
  });
});
