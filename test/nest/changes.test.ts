import { Controller, Patch, ValidationPipe } from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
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

describe('a PATCH through class-transformer', () => {
  async function changed(Dto: any, Entity: any, body: object, rules = (_: any): unknown => _) {
    @Controller()
    class Routes {
      @Patch() edit(@MapChanges(Dto, Entity) changes: Changes<object>) {
        return changes.applyTo(new Entity());
      }
    }
    const { call } = await serve(Routes, {
      profile: (api) => rules(api.mapping(Dto, Entity).require('none')),
      pipes: [new ValidationPipe()],
    });
    return (await call('PATCH', '/', body)).body;
  }

  it('keeps what was sent for items that a @Transform has filtered, and none of their defaults', async () => {
    class Input {
      @Transform(({ value }) => value.filter((it) => it.quantity !== 0).reverse())
      @Type(() => LineInput)
      lines: LineInput[];
    }
    const body = { lines: [{ id: 9, quantity: 0 }, { id: 1 }, { id: 2, quantity: 1 }] };
    class Stored {
      @JMapType(() => [Line]) lines = [1, 2].map((id) => make(Line, { id, quantity: 7 }));
    }
    expect(
      (await changed(Input, Stored, body, (it) => it.field('lines', 'lines', { key: 'id' }))).lines,
    ).toEqual([
      { id: 2, quantity: 1 },
      { id: 1, quantity: 7 },
    ]);
  });

  it('keeps what a @Transform made of its own value or of other fields', async () => {
    class Input {
      title: string;
      @Expose() @Transform(({ obj }) => obj.title?.toLowerCase() ?? 'none') slug: string;
      @JMapType(() => Object) @Transform(({ value }) => ({ at: [value.x, value.y] })) place: object;
    }
    class Stored {
      title = 'Old';
      slug = 'old';
      @JMapType(() => Object) place = {};
    }
    expect(await changed(Input, Stored, { title: 'New' })).toEqual({
      title: 'New',
      slug: 'new',
      place: {},
    });
    expect(await changed(Input, Stored, { place: { x: 1, y: 2 } })).toEqual({
      title: 'Old',
      slug: 'old',
      place: { at: [1, 2] },
    });
  });

  it('writes no default for a field that was sent and kept out', async () => {
    class Input {
      @Exclude() role = 'user';
      @Expose({ groups: ['admin'] }) credit = 0;
    }
    class Stored {
      role = 'admin';
      credit = 500;
    }
    expect(await changed(Input, Stored, new Stored())).toEqual({ ...new Stored() });
  });
});
