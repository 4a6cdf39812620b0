import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import view from '@fastify/view';
import { Eta } from 'eta';
import express, { type Express, type RequestHandler } from 'express';
import Fastify from 'fastify';
import { Controller, createApp, type Html } from 'mullion';
import mullion from 'mullion/express';
import pug from 'pug';
import { answer } from './apart.js';
import { pageData } from './data.js';
import hand from './engines/hand/index.js';

const data = pageData(100);
const folder = (name: string): string => fileURLToPath(new URL(`engines/${name}`, import.meta.url));
const on = { port: 0, host: '127.0.0.1' };

class ShopController extends Controller {
  actionIndex(): Html | Promise<Html> {
    return this.render('/catalogue', data);
  }
}

/** An application as `NODE_ENV=production` makes it. Express's other settings are left alone, so each page gets an ETag. */
function inProduction(): Express {
  return express().set('env', 'production').enable('view cache').set('views', folder('ejs'));
}

async function serve(app: Express, route: RequestHandler = (_, res) => res.render('catalogue', data)): Promise<string> {
  const server = app.get('/catalogue', route).listen(on.port, on.host);
  await once(server, 'listening');
  return `http://${on.host}:${(server.address() as AddressInfo).port}`;
}

/** Each serves the catalogue at `/catalogue`, and gives its address. */
const SERVERS: Record<string, () => Promise<string>> = {
  async mullion() {
    const urlManager = { rules: { catalogue: 'shop/index' } };
    return (
      await createApp({ basePath: folder('mullion'), controllerMap: { shop: ShopController }, urlManager })
    ).listen(on);
  },
  async eta() {
    const server = Fastify();
    await server.register(view, {
      engine: { eta: new Eta({ cache: true }) },
      templates: folder('eta'),
      production: true,
    });
    return server.get('/catalogue', (_, reply) => reply.view('catalogue.eta', data)).listen(on);
  },
  pug() {
    const render = pug.compileFile(`${folder('pug')}/catalogue.pug`, { compileDebug: false });
    return Fastify()
      .get('/catalogue', (_, reply) => void reply.type('text/html; charset=utf-8').send(render(data)))
      .listen(on);
  },
  expressEjs: () => serve(inProduction().set('view engine', 'ejs')),
  expressMullion: () => serve(inProduction().use(mullion({ basePath: folder('ejs') }))),
  async expressBytes() {
    const page = await hand()('catalogue', data);
    return serve(inProduction(), (_, res) => void res.type('html').send(page));
  },
  async bytes() {
    const page = await hand()('catalogue', data);
    return Fastify()
      .get('/catalogue', (_, reply) => void reply.type('text/html; charset=utf-8').send(page))
      .listen(on);
  },
};

answer((name: string) => SERVERS[name]!());
