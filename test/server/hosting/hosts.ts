import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { getRequestListener } from '@hono/node-server';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { afterAll } from 'vitest';
import expressViews, { errorPages } from '../../../src/express.js';
import fastifyViews from '../../../src/fastify.js';
import honoViews, { errorPages as honoErrorPages } from '../../../src/hono.js';
import { writeFiles } from '../../support/site.js';

export const EXPRESSES = { 'Express 4': express4 as typeof express5, 'Express 5': express5 };

const endings: (() => unknown)[] = [];
afterAll(() => Promise.all(endings.map((end) => end())));

/** A folder that lasts as long as the file's tests. */
export function sharedSite(files: Record<string, string>) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'mullion-')));
  endings.push(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export type Client = ReturnType<typeof clientOf>;

function clientOf(address: string) {
  const get = async (url: string, init?: RequestInit) => {
    const response = await fetch(address + url, { redirect: 'manual', ...init });
    return { status: response.status, headers: Object.fromEntries(response.headers), text: await response.text() };
  };
  return Object.assign(get, { address });
}

/** Serves on a real socket until the file's tests end. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  endings.push(() => server.close().closeAllConnections());
  return clientOf(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

export const listenHono = (app: Hono<any>) => listen(getRequestListener(app.fetch, { overrideGlobalObjects: false }));

/** Express's error middleware, which it knows by its four parameters. */
export const answerErrors =
  (status: number, describe: (error: any) => string) => (error: any, _: any, res: any, next: any) =>
    res.headersSent ? next(error) : res.status(status).send(describe(error));

/** What a route does, in words that every host can follow. */
export interface Route {
  view: string;
  data?: () => object | Promise<object>;
  options?: object;
  status?: number;
  headers?: Record<string, string>;
  locals?: object;
}

/** Starts a host whose error handler answers 500 with `handled:` and the message. */
type Start = (options: any, routes: Record<string, Route>, prefix?: string) => Promise<Client>;

const startExpress =
  (express: typeof express5): Start =>
  (options, routes, prefix = '') => {
    const router = express.Router().use(expressViews({ onWarning() {}, onError() {}, ...options }));
    for (const [url, route] of Object.entries(routes)) {
      router.all(url, async (_, res) => {
        Object.assign(res.status(route.status ?? 200).set(route.headers ?? {}).locals, route.locals);
        res.render(route.view, await route.data?.(), route.options as object);
      });
    }
    const app = express().enable('view cache');
    app.use(prefix || '/', router);
    app.use(errorPages()[0]);
    app.use(answerErrors(500, ({ message }) => `handled: ${message}`));
    return listen(app);
  };

const startHono: Start = (options, routes, prefix = '') => {
  const inner = new Hono<any>().use(honoViews({ onWarning() {}, onError() {}, ...options }));
  for (const [url, route] of Object.entries(routes)) {
    inner.all(url, async (c) => {
      if (route.status) c.status(route.status as 200);
      for (const [name, value] of Object.entries(route.headers ?? {})) c.header(name, value);
      for (const [name, value] of Object.entries(route.locals ?? {})) c.set(name, value);
      return c.render(route.view, await route.data?.(), route.options);
    });
  }
  const app = new Hono().route(prefix || '/', inner);
  honoErrorPages(app);
  return listenHono(app.onError((error, c) => c.text(`handled: ${error.message}`, 500)));
};

const startFastify: Start = async (options, routes, prefix = '') => {
  const fastify = Fastify({ forceCloseConnections: true });
  endings.push(() => fastify.close());
  fastify.setErrorHandler((error: Error, _, reply) => reply.code(500).send(`handled: ${error.message}`));
  await fastify.register(fastifyViews, { csrf: false, ...options, prefix });
  for (const [url, route] of Object.entries(routes)) {
    fastify.all(prefix + url, async (_, reply) => {
      Object.assign(reply.code(route.status ?? 200).headers(route.headers ?? {}).locals, route.locals);
      return reply.view(route.view, await route.data?.(), route.options);
    });
  }
  return clientOf(await fastify.listen({ port: 0, host: '127.0.0.1' }));
};

export const HOSTS: Record<string, Start> = {
  Fastify: startFastify,
  'Express 4': startExpress(EXPRESSES['Express 4']),
  'Express 5': startExpress(EXPRESSES['Express 5']),
  Hono: startHono,
};
