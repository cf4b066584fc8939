import type { INestApplication, ModuleMetadata, PipeTransform, Type } from '@nestjs/common';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { type JMapperAPI, JMapperModule, type JMapperModuleOptions } from 'nestjs-jmapper';
import { onTestFinished } from 'vitest';

export const ADAPTERS = {
  express: () => new ExpressAdapter(),
  fastify: () => new FastifyAdapter(),
};
export type AdapterName = keyof typeof ADAPTERS;
export const ADAPTER_NAMES = Object.keys(ADAPTERS) as AdapterName[];

const isForm = (body: unknown) => body instanceof FormData || body instanceof URLSearchParams;

export function clientFor(url: string) {
  return async (
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ) => {
    const response = await fetch(url + path, {
      method,
      headers:
        body === undefined || isForm(body)
          ? headers
          : { 'content-type': 'application/json', ...headers },
      body:
        body === undefined || typeof body === 'string' || isForm(body)
          ? body
          : JSON.stringify(body),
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
  await prepare?.(app);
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

interface RouteSetup {
  profile?: (api: JMapperAPI) => unknown;
  options?: JMapperModuleOptions;
  pipes?: PipeTransform[];
  adapter?: AdapterName;
  metadata?: ModuleMetadata;
  prepare?: (app: any) => unknown;
}

/** An app of these controllers that closes with its test. It keeps its warnings, each as "CODE message". */
export async function serve(controllers: Type | Type[], setup: RouteSetup = {}) {
  const { profile = () => {}, options, pipes = [], adapter, metadata, prepare } = setup;
  const warnings: string[] = [];
  const onWarning = ({ code, message }) => warnings.push(`${code} ${message}`);
  const imports = [
    JMapperModule.forRoot({ profiles: [profile], onWarning, ...options }),
    ...(metadata?.imports ?? []),
  ];
  const running = await startApp(
    { ...metadata, imports, controllers: [controllers].flat() },
    adapter,
    (app) => {
      app.useGlobalPipes(...pipes);
      return prepare?.(app);
    },
  );
  onTestFinished(running.close);
  return { ...running, warnings };
}
