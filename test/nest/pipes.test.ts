import {
  Body,
  Controller,
  Get,
  Injectable,
  ParseArrayPipe,
  Patch,
  Post,
  Query,
  UnprocessableEntityException,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, MinLength, ValidateNested } from 'class-validator';
import { JMapType, MapBody, MapPipe, MapQuery, MapResponse } from 'nestjs-jmapper';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../support/app.js';

class Input {
  @IsOptional() @MinLength(2) name: string;
  @IsOptional() @IsInt() pageSize: number = 20;
}
const appending = (text: string) => ({
  transform: (value: any) => ({ ...value, name: value.name + text }),
});

describe("the app's pipes", () => {
  it("run once each, in Nest's order, and on each item of an array", async () => {
    @Injectable()
    class Own {
      transform = appending('-own').transform;
    }
    @Controller()
    @UsePipes(appending('-controller'))
    class Routes {
      @Post('one') @UsePipes(appending('-method')) one(
        @Body(Own, MapPipe(Input, Input), appending('-after')) input: Readonly<Input>,
      ) {
        return input.name;
      }
      @Post('many') @UsePipes(appending('-method')) many(@MapBody([Input]) all: Input[]) {
        return all.map((it) => it.name);
      }
    }
    const { call } = await serve(Routes, { pipes: [appending('-global')] });
    expect((await call('POST', '/one', { name: 'a' })).text).toBe(
      'a-global-controller-method-own-after',
    );
    expect((await call('POST', '/many', [{ name: 'a' }])).body).toEqual([
      'a-global-controller-method',
    ]);
  });

  it("validate what the parameter's own pipes have made an object or an array", async () => {
    const validator = {
      transform: (value: any, metadata: any) => new ValidationPipe().transform(value, metadata),
    };
    @Controller()
    class Routes {
      @Get() one(
        @Query('filter', { transform: (it: string) => JSON.parse(it) }, MapPipe(Input, Input))
        input: Readonly<Input>,
      ) {
        return input;
      }
      @Post() many(@Body(new ParseArrayPipe(), MapPipe([Input], Input)) all: Input[]) {
        return all;
      }
    }
    for (const pipe of [new ValidationPipe(), validator]) {
      const { call } = await serve(Routes, { pipes: [pipe] });
      expect((await call('GET', '/?filter={"name":"Bo"}')).body).toEqual({
        name: 'Bo',
        pageSize: 20,
      });
      expect((await call('GET', '/?filter={"name":"B"}')).status).toBe(400);
      expect((await call('POST', '/', [{ name: 'Bo' }, { name: 'B' }])).body.message).toEqual([
        expect.stringMatching(/^\[1\]\.name/),
      ]);
    }
  });

  it('still validate where a subclass calls our pipe', async () => {
    const Ours = MapPipe(Input, Input, { partial: true });
    class Derived extends Ours {
      transform(value: any, metadata: any) {
        return super.transform({ name: value.name.trim() }, metadata);
      }
    }
    @Controller()
    class Routes {
      @Patch() @UsePipes(ValidationPipe) edit(@Body(Derived) input: Partial<Input>) {
        return input;
      }
    }
    const { call } = await serve(Routes);
    expect((await call('PATCH', '/', { name: ' Bo ' })).body).toEqual({ name: 'Bo' });
    expect((await call('PATCH', '/', { name: ' B ' })).status).toBe(400);
  });

  it("are a hybrid app's microservice's own, and not the HTTP ones", async () => {
    @Controller()
    class Messages {
      @MessagePattern('add') add(@Payload(MapPipe(Input, Input)) input: Readonly<Input>) {
        return input.name;
      }
    }
    let service: any;
    const prepare = (app: any) => {
      service = app.connectMicroservice(
        { transport: Transport.TCP, options: { host: '127.0.0.1', port: 0 } },
        { deferInitialization: true },
      );
      service.useGlobalPipes(new ValidationPipe(), appending('-service'));
      return app.startAllMicroservices();
    };
    await serve(Messages, { pipes: [appending('-http')], prepare });
    const client = ClientProxyFactory.create({
      transport: Transport.TCP,
      options: { host: '127.0.0.1', port: service.unwrap().address().port },
    });
    onTestFinished(() => client.close());
    expect(await firstValueFrom(client.send('add', { name: 'Bo' }))).toBe('Bo-service');
    await expect(firstValueFrom(client.send('add', { name: 'B' }))).rejects.toMatchObject({
      status: 'error',
    });
  });
});

