import { Controller, Inject, Patch, ValidationPipe } from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { IsOptional } from 'class-validator';
import { type JMapperAPI, JMapperModule, JMapType, MapBody, MapperService } from 'nestjs-jmapper';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type RunningApp, startApp } from '../support/app.js';
import { make } from '../support/mapping.js';

class LineInput {
  id?: number;
  quantity? = 1;
}
class PayInput {
  kind: string;
}
class CardInput extends PayInput {
  last4: string;
}
class Input {
  @IsOptional() first?: string;
  @IsOptional() last?: string;
  @IsOptional() title?: string;
  @Expose({ name: 'zip_code' }) zip?: string;
  @Type(() => LineInput) lines?: LineInput[];
  @Type(() => LineInput) byName?: Map<string, LineInput>;
  @Type(() => LineInput) unique?: Set<LineInput>;
  @JMapType(() => PayInput) pay?: PayInput;
  get heading() {
    return `# ${this.title}`;
  }
  toSlug() {
    return this.title!.toLowerCase();
  }
}
class Line {
  id: number;
  quantity: number;
  note = '';
}
class Pay {}
class Card extends Pay {
  last4: string;
}
class Stored {
  fullName: string;
  initials: string;
  heading: string;
  slug: string;
  zip: string;
  @JMapType(() => [Line]) lines: Line[];
  @Type(() => Line) byName: Map<string, Line>;
  @JMapType(() => [Line]) unique: Line[];
  @JMapType(() => Pay) pay: Pay;
}

function profile(api: JMapperAPI) {
  api.mapping(PayInput, Pay).subtype(CardInput, Card, { kind: 'card' });
  api
    .mapping(Input, Stored)
    .require('none')
    .field('fullName', (it) => `${it.first} ${it.last}`, { needs: ['first', 'last'] })
    .field('slug', async (it) => it.toSlug(), { needs: ['title'] })
    .field('lines', 'lines', { key: 'id' });
}

@Controller()
class Routes {
  constructor(@Inject(MapperService) private readonly mapper: MapperService) {}

  @Patch() changes(@MapBody(Input, Stored, { partial: true }) changes: object) {
    return this.#show(changes);
  }

  @Patch('entity') async entity(@MapBody(Input, Input, { partial: true }) dto: Partial<Input>) {
    const stored = make(Stored, {
      lines: [make(Line, { id: 1, quantity: 3, note: 'kept' })],
      pay: make(Card, { last4: '1111' }),
    });
    return this.mapper.mapIntoAsync(dto, stored, { from: Input });
  }

  #show(changes: object) {
    return JSON.parse(
      JSON.stringify(changes, (_, value) =>
        value instanceof Map ? Object.fromEntries(value) : value,
      ),
    );
  }
}

describe.each([false, true])('PATCH, with transform: %s', (transform) => {
  let app: RunningApp;
  const patch = async (body: object, path = '/') => (await app.call('PATCH', path, body)).body;
  beforeAll(async () => {
    app = await startApp(
      { imports: [JMapperModule.forRoot({ profiles: [profile] })], controllers: [Routes] },
      'express',
      (it) => it.useGlobalPipes(new ValidationPipe({ transform })),
    );
  });
  afterAll(() => app.close());

  it("runs the DTO's getters and methods if their fields were sent, and not otherwise", async () => {
    expect([await patch({ title: 'Hi' }), await patch({})]).toEqual([
      { heading: '# Hi', slug: 'hi' },
      {},
    ]);
  });

  it('asks for the rest of what a function reads, and never writes "undefined"', async () => {
    expect((await patch({ first: 'Ada' })).message).toEqual([
      'fullName: it is made from several fields, so send last too',
    ]);
    expect(await patch({ first: 'Ada', last: 'undefined' })).toEqual({ fullName: 'Ada undefined' });
  });

  it('has no defaults inside a Map or a Set', async () => {
    expect(await patch({ byName: { a: { id: 1 } }, unique: [{ id: 2 }] })).toEqual({
      byName: { a: { id: 1 } },
      unique: [{ id: 2 }],
    });
  });

  it.runIf(transform)('keeps a field that class-transformer renamed', async () =>
    expect(await patch({ zip_code: '1' })).toEqual({ zip: '1' }),
  );

  it("needs a polymorphic object's tag", async () => {
    expect((await patch({ pay: { last4: '2' } })).message).toEqual([
      'pay.kind: expected kind card',
    ]);
  });

  it('updates a loaded entity by key and subtype, where the handler takes the DTO', async () => {
    expect(
      await patch({ lines: [{ id: 1 }], pay: { kind: 'card', last4: '2222' } }, '/entity'),
    ).toEqual({ lines: [{ id: 1, quantity: 3, note: 'kept' }], pay: { last4: '2222' } });
  });
});
