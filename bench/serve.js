import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { JMapperModule } from 'nestjs-jmapper';
import { startWorker } from './compare.js';

const ADAPTERS = { Express: ExpressAdapter, Fastify: FastifyAdapter };
const REQUESTS = 200;

/** A Nest app on loopback with one route, and its URL. Without a `profile`, it has no mapper at all. */
export async function serve(adapter, { handler, decorators, profile, pipes = [] }) {
  class Routes {}
  class App {}
  const descriptor = { value: handler };
  Object.defineProperty(Routes.prototype, 'run', descriptor);
  for (const decorate of decorators) decorate(Routes.prototype, 'run', descriptor);
  Controller()(Routes);
  const imports = profile ? [JMapperModule.forRoot({ profiles: [profile], strict: true })] : [];
  Module({ imports, controllers: [Routes] })(App);

  const app = await NestFactory.create(App, new ADAPTERS[adapter](), {
    logger: ['error'],
    forceCloseConnections: true,
  });
  await app.useGlobalPipes(...pipes).listen(0, '127.0.0.1');
  app.getHttpServer().keepAliveTimeout = 0;
  return app.getUrl();
}

/** Gives a function that samples the server's CPU time for a request, which is far steadier than requests a second. */
export async function cpuSampler(url, body) {
  const load = startWorker('load.js');
  await load.ready;
  return async () => {
    const before = process.cpuUsage();
    await load.ask({ url, body, count: REQUESTS });
    const { user, system } = process.cpuUsage(before);
    return (user + system) / REQUESTS;
  };
}
