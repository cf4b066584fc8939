import { Controller, Get, Inject, Module, Patch, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import {
  JMapperAPI,
  JMapperModule,
  MapBody,
  MapperService,
  MapResponse,
  Profile,
} from 'nestjs-jmapper';
import { OrderDto, OrderInput, OrderPatch, PluginDto } from './order.dto.js';
import { Line, Order } from './order.entity.js';

const HAS_PLUGIN = '_OPENAPI_METADATA_FACTORY' in PluginDto;

@Profile()
class OrderProfile {
  configure(api: JMapperAPI) {
    api
      .mapping(OrderInput, Order)
      .require('source')
      .field('owner', async (_, user: string) => user);
    api.mapping(OrderPatch, Order).require('source');
    api.mapping(Order, OrderDto);
    if (HAS_PLUGIN) api.mapping(Order, PluginDto);
  }
}

@Controller()
class OrdersController {
  constructor(@Inject(MapperService) private readonly mapper: MapperService) {}

  @Post('echo') echo(@MapBody([OrderInput], Order) orders: Order[]) {
    return orders;
  }
  @Post('view') @MapResponse(OrderDto) view(@MapBody(OrderInput, Order) order: Order): Order {
    return order;
  }
  @Patch('patch') patch(@MapBody(OrderPatch, Order, { partial: true }) changes: Partial<Order>) {
    return changes;
  }
  @Get('plugin') plugin() {
    return (
      HAS_PLUGIN &&
      this.mapper.map(
        Object.assign(new Order(), { lines: [Object.assign(new Line(), { quantity: 1 })] }),
        PluginDto,
      )
    );
  }
}

@Module({
  imports: [JMapperModule.forRoot({ context: () => 'u1', profiles: [OrderProfile] })],
  controllers: [OrdersController],
})
class AppModule {}

/** Starts the app on loopback, calls it, and returns what came back. */
export async function runScenario() {
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  app.useGlobalPipes(new ValidationPipe({ transform: true }));
  const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const call = async (method: string, path: string, body?: object) =>
    (
      await fetch(url + path, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      })
    ).json();

  const order = { isPaid: true, lines: [{ quantity: '2', size: 'S', cost: 0 }] };
  const results = {
    echo: await call('POST', '/echo', [order]),
    view: await call('POST', '/view', order),
    patch: await call('PATCH', '/patch', order),
    invalid: await call('POST', '/echo', [{ lines: [{ quantity: 2, size: 'S' }] }]),
    unconvertible: await call('POST', '/view', { lines: [{ quantity: 'two', size: 'S' }] }),
    plugin: await call('GET', '/plugin'),
    swagger: JSON.stringify(document.paths['/view']).match(/schemas\/\w+/g),
  };
  await app.close();
  return results;
}
