import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { JMapperModule } from 'nestjs-jmapper';

const ADAPTERS = { Express: ExpressAdapter, Fastify: FastifyAdapter };
const SECONDS = 5;
const WINDOW = 250;

/** A Nest app on loopback with one route. Without a `profile`, it has no mapper at all. */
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
  return { url: await app.getUrl(), server: app.getHttpServer(), close: () => app.close() };
}

/** The server's CPU time for a request, under load from a second process. It is far steadier than requests a second. */
export async function cpuTimeOf({ url, server }, { path = '', body } = {}) {
  const marks = [];
  let requests = 0;
  server.on('request', () => {
    if (requests++ % WINDOW !== 0) return;
    const { user, system } = process.cpuUsage();
    marks.push(user + system);
  });
  const autocannon = createRequire(import.meta.url).resolve('autocannon/autocannon.js');
  const post = body ? ['-m', 'POST', '-H', 'content-type=application/json', '-b', body] : [];
  const args = [autocannon, '--json', '-c', '10', '-d', `${SECONDS}`, ...post, url + path];
  const result = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
  if (result.errors > 0 || result.non2xx > 0) throw new Error('Some requests failed');

  // The first half warms the engine up.
  const windows = marks.slice(1).map((mark, index) => (mark - marks[index]) / WINDOW);
  const warm = windows.slice(windows.length >> 1).sort((a, b) => a - b);
  return { microseconds: warm[warm.length >> 1] };
}
