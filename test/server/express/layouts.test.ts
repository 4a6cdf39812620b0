// One application with the real express-ejs-layouts, on Mullion and on EJS itself.
import path from 'node:path';
import layouts from 'express-ejs-layouts';
import { beforeAll, describe, expect, it } from 'vitest';
import mullion from '../../../src/express.js';
import { answerErrors, type Client, EXPRESSES, listen, sharedSite } from '../hosting/hosts.js';

const basePath = sharedSite({
  'views/layout.ejs': `<html><head><title><%= title %> at <%= shop %></title><%- locals.meta %><%- locals.style %></head>
<body><%- include('parts/nav') %><%- body %><aside><%- defineContent('side') %></aside><%- locals.script %></body></html>\n`,
  'views/layouts/bare.ejs': '[<%- body %>|<%- foot %>]',
  'views/parts/nav.ejs': '<nav><%= visitor %></nav>',
  'views/page.ejs': '<h1><%= title %></h1>\n<meta name="a"><style>p {}</style><script>go("<%= shop %>")</script>\n',
  'views/sections.ejs': "main\n<%- contentFor('side') %>\nside of <%= title %>\n<%- contentFor('foot') %>\nfoot",
  'views/broken.ejs': '<%= missing %>',
  'views/badged.ejs': "<% $page.title = 'Badged'; widget('Badge') %><script>go()</script>",
  'views/layouts/head.ejs': '<head><title><%= $page.title %></title></head><body><%- body %></body>',
  'widgets/Badge.eta': '<b></b>',
  'widgets/Badge.css': 'b {}',
});

const CALLS: Record<string, (res: any) => void> = {
  usual: (res) => res.render('page', { title: 'Kites & <more>' }),
  extension: (res) => res.status(201).render('page.ejs', { title: 'A' }),
  named: (res) => res.render('sections', { title: 'A', layout: 'layouts/bare' }),
  relative: (res) => res.render('sections', { title: 'A', layout: './layouts/bare.ejs' }),
  absolute: (res) => res.render('sections', { title: 'A', layout: path.join(basePath, 'views/layouts/bare') }),
  local: (res) => ((res.locals.layout = 'layouts/bare'), res.render('sections', { title: 'A' })),
  sections: (res) => res.render('sections', { title: '<A>' }),
  none: (res) => res.render('page', { title: 'A', layout: false }),
  scripts: (res) => res.render('page', { title: 'A', extractScripts: true }),
  all: (res) => res.render('page', { title: 'A', extractScripts: true, extractStyles: true, extractMetas: true }),
  callback: (res) => res.render('page', { title: 'A' }, (_: unknown, html: string) => res.json(html)),
  short: (res) => ((res.locals.title = 'A'), res.render('page', (_: unknown, html: string) => res.json(html))),
  broken: (res) => res.render('broken'),
  lost: (res) => res.render('page', { title: 'A', layout: 'nothing' }),
};

describe.each(Object.entries(EXPRESSES))('%s', (_, express) => {
  function start(setUp: (app: any) => any) {
    const app: any = express().set('views', path.join(basePath, 'views'));
    app.locals.shop = 'Windy';
    const routes = setUp(app);
    routes.use((_req: any, res: any, next: any) => ((res.locals.visitor = 'Ada'), next()));
    routes.get('/badged', (_req: any, res: any) => res.render('badged', { layout: 'layouts/head' }));
    routes.get('/:call', (req: any, res: any) => CALLS[req.params.call]!(res));
    return listen(app.use(answerErrors(500, () => 'failed')));
  }
  const answers = async (get: Client) => {
    const all: Record<string, unknown> = {};
    for (const call of Object.keys(CALLS)) {
      const { status, text, headers } = await get(`/${call}`);
      all[call] = [status, headers['content-type'], headers.etag, text];
    }
    return all;
  };
  const views = (options = {}) => mullion({ basePath, ...options });
  let expected: Record<string, any>;
  beforeAll(async () => {
    expected = await answers(await start((app) => app.set('view engine', 'ejs').use(layouts)));
  });

  const ORDERS: Record<string, (app: any, middleware: unknown) => unknown> = {
    'Mullion first': (app, middleware) => app.use(middleware).use(layouts),
    'the layouts first': (app, middleware) => app.use(layouts).use(middleware),
    'Mullion in a router': (app, middleware) => {
      const router = express.Router();
      app.use(layouts).use(router);
      return router.use(middleware as never);
    },
  };

  describe.each(Object.entries(ORDERS))('with %s', (_, use) => {
    it('answers as EJS does', async () => {
      expect(Object.keys(expected).filter((call) => expected[call][0] === 500)).toEqual(['broken', 'lost']);
      expect(await answers(await start((app) => use(app, views())))).toEqual(expected);
    });

    it("gives the layout the view's title and assets, under one nonce", async () => {
      const { text, headers } = await (await start((app) => use(app, views({ csp: true }))))('/badged');
      const nonce = /'nonce-(\w+)'/.exec(headers['content-security-policy']!)![1]!;
      expect(text).toMatch(/^<head><title>Badged<\/title><link [^>]*Badge\.css[^>]*>\n<\/head>/);
      expect(text).toContain(`<body><b></b><script nonce="${nonce}">go()</script></body>`);
    });
  });
});