describe.each([{}, { whitelist: true }, { whitelist: true, transform: true }])(
  'what passed validation with %j',
  (options) => {
    async function both(
      dto: any,
      body: object,
      setup: Parameters<typeof serve>[1] = {},
      target = dto,
    ) {
      @Controller()
      class Routes {
        @Post() add(@MapBody(dto, target) input: object) {
          return input;
        }
        @Patch() edit(@MapBody(dto, target, { partial: true }) input: object) {
          return input;
        }
      }
      const { call } = await serve(Routes, { pipes: [new ValidationPipe(options)], ...setup });
      return [(await call('POST', '/', body)).body, (await call('PATCH', '/', body)).body];
    }

    it('keeps what a @Transform made, made once, and a field that is only excluded on the way out', async () => {
      class SignUp {
        @Transform(({ value }) => `${value.trim()}!`) @IsString() name: string;
        @Exclude({ toPlainOnly: true }) @IsString() password: string;
        @Exclude({ toClassOnly: true }) @IsOptional() role: string;
        @Expose({ groups: ['admin'] }) @IsOptional() quota: number;
      }
      expect(await both(SignUp, { name: ' Bo ', password: 'p', role: 'admin', quota: 9 })).toEqual(
        Array(2).fill({ name: 'Bo!', password: 'p' }),
      );
    });

    it.each(['before', 'after'])('keeps a key that a pipe %s it renamed', async (place) => {
      const camel = {
        transform: ({ page_size, ...rest }: any) => ({
          ...rest,
          ...(page_size && { pageSize: page_size }),
        }),
      };
      class Paged {
        @IsOptional() pageSize: number;
        @IsOptional() page_size: number;
        @IsOptional() order = 'id';
      }
      const pipes =
        place === 'before'
          ? [camel, new ValidationPipe(options)]
          : [new ValidationPipe(options), camel];
      expect(await both(place === 'before' ? Input : Paged, { page_size: 5 }, { pipes })).toEqual(
        place === 'before'
          ? Array(2).fill({ pageSize: 5 })
          : [{ pageSize: 5, order: 'id' }, { pageSize: 5 }],
      );
    });

    class Pay {
      @IsInt() amount: number;
    }
    class Card extends Pay {
      @IsString() last4: string;
    }
    const discriminator = { property: 'kind', subTypes: [{ name: 'card', value: Card }] };
    class Checkout {
      @IsOptional() @ValidateNested({ each: true }) @Type(() => Pay, { discriminator }) all: Pay[];
      @IsOptional() @ValidateNested() @Type(() => Pay) plain: Pay;
    }
    const card = { kind: 'card', amount: 1, last4: '4242', isPaid: true };

    it("keeps a discriminator's subtype, in its own field alone, also in an entity that shares the class", async () => {
      class Order {
        @JMapType(() => [Pay]) all: Pay[];
        @JMapType(() => Pay) plain: Pay;
      }
      const body = { all: [card, { amount: 2 }], plain: card };
      const kept = Array(2).fill({
        all: [{ amount: 1, last4: '4242' }, { amount: 2 }],
        plain: { amount: 1 },
      });
      expect(await both(Checkout, body)).toEqual(kept);
      expect(
        await both(Checkout, body, { profile: (api) => api.mapping(Checkout, Order) }, Order),
      ).toEqual(kept);
      expect(
        (await both(Checkout, { all: [{ ...card, last4: 1 }] })).map((it) => it.statusCode),
      ).toEqual([400, 400]);
    });
  },
);

