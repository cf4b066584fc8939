import { Controller, Patch, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, ValidateNested } from 'class-validator';
import { type Changes, type JMapperAPI, JMapType, MapChanges } from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { make } from '../support/mapping.js';

class LineInput {
  @IsOptional() @IsInt() id?: number;
  @IsOptional() @IsInt() quantity? = 1;
}
class CartInput {
  @IsOptional() first?: string;
  @IsOptional() last?: string;
  @IsOptional() due?: string;
  @IsOptional() state? = 'new';
  @IsOptional() @ValidateNested() @Type(() => LineInput) lines?: LineInput[];
  get title() {
    return `Cart of ${this.last!.toUpperCase()}`;
  }
}
class Line {
  id: number;
  quantity: number;
  note: string;
}
class Cart {
  owner = 'Ada King';
  title = 'old';
  state = 'paid';
  editor = '';
  isFree = false;
  @JMapType(() => Date) due: Date | null = new Date(0);
  @JMapType(() => [Line]) lines = [
    make(Line, { id: 1, quantity: 3, note: 'kept' }),
    make(Line, { id: 2, quantity: 1 }),
  ];
}
const profile = (api: JMapperAPI) =>
  api
    .mapping(CartInput, Cart)
    .require('none')
    .field('owner', async (it) => `${it.first} ${it.last}`)
    .field('editor', (_, user: string) => user)
    .field('lines', 'lines', { key: 'id' });

describe.each([[[]], [[new ValidationPipe({ whitelist: true })]]])(
  '@MapChanges (case %#)',
  (pipes) => {
    async function patch(body: object, load: () => any = () => new Cart()) {
      const cart = load();
      @Controller()
      class Carts {
        @Patch() edit(@MapChanges(CartInput, Cart) changes: Changes<Cart>) {
          return changes.applyTo(cart);
        }
      }
      const { call } = await serve(Carts, { profile, pipes, options: { context: () => 'u1' } });
      return { ...(await call('PATCH', '/', body)), cart };
    }
    const stored = JSON.parse(JSON.stringify(new Cart()));

    it('changes only what was sent, by key and with the context', async () => {
      expect(
        (await patch({ isFree: true, due: null, lines: [{ id: 1 }, { quantity: 5 }] })).body,
      ).toEqual({
        ...stored,
        editor: 'u1',
        due: null,
        lines: [{ id: 1, quantity: 3, note: 'kept' }, { quantity: 5 }],
      });
    });

    it("runs functions and the DTO's getters on what was sent", async () => {
      expect((await patch({ first: 'Bo', last: 'Li' })).body).toEqual({
        ...stored,
        editor: 'u1',
        owner: 'Bo Li',
        title: 'Cart of LI',
      });
    });

    it.each([
      [{ first: 'Bo' }, 'send last too'],
      [{ state: 'x', due: 'soon' }, 'due: '],
      [{ state: 'x', lines: [{ id: 1 }, { id: 1 }] }, 'lines'],
    ])('answers %j with a 400, and changes nothing', async (body, words) => {
      const { status, text, cart } = await patch(body);
      expect([status, text, cart]).toEqual([400, expect.stringContaining(words), new Cart()]);
    });

    it('takes no entity that is missing or not awaited', async () => {
      expect([
        (await patch({}, () => null)).status,
        (await patch({}, async () => new Cart())).status,
      ]).toEqual([500, 500]);
    });
  },
);
