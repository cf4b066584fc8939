// A new Nest 12 app has the `instrument` option, by which tracing puts a proxy around every provider and pipe.
import { Controller, Get, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Transform } from 'class-transformer';
import { IsBoolean, IsInt, IsString } from 'class-validator';
import {
  JMapperModule,
  MapBody,
  MapperService,
  MapQuery,
  MapResponse,
  Profile,
} from 'nestjs-jmapper';
import { expect, it, onTestFinished } from 'vitest';
import { clientFor } from '../support/app.js';

const traced = (instance: any) =>
  typeof instance !== 'object' || instance === null || instance instanceof Map
    ? instance
    : new Proxy(instance, {
        get: (target, key) =>
          typeof target[key] === 'function' && key !== 'constructor'
            ? target[key].bind(target)
            : target[key],
      });

it('reads, validates once and maps in an app whose instances are proxies', async () => {
  class Filter {
    @IsBoolean() active: boolean;
    @IsInt() page: number;
  }
  class Input {
    @Transform(({ value }) => value.trim()) @IsString() name: string;
  }
  class Dto {
    name: string;
  }
  @Profile()
  class Names {
    configure(api) {
      api.mapping(Input, Dto);
    }
  }
  @Controller()
  class Routes {
    constructor(private readonly mapper: MapperService) {}
    @Get() list(@MapQuery(Filter) filter: Filter) {
      return filter;
    }
    @Post() @MapResponse([Dto]) create(@MapBody([Input]) inputs: Input[]) {
      return this.mapper.mapArray(inputs, Dto);
    }
  }
  @Module({
    imports: [JMapperModule.forRoot({ strict: true })],
    providers: [Names],
    controllers: [Routes],
  })
  class App {}

  let runs = 0;
  const app = await NestFactory.create(App, {
    logger: false,
    abortOnError: false,
    instrument: { instanceDecorator: traced },
  });
  onTestFinished(() => app.close());
  app.useGlobalPipes({ transform: (value) => (runs++, value) }, new ValidationPipe());
  await app.listen(0, '127.0.0.1');
  const call = clientFor(await app.getUrl());
  expect((await call('GET', '/?active=false&page=2')).body).toEqual({ active: false, page: 2 });
  expect((await call('POST', '/', [{ name: ' Ada ', isAdmin: true }])).body).toEqual([
    { name: 'Ada' },
  ]);
  expect(runs).toBe(2);
});
