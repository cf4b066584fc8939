import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { JMapperModule } from 'nestjs-jmapper';
import { jmapperApi } from './libraries.js';

const ADAPTERS = { Express: ExpressAdapter, Fastify: FastifyAdapter };

/** A Nest app on loopback with one route. */
export async function serve(adapter, workload, handler, decorators) {
  class Routes {}
  class App {}
  const descriptor = { value: handler };
  Object.defineProperty(Routes.prototype, 'list', descriptor);
  for (const decorate of [...decorators, Get()]) decorate(Routes.prototype, 'list', descriptor);
  Controller()(Routes);
  Module({
    imports: [JMapperModule.forRoot({ profiles: [jmapperApi([workload])] })],
    controllers: [Routes],
  })(App);

  const app = await NestFactory.create(App, new ADAPTERS[adapter](), {
    logger: false,
    forceCloseConnections: true,
  });
  await app.listen(0, '127.0.0.1');
  return { url: await app.getUrl(), close: () => app.close() };
}
