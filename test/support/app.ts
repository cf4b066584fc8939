import type { INestApplication, ModuleMetadata } from '@nestjs/common';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';

export const ADAPTERS = {
  express: () => new ExpressAdapter(),
  fastify: () => new FastifyAdapter(),
};
export type AdapterName = keyof typeof ADAPTERS;
export const ADAPTER_NAMES = Object.keys(ADAPTERS) as AdapterName[];

export function clientFor(url: string) {
  return async (
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ) => {
    const response = await fetch(url + path, {
      method,
      headers: body === undefined ? headers : { 'content-type': 'application/json', ...headers },
      body: body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson =
      text !== '' && response.headers.get('content-type')?.startsWith('application/json;');
    return { status: response.status, text, body: (isJson ? JSON.parse(text) : undefined) as any };
  };
}

/** A real Nest app on a loopback port. */
export async function startApp(
  metadata: ModuleMetadata,
  adapter: AdapterName = 'express',
  prepare?: (app: INestApplication) => unknown,
) {
  const module = await Test.createTestingModule(metadata).compile();
  const app = module.createNestApplication(ADAPTERS[adapter](), {
    logger: false,
    forceCloseConnections: true,
  });
  prepare?.(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  return { app, url, call: clientFor(url), close: () => app.close() };
}

export type RunningApp = Awaited<ReturnType<typeof startApp>>;

/** The message with which an app refuses to boot. */
export async function bootFailure(metadata: ModuleMetadata): Promise<string> {
  const module = await Test.createTestingModule(metadata).compile();
  module.useLogger(false);
  return module.init().then(
    () => 'The app booted',
    (error: Error) => error.message,
  );
}