describe('bad input', () => {
  class Loose {
    @IsOptional() age: number;
  }
  @Controller()
  class Routes {
    @Post() add(@MapBody(Loose) input: Loose) {
      return input;
    }
    @Get() @MapResponse(Loose, { from: Object }) find() {
      return { age: 'old' };
    }
  }
  const profile = (api) => api.mapping(Object, Loose);
  const answerWith = async (pipe: ValidationPipe) =>
    (await (await serve(Routes, { profile, pipes: [pipe] })).call('POST', '/', { age: 'old' }))
      .body;

  it("takes the form of the route's ValidationPipe", async () => {
    const exceptionFactory = async (errors) =>
      new UnprocessableEntityException({ fields: errors.map((it) => it.property) });
    expect(await answerWith(new ValidationPipe({ exceptionFactory }))).toEqual({ fields: ['age'] });
    expect(await answerWith(new ValidationPipe({ errorHttpStatusCode: 422 }))).toMatchObject({
      statusCode: 422,
      message: [expect.stringMatching(/^age: /)],
    });
    expect(await answerWith(new ValidationPipe({ disableErrorMessages: true }))).toEqual({
      statusCode: 400,
      message: 'Bad Request',
    });
  });

  it("goes to the module's exceptionFactory first, as a response's failure does", async () => {
    const exceptionFactory = (error) => new UnprocessableEntityException({ at: error.path });
    const { call } = await serve(Routes, {
      profile,
      pipes: [new ValidationPipe()],
      options: { exceptionFactory },
    });
    expect([(await call('POST', '/', { age: 'old' })).body, (await call('GET', '/')).body]).toEqual(
      Array(2).fill({ at: 'age' }),
    );
    const undecided = await serve(Routes, {
      profile,
      options: { exceptionFactory: () => undefined },
    });
    expect([
      (await undecided.call('POST', '/', { age: 'old' })).status,
      (await undecided.call('GET', '/')).status,
    ]).toEqual([400, 500]);
  });
});

it('reads inside an envelope, in JSON and in a form, and asks for one that is missing', async () => {
  @Controller()
  class Routes {
    @Post() add(@MapBody(Input, { at: 'data.user' }) input: Input) {
      return input;
    }
  }
  const { call } = await serve(Routes, { pipes: [new ValidationPipe()], adapter: 'fastify' });
  expect((await call('POST', '/', { data: { user: { name: 'Bo' } } })).body).toEqual({
    name: 'Bo',
    pageSize: 20,
  });
  expect((await call('POST', '/', new URLSearchParams('data[user][pageSize]=5'))).body).toEqual({
    pageSize: 5,
  });
  expect((await call('POST', '/', { data: { user: { name: 'B' } } })).status).toBe(400);
  expect((await call('POST', '/', { name: 'Bo' })).body.message).toEqual([
    expect.stringMatching(/^data.user: expected an object/),
  ]);
});

it('makes nothing of an argument that is left out, unless that is valid', async () => {
  class Named {
    @IsString() name: string;
  }
  class User {
    name: string;
  }
  @Controller()
  class Routes {
    @Post() add(@Body('user', MapPipe(Named, User)) user: User) {
      return { user };
    }
  }
  const answerWith = async (transform: boolean) =>
    (
      await (
        await serve(Routes, {
          profile: (api) => api.mapping(Named, User),
          pipes: [new ValidationPipe({ transform })],
        })
      ).call('POST', '/', {})
    ).body;
  expect([await answerWith(false), (await answerWith(true)).statusCode]).toEqual([{}, 400]);
});

it('takes no field under its own name where a pipe has validated the exposed one, and lets a pipe split a list', async () => {
  class Paged {
    @Expose({ name: 'page_size' }) @IsOptional() @IsInt() pageSize: number;
    @JMapType(() => [Number]) ids: number[];
  }
  @Controller()
  class Routes {
    @Get() find(@MapQuery(Paged) query: Paged) {
      return query;
    }
  }
  const { call } = await serve(Routes, {
    pipes: [{ transform: (it: any) => ({ ...it, ids: it.ids?.split(',') }) }],
  });
  expect([
    (await call('GET', '/?pageSize=5000')).body,
    (await call('GET', '/?page_size=5&ids=1,2')).body,
  ]).toEqual([{}, { pageSize: 5, ids: [1, 2] }]);
});
