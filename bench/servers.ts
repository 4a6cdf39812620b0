import { fileURLToPath } from 'node:url';
import view from '@fastify/view';
import { Eta } from 'eta';
import Fastify from 'fastify';
import { Controller, createApp, type Html } from 'mullion';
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
  async bytes() {
    const page = await hand()('catalogue', data);
    return Fastify()
      .get('/catalogue', (_, reply) => void reply.type('text/html; charset=utf-8').send(page))
      .listen(on);
  },
};

answer((name: string) => SERVERS[name]!());
